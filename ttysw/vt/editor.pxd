cimport cython

from ttysw.buffer.buffers cimport Buffers
from ttysw.buffer.grid cimport Grid
from ttysw.buffer.history cimport History
from ttysw.vt.cursor cimport Cursor
from ttysw.vt.mode_set cimport ModeSet
from ttysw.vt.pen cimport Pen

cdef long long NEWLINE_BIT
cdef int IMAGE_ROW_MASK

@cython.final
cdef class Editor:
    cdef readonly Buffers buffers
    cdef readonly ModeSet modes
    cdef readonly Cursor cursor
    cdef readonly Pen pen
    cdef public int scroll_step
    cdef public object before_scroll, wrap_instead
    cdef public long long lines_fed, spared

    cpdef int index(self) except -1
    cpdef int linefeed(self) except -1
    cpdef int reverse_index(self) except -1
    cpdef int scroll_up(self, int count) except -1
    cpdef int scroll_down(self, int count) except -1
    cpdef bint set_scroll_step(self, int step) except -1
    cpdef int mark_row(self, int flags) except -1
    cpdef int delete_lines(self, int count) except -1
    cpdef int insert_cells(self, int count) except -1
    cpdef int erase_cells(self, int count) except -1
    cpdef int erase_in_line(self, int how, long long spared) except -1
    cdef _erase_former_row(self)
    cpdef erase_in_display(self, int how, long long spared)
