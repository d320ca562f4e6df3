cimport cython

from ttysw.buffer.grid cimport Grid
from ttysw.buffer.spans cimport CellStore

cdef int PAGE_ROWS

@cython.final
cdef class Page(CellStore):
    cdef object index_store
    cdef int[::1] index

    cdef int start(self, int row) except -1
    cdef int flags(self, int row) except -1

@cython.final
cdef class History:
    cdef public long long limit, surplus
    cdef readonly long long first, end
    cdef long long base
    cdef list pages
    cdef Page open
    cdef int columns, open_rows

    cpdef int push(self, Grid grid, int y) except -1
    cdef int end_row(self, int length, int flags) except -1
    cpdef int trim(self) except -1
    cpdef int forget_before(self, long long number) except -1
    @cython.locals(page=Page)
    cpdef int pop_into(self, Grid grid, int y) except -1
    cdef Page page_of(self, long long number)
    cdef int row_in_page(self, long long number) except -1
    cpdef object row(self, long long number)
    cpdef int row_flags(self, long long number) except -1
    @cython.locals(page=Page)
    cpdef tuple pack(self)
    @cython.locals(at=Py_ssize_t, length=cython.int)
    cpdef extend(self, CellStore source, list lengths, list flags)
