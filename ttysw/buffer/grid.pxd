cimport cython
from libc.stdint cimport int64_t

from ttysw.buffer.spans cimport CellStore

cdef long long STYLE_MASK, TAIL, TEXT_MASK
cdef int DIRECTION_MASK, TAB_FILL, TAB_START, WIDEST_TAB, WRAPPED

@cython.final
cdef class Grid(CellStore):
    cdef readonly int columns, lines
    cdef int[::1] slots, used, flags, dirty
    cdef bint all_dirty
    cdef object before_reuse
    cdef int direction

    cdef int offset(self, int y) except -1
    cpdef int64_t get(self, int y, int x) except -1
    cpdef int put(self, int y, int x, long long cell) except -1
    cpdef int row_flags(self, int y) except -1
    cpdef int set_row_flags(self, int y, int flags) except -1
    cpdef int begin_paragraph(self, int y) except -1
    cpdef int set_direction(self, int direction) except -1
    cpdef int length(self, int y) except -1
    cdef int touch(self, int y, int stop) except -1
    cdef int mark_tab(self, int y, int start, int stop) except -1
    cpdef int split(self, int y, int x) except -1
    cpdef int fill(self, int y, int start, int stop, long long cell) except -1
    cpdef int erase(self, int y, int start, int stop, long long blank, long long spared) except -1
    cpdef int restyle(self, int y, int start, int stop, long long cleared, long long flipped) except -1
    cpdef int clear_row(self, int y, long long blank) except -1
    cpdef copy(self, int from_y, int from_x, int to_y, int to_x, int count)
    cpdef int shift(self, int y, int start, int stop, int count, long long blank) except -1
    cpdef int scroll(self, int top, int bottom, int count, long long blank) except -1
    cpdef int scroll_box(self, int top, int bottom, int left, int right, int count, long long blank) except -1
