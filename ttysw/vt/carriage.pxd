from ttysw.buffer.grid cimport Grid
from ttysw.buffer.history cimport History
from ttysw.vt.pen cimport Pen

cdef int DOUBLE_WIDTH

cdef class Carriage:
    cdef public Grid main, grid
    cdef public History history
    cdef readonly Pen pen
    cdef public int x, y, top, bottom, left, right, scroll_step
    cdef public long long lines_fed, spared
    cdef public set tabstops
    cdef public bint pending, origin, autowrap, reverse_wrap, newline, sun, exact, as_sun
    cdef public object former
    cdef public bint addressed

    cdef int edge(self) except -1
    cpdef bint between_sides(self) except -1
    cpdef bint inside_margins(self) except -1
    cpdef int place(self, int y, int x) except -1
    cpdef int address(self, int line, int column) except -1
    cpdef int row_of(self, int line) except -1
    cpdef int column_of(self, int column) except -1
    cpdef int set_region(self, int top, int bottom) except -1
    cpdef former_rows(self)
    cpdef keep_former_rows(self)
    cdef tuple _whereabouts(self)
    cdef int _move_in_former_rows(self, int rows, int columns) except -2
    cpdef int up(self, int count) except -1
    cpdef int down(self, int count) except -1
    cpdef int forward(self, int count) except -1
    cpdef int back(self, int count) except -1
    cpdef int carriage_return(self) except -1
    cpdef int tab(self) except -1
    cpdef int index(self) except -1
    cpdef int linefeed(self) except -1
    cpdef int reverse_index(self) except -1
    cpdef int scroll_up(self, int count) except -1
    cpdef int scroll_down(self, int count) except -1
    cpdef int delete_lines(self, int count) except -1
    cpdef int insert_cells(self, int count) except -1
    cpdef int erase_cells(self, int count) except -1
    cpdef int erase_in_line(self, int how, long long spared) except -1
    cdef _erase_former_row(self)
    cpdef keep_screen(self)
    cpdef erase_in_display(self, int how, long long spared)
