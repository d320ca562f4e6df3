cimport cython

cdef int check_span(Py_ssize_t start, Py_ssize_t stop, Py_ssize_t length) except -1

cdef class CellStore:
    cdef readonly object store
    cdef long long[::1] cells

    cdef int fill_span(self, Py_ssize_t start, Py_ssize_t stop, long long cell) except -1
    cdef int copy_span(self, Py_ssize_t to, CellStore source, Py_ssize_t start, Py_ssize_t count) except -1
    @cython.locals(code=cython.uchar)
    cdef Py_ssize_t put_ascii(
        self, Py_ssize_t to, bytes data, Py_ssize_t start, Py_ssize_t stop, long long style
    ) except -1
