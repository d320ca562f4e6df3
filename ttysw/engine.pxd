cimport cython

from ttysw.carriage cimport Carriage
from ttysw.grid cimport Grid
from ttysw.history cimport History, Page
from ttysw.pen cimport Parameters
from ttysw.tables cimport Collector

cdef long long CLUSTER_BASE, CODE_MASK, STYLE_MASK, TAIL, WIDE
cdef int WRAPPED, TABLE_BUDGET, FLAG_HALF, IGNORED, MARK, SKIN_TONE
cdef unsigned char[::1] KINDS

@cython.final
cdef class Engine(Carriage):
    cdef public Grid alternate
    cdef public bint insert, wrap_at_once
    cdef public str translation, single_shift
    cdef public int last_code
    cdef public long long generation, collect_at

    @cython.locals(byte=cython.uchar)
    cdef Py_ssize_t write_ascii(self, bytes data, Py_ssize_t start, Py_ssize_t end) except -1
    cdef void finish_writing(self, int stop, int edge)
    cdef void wrap(self)
    @cython.locals(kind=cython.int)
    cdef void write(self, int code)
    cdef void write_cell(self, long long cell, int width)
    @cython.locals(previous=cython.longlong)
    cdef bint join_previous(self, int code, int kind) except -1
    cpdef void write_text(self, str text)
    cpdef void repeat(self, int count)
    cpdef void select_rendition(self, Parameters parameters)
    cpdef void collect_if_crowded(self)
    @cython.locals(grid=Grid, collector=Collector)
    cdef void collect(self)
