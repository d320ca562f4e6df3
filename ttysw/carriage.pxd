from ttysw.grid cimport Grid
from ttysw.history cimport History
from ttysw.pen cimport Pen

cdef int DOUBLE_WIDTH

cdef class Carriage:
    cdef public Grid main, grid
    cdef public History history
    cdef readonly Pen pen
    cdef public int x, y, top, bottom, left, right, scroll_step
    cdef public long long lines_fed, spared
    cdef public set tabstops
    cdef public bint pending, origin, autowrap, reverse_wrap, newline, sun

    cdef int edge(self) except -1
    cpdef bint between_sides(self) except -1
    cpdef bint inside_margins(self) except -1
    cpdef place(self, int y, int x)
    cpdef address(self, int line, int column)
    cpdef int row_of(self, int line) except -1
    cpdef int column_of(self, int column) except -1
    cpdef set_region(self, int top, int bottom)
    cpdef up(self, int count)
    cpdef down(self, int count)
    cpdef forward(self, int count)
    cpdef back(self, int count)
    cpdef carriage_return(self)
    cpdef tab(self)
    cpdef index(self)
    cpdef linefeed(self)
    cpdef reverse_index(self)
    cpdef scroll_up(self, int count)
    cpdef scroll_down(self, int count)
    cpdef delete_lines(self, int count)
    cpdef insert_cells(self, int count)
    cpdef erase_cells(self, int count)
    cpdef erase_in_line(self, int how, long long spared)
    cpdef erase_in_display(self, int how, long long spared)
