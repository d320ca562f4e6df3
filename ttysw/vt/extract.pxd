cimport cython

from ttysw.buffer.buffers cimport Buffers
from ttysw.buffer.grid cimport Grid
from ttysw.buffer.history cimport History, Page
from ttysw.buffer.tables cimport Tables

cdef long long CLUSTER_BASE, CODE_MASK, RICH, STYLE_MASK, TAIL
cdef int PIECE, TAB_START, WRAPPED

@cython.final
cdef class Reader:
    cdef Buffers buffers
    cdef long long[::1] cells
    cdef int start, stop, flags

    cdef open(self, long long number)

@cython.locals(reader=Reader)
cpdef copy_lines(Buffers buffers, long long first, int count, long long[::1] cells, int[::1] flags)
cpdef tuple row_at(History history, Grid grid, long long number)
cpdef list main_rows(Buffers buffers, long long first, long long stop)

@cython.final
cdef class TextBuilder:
    cdef object store
    cdef unsigned int[::1] codes
    cdef list pieces
    cdef Py_ssize_t length
    cdef bint tabs

    cdef inline int add(self, unsigned int code) except -1
    cdef int add_text(self, str text) except -1
    cdef inline int add_cell(self, long long cell, Tables tables) except -1
    cdef inline int add_composed(self, long long cell, Tables tables) except -1
    cdef str text(self)

@cython.locals(reader=Reader, builder=TextBuilder, lowest=cython.int)
cpdef tuple text_of_lines(Buffers buffers, long long first, long long stop, bint tabs)
@cython.locals(builder=TextBuilder, grid=Grid, y=int, start=int, stop=int, at=int, _=int)
cdef str text_of_screen(Buffers buffers, bint padded)
@cython.locals(
    grid=Grid, cells=cython.longlong[::1], store=bytearray, narrow=cython.uchar[::1], y=int,
    start=cython.size_t, length=cython.size_t, x=cython.size_t, code=cython.uint, seen=cython.uint,
)
cpdef list rows_of_screen(Buffers buffers, bint padded)
@cython.locals(reader=Reader, builder=TextBuilder, style=cython.longlong, first=int, at=int, begin=object)
cpdef list runs_of_line(Buffers buffers, long long number)
@cython.locals(builder=TextBuilder, at=Py_ssize_t)
cpdef str text_with_tab_codes(Tables tables, long long[::1] cells)
@cython.locals(builder=TextBuilder, style=cython.longlong, cell=cython.longlong, at=Py_ssize_t)
cpdef str styled_text(Tables tables, long long[::1] cells, changes)
