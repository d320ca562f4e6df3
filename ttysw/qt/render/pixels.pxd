cimport cython

ctypedef unsigned int pixel_t

cdef pixel_t _OPAQUE, _RED_BLUE, _GREEN, _BLUE
cdef Py_ssize_t _STEPS

@cython.locals(rest=pixel_t, red_blue=pixel_t, green=pixel_t)
cdef pixel_t _weigh(pixel_t under, pixel_t over, pixel_t weight) noexcept

@cython.final
cdef class Pixels:
    cdef object store
    cdef pixel_t[::1] _pixels, _shades
    cdef Py_ssize_t _width, _height, _stride

    cdef pixel_t mix(self, pixel_t under, pixel_t over, pixel_t coverage) noexcept
    cdef Py_ssize_t origin(self, Py_ssize_t row, Py_ssize_t column) noexcept
    cdef bint is_coverage(self, bytes tile) except -1
    cdef bint is_subpixel_coverage(self, bytes tile) except -1
    @cython.locals(start=Py_ssize_t, source=Py_ssize_t, red=cython.uchar, green=cython.uchar, blue=cython.uchar)
    cdef int blend_subpixels(self, Py_ssize_t origin, bytes tile, pixel_t fg, pixel_t bg) except -1
    cdef inline int _shade(self, pixel_t fg, pixel_t bg) except -1
    @cython.locals(start=Py_ssize_t)
    cdef int fill(self, Py_ssize_t origin, pixel_t colour) except -1
    @cython.locals(start=Py_ssize_t, source=Py_ssize_t, coverage=cython.uchar)
    cdef int blend(self, Py_ssize_t origin, bytes tile, pixel_t fg, pixel_t bg) except -1
    @cython.locals(start=Py_ssize_t, source=Py_ssize_t, coverage=cython.uchar)
    cdef int overlay(self, Py_ssize_t origin, bytes tile, pixel_t colour) except -1
    @cython.locals(
        start=Py_ssize_t, source=Py_ssize_t, colour=pixel_t,
        red=cython.uchar, green=cython.uchar, blue=cython.uchar, alpha=cython.uchar,
    )
    cdef int overlay_picture(self, Py_ssize_t origin, bytes tile) except -1
    cdef inline int _check(self, Py_ssize_t origin, Py_ssize_t tile_length, int bytes_a_pixel) except -1
