cimport cython
from libc.stdint cimport int64_t

from ttysw.buffer.tables cimport Tables

cdef long long GUARDED, PROTECTED, RGB, UNDERLINE, UNDERLINE_MASK, UNKNOWN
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
    cdef long long known_style

    cpdef int mix(self) except -1
    @cython.locals(ink=cython.longlong)
    cdef int64_t style_bits(self) except -1
    cdef int64_t blank_bits(self) except -1
    cpdef int load(self, long long fg, long long bg, long long underline, long long attributes) except -1
    cpdef int select(self, Parameters parameters) except -1
    @cython.locals(colour=cython.longlong)
    cdef int select_colour(self, Parameters parameters, int index, int stop) except -1
