cimport cython

cdef double POOR, GOOD
cdef double[::1] _LINEAR

cdef double _light(unsigned int colour) except -1
cpdef double contrast(unsigned int one, unsigned int other) except -1
@cython.locals(mixed=cython.int, shift=cython.int)
cdef int _towards(unsigned int colour, int level, int sixteenths) noexcept
@cython.locals(level=cython.int, step=cython.int)
cpdef int readable(unsigned int text, unsigned int background) except -1
cpdef bint may_adjust(unsigned int fg, unsigned int bg, long long code) noexcept
