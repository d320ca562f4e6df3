cimport cython

@cython.final
cdef class _Band:
    cdef int width, length
    cdef unsigned char[::1] columns, used, out

    @cython.locals(x=cython.int, y=cython.int, colour=cython.int)
    cpdef bytes encode(self, bytes pixels)
    @cython.locals(at=cython.int, last=cython.int, count=cython.int)
    cdef int put_colour(self, int colour) except -1
    @cython.locals(_=cython.int)
    cdef int put_run(self, int bits, int count) except -1
    cdef int put_number(self, int number) except -1
    cdef inline int put(self, int byte) except -1
