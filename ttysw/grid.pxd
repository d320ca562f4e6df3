cimport cython
from libc.stdint cimport int64_t

cdef long long STYLE_MASK, TAIL
cdef int WRAPPED

@cython.final
cdef class Grid:
    cdef readonly int columns, lines
    cdef readonly object store
    cdef long long[::1] cells
    cdef int[::1] slots, used, flags, dirty
    cdef bint all_dirty

    cdef int offset(self, int y) except -1
    cpdef int64_t get(self, int y, int x) except -1
    cpdef put(self, int y, int x, long long cell)
    cpdef int row_flags(self, int y) except -1
    cpdef set_row_flags(self, int y, int flags)
    cpdef int length(self, int y) except -1
    cdef touch(self, int y, int stop)
    cpdef split(self, int y, int x)
    cpdef fill(self, int y, int start, int stop, long long cell)
    cpdef erase(self, int y, int start, int stop, long long blank, long long spared)
    cpdef restyle(self, int y, int start, int stop, long long cleared, long long flipped)
    cpdef clear_row(self, int y, long long blank)
    cpdef copy(self, int from_y, int from_x, int to_y, int to_x, int count)
    cpdef shift(self, int y, int start, int stop, int count, long long blank)
    cpdef scroll(self, int top, int bottom, int count, long long blank)
    cpdef scroll_box(self, int top, int bottom, int left, int right, int count, long long blank)
