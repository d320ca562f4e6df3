cimport cython
from libc.stdint cimport int64_t

cdef int REPEAT, RASTER, COLOUR, LARGEST, MAX_PIXELS, MAX_SIDE, SIXEL_REGISTERS, SIXEL_SIDE
cdef bint LOW_BYTE_FIRST

@cython.locals(alpha=cython.longlong)
cpdef int64_t pixel(long long red, long long green, long long blue) except -1

@cython.final
cdef class SixelDecoder:
    cdef public int x, y, width, height, stride, room, declared_width, declared_height, aspect
    cdef public int command, count, repeat, chosen, overlay, refused
    cdef readonly object store, register_store, value_store
    cdef unsigned int[::1] pixels, registers
    cdef int[::1] values

    @cython.locals(at=Py_ssize_t, end=Py_ssize_t, byte=cython.uchar, index=cython.int)
    cpdef int feed(self, bytes data) except -1
    @cython.locals(width=cython.longlong, height=cython.longlong)
    cpdef int end_command(self) except -1
    cdef int define_colour(self, int system, int first, int second, int third) except -1
    @cython.locals(stop=cython.int, bottom=cython.int, y=cython.int, at=Py_ssize_t, colour=cython.uint)
    cdef inline int paint(self, int bits) except -1
    @cython.locals(widest=cython.int, tallest=cython.int, stride=cython.int, room=cython.int)
    cdef int grow(self, int width, int height) except -1
    @cython.locals(y=cython.int, at=Py_ssize_t)
    cpdef bint is_opaque(self) except -1
