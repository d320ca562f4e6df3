cimport cython

from ttysw.buffer.buffers cimport Buffers
from ttysw.buffer.grid cimport Grid
from ttysw.buffer.history cimport History
from ttysw.vt.mode_set cimport ModeSet

cdef int DOUBLE_WIDTH
cdef long long AUTOWRAP_BIT, ORIGIN_BIT, REVERSE_WRAP_BIT

@cython.final
cdef class Cursor:
    cdef Buffers buffers
    cdef ModeSet modes
    cdef public int x, y, top, bottom, left, right
    cdef public bint pending, addressed
    cdef public set tabstops
    cdef public object former

    cdef int edge(self) except -1
    cpdef bint between_sides(self) except -1
    cpdef bint inside_margins(self) except -1
    cpdef int place(self, int y, int x) except -1
    cpdef int address(self, int line, int column) except -1
    cpdef int row_of(self, int line) except -1
    cpdef int column_of(self, int column) except -1
    cpdef int set_region(self, int top, int bottom) except -1
    cpdef int set_sides(self, int left, int right) except -1
    cpdef former_rows(self)
    cpdef keep_former_rows(self)
    cdef tuple _whereabouts(self)
    cdef int move_in_former_rows(self, int rows, int columns) except -2
    cpdef int up(self, int count) except -1
    cpdef int down(self, int count) except -1
    cpdef int forward(self, int count) except -1
    cpdef int back(self, int count) except -1
    cpdef int carriage_return(self) except -1
    cpdef int tab(self) except -1
