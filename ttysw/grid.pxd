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

    cdef int offset(self, int y) except -1
    cpdef int64_t get(self, int y, int x) except -1
    cpdef void put(self, int y, int x, long long cell)
    cpdef int row_flags(self, int y) except -1
    cpdef void set_row_flags(self, int y, int flags)
    cpdef int length(self, int y) except -1
    cdef void touch(self, int y, int stop)
    cpdef void split(self, int y, int x)
    cpdef void fill(self, int y, int start, int stop, long long cell)
    cpdef void erase(self, int y, int start, int stop, long long blank, long long spared)
    cpdef void restyle(self, int y, int start, int stop, long long cleared, long long flipped)
    cpdef void clear_row(self, int y, long long blank)
    cpdef void copy(self, int from_y, int from_x, int to_y, int to_x, int count)
    cpdef void shift(self, int y, int start, int stop, int count, long long blank)
    cpdef void scroll(self, int top, int bottom, int count, long long blank)
    cpdef void scroll_box(self, int top, int bottom, int left, int right, int count, long long blank)
