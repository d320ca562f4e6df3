cimport cython

from ttysw.buffer.tables cimport Tables

cdef long long GUARDED, PROTECTED, RGB, UNDERLINE, UNDERLINE_MASK
cdef int BG_SHIFT, FG_SHIFT
cdef long long[::1] CLEARS, SETS

@cython.final
cdef class Parameters:
    cdef int[::1] values, after_colon
    cdef int count

    cdef inline int get(self, int index) except -1
    cpdef list as_list(self)

@cython.final
cdef class Pen:
    cdef readonly Tables tables
    cdef public long long fg, bg, underline, attributes
    cdef public str link
    cdef readonly long long style, blank

    cpdef int mix(self) except -1
    cpdef int select(self, Parameters parameters) except -1
    cdef int select_colour(self, Parameters parameters, int index, int stop) except -1
