cimport cython
from libc.stdint cimport int64_t

cdef long long CODE_MASK, CONCEAL

@cython.locals(total=cython.longlong, shift=cython.int)
cdef long long distance(long long one, long long other) noexcept

@cython.final
cdef class Underlay:
    cdef const unsigned int[::1] text
    cdef unsigned int[::1] images
    cdef Py_ssize_t columns, width, height, stride

    @cython.locals(index=Py_ssize_t, y=Py_ssize_t, at=Py_ssize_t)
    cpdef int hide_under_colours(self, long long background) except -1
    @cython.locals(index=Py_ssize_t, cell=cython.longlong)
    cpdef int add_text(self, object cells) except -1
    @cython.locals(y=Py_ssize_t, at=Py_ssize_t, furthest=cython.longlong, bare=cython.longlong)
    cdef int add_cell(self, Py_ssize_t origin, bint has_glyph) except -1
    @cython.locals(mixed=cython.longlong, change=cython.longlong, shift=cython.int)
    cdef int64_t mix(self, long long text, long long image, long long background, long long bare) except -1
    cdef Py_ssize_t origin(self, Py_ssize_t index) except -1
    @cython.locals(y=Py_ssize_t, at=Py_ssize_t, colour=cython.longlong, votes=Py_ssize_t, count=Py_ssize_t)
    cdef int64_t commonest(self, Py_ssize_t origin) except -1
