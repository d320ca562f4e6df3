cimport cython

from ttysw.buffer.buffers cimport Buffers
from ttysw.buffer.grid cimport Grid
from ttysw.compat.chars cimport Chars

cdef class BufferRows

cdef class RowCells:
    cdef BufferRows _buffer
    cdef int _slot, _flags
    cdef list _kept

    @cython.locals(buffer=BufferRows, grid=Grid)
    cdef object _at(self, Py_ssize_t x)
    cpdef _keep(self, list chars, int flags)
    cdef BufferRows _live(self)

cdef class BufferRows:
    cdef public object _terminal
    cdef bint _whole_rows
    cdef Chars _chars
    cdef Grid _grid
    cdef list _rows

    cdef object _at(self, Py_ssize_t y)
    @cython.locals(buffers=Buffers, grid=Grid, row=RowCells, rows=list, y=int)
    cdef _follow(self)
    @cython.locals(row=RowCells)
    cpdef _release(self, int slot)
    @cython.locals(y=int)
    cdef int _y_of(self, int slot) except -1
    cdef int _length(self, int slot) except -1
    @cython.locals(start=int, at=int)
    cdef tuple _contents(self, int slot)
