cimport cython
from libc.stdint cimport int64_t

from ttysw.buffer.buffers cimport Buffers
from ttysw.buffer.grid cimport Grid
from ttysw.buffer.history cimport History, Page
from ttysw.buffer.tables cimport Tables

cdef long long CODE_MASK, STYLE_MASK, TAIL, TEXT_MASK, WIDE, UNLIMITED
cdef int FREED_AT_ONCE, WRAPPED
cdef long long IMAGE_CELL, IMAGE_CELL_MASK
cdef int IMAGE_ROW_MASK

@cython.final
cdef class Rewrapper:
    cdef History target
    cdef Tables tables
    cdef int columns, length, flags, found_column
    cdef long long found_line
    cdef bint noting_starts
    cdef list starts

    cdef end_row(self, int flags)
    cdef add(self, long long cell)
    @cython.locals(cell=cython.longlong)
    cdef take_row(self, History source, long long number, int sought)
    cdef int64_t fit(self, long long cell) except -1
    cdef note_place(self)
    cdef int uncover_image(self, long long last) except -1

cpdef int rows_in_use(Grid grid, int cursor_y) except -1
@cython.locals(rewrapper=Rewrapper, grid=Grid, history=History, first_noted=cython.longlong)
cpdef tuple resize_main(Buffers buffers, int lines, int columns, int y, int x, former)
