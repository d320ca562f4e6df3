cimport cython

from ttysw.buffer.buffers cimport Buffers
from ttysw.buffer.grid cimport Grid
from ttysw.buffer.tables cimport Tables
from ttysw.vt.mode_set cimport ModeSet

cdef long long CLUSTER_BASE, CODE_MASK, REVERSE, REVERSE_VIDEO_BIT, RICH, TAIL, WIDE
cdef int CACHE_SIZE
cdef dict PLAIN_CHARS

@cython.final
cdef class Chars:
    cdef readonly Buffers buffers
    cdef ModeSet modes
    cdef long long generation
    cdef dict numbered

    @cython.locals(cache=dict)
    cpdef object char_of(self, long long cell)
    cdef object make(self, long long cell)
    @cython.locals(grid=Grid, tables=Tables, cell=cython.longlong, old=cython.longlong)
    cpdef store(self, int y, int x, object value)
