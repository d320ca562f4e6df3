cimport cython
from libc.stdint cimport int64_t

from ttysw.buffer.inks cimport Inks
from ttysw.buffer.spans cimport CellStore

cdef long long CLUSTER_BASE, CODE_MASK, INK_MASK, INK_NUMBER_MASK, PALETTE_MASK, RGB, RICH, TAIL, WIDE
cdef int BG_SHIFT, FG_SHIFT, MAX_CLUSTER, TABLE_BUDGET

@cython.locals(index=cython.longlong, level=cython.longlong, shift=cython.int)
cpdef int64_t nearest_in_palette(long long colour) except -1

@cython.final
cdef class Tables:
    cdef Inks ink_table
    cdef readonly list clusters
    cdef dict cluster_codes, joins
    cdef public long long weight

    cdef int take_over(self, Tables other) except -1
    @cython.locals(number=cython.longlong)
    cpdef int64_t ink_bits(self, long long fg, long long bg, long long underline, str link) except -1
    cpdef tuple ink(self, long long cell)
    @cython.locals(code=cython.longlong)
    cpdef int64_t code_of(self, str text) except -1
    cpdef str text(self, long long cell)
    @cython.locals(joined=cython.longlong)
    cpdef int64_t join(self, long long code, long long addition) except -1

@cython.final
cdef class Collector:
    cdef Tables old, fresh
    cdef long long[::1] moved_inks

    cdef int move_span(self, CellStore store, Py_ssize_t start, Py_ssize_t stop) except -1
    cdef int64_t move_ink(self, Py_ssize_t number) except -1
    cdef int64_t move(self, long long cell) except -1
