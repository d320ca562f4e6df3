cimport cython

from ttysw.grid cimport Grid

cdef int PAGE_ROWS

@cython.final
cdef class Page:
    cdef object store, index_store
    cdef long long[::1] cells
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

    cpdef push(self, Grid grid, int y)
    cdef end_row(self, int length, int flags)
    cpdef trim(self)
    cpdef forget_before(self, long long number)
    @cython.locals(page=Page)
    cpdef pop_into(self, Grid grid, int y)
    cdef Page page_of(self, long long number)
    cdef int row_in_page(self, long long number) except -1
    cpdef object row(self, long long number)
    cpdef int row_flags(self, long long number) except -1
    cpdef append(self, object cells, int flags)
