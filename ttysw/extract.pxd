cimport cython

from ttysw.engine cimport Engine
from ttysw.grid cimport Grid
from ttysw.history cimport History, Page

cdef long long CLUSTER_BASE, CODE_MASK, TAIL
cdef int WRAPPED

@cython.final
cdef class Reader:
    cdef Engine engine
    cdef long long[::1] cells
    cdef int start, stop, flags

    cdef open(self, long long number)

@cython.locals(reader=Reader)
cpdef copy_lines(Engine engine, long long first, int count, long long[::1] cells, int[::1] flags)
@cython.locals(reader=Reader, codes="unsigned int[::1]", store=object, text=str, total=Py_ssize_t)
cpdef tuple text_of_lines(Engine engine, long long first, long long stop)
