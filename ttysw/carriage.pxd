from ttysw.grid cimport Grid
from ttysw.history cimport History
from ttysw.pen cimport Pen

cdef int DOUBLE_WIDTH, WRAPPED

cdef class Carriage:
    cdef public Grid main, grid
    cdef public History history
    cdef readonly Pen pen
    cdef public int x, y, top, bottom, left, right, scroll_step
    cdef public long long lines_fed, spared
    cdef public set tabstops
    cdef public bint pending, origin, autowrap, reverse_wrap, reverse_wrap_anywhere, newline, sun

    cdef int edge(self) except -1
    cpdef bint between_sides(self) except -1
    cpdef bint inside_margins(self) except -1
    cpdef void place(self, int y, int x)
    cpdef void address(self, int line, int column)
    cpdef int row_of(self, int line) except -1
    cpdef int column_of(self, int column) except -1
    cpdef void set_region(self, int top, int bottom)
    cpdef void up(self, int count)
    cpdef void down(self, int count)
    cpdef void forward(self, int count)
    cpdef void back(self, int count)
    cdef int row_before(self) except -2
    cpdef void carriage_return(self)
    cpdef void tab(self)
    cpdef void index(self)
    cpdef void linefeed(self)
    cpdef void reverse_index(self)
    cpdef void scroll_up(self, int count)
    cpdef void scroll_down(self, int count)
    cpdef void delete_lines(self, int count)
    cpdef void insert_cells(self, int count)
    cpdef void erase_cells(self, int count)
    cpdef void erase_in_line(self, int how, long long spared)
    cpdef void erase_in_display(self, int how, long long spared)
