cimport cython

from ttysw.buffer.grid cimport Grid
from ttysw.buffer.history cimport History, Page
from ttysw.buffer.tables cimport Collector, Tables

cdef int IMAGE_ROW_MASK, TABLE_BUDGET

@cython.final
cdef class Buffers:
    cdef public Grid main, alternate, grid
    cdef public History history
    cdef readonly Tables tables
    cdef readonly int direction
    cdef public long long generation, collect_at

    cpdef keep_screen(self)
    @cython.locals(grid=Grid, collector=Collector)
    cdef int collect(self) except -1
