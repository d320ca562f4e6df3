cimport cython

from ttysw.buffer.buffers cimport Buffers
from ttysw.vt.charsets cimport Charsets
from ttysw.vt.cursor cimport Cursor
from ttysw.vt.mode_set cimport ModeSet
from ttysw.vt.pen cimport Pen

cdef long long ORIGIN_BIT

@cython.final
cdef class Slot:
    cdef bint filled, pending, origin
    cdef int x, y, charset
    cdef long long fg, bg, underline, attributes
    cdef tuple charsets

    cdef get(self)
    cdef put(self, saved)

@cython.final
cdef class SavedCursors:
    cdef Buffers _buffers
    cdef ModeSet _modes
    cdef Cursor _cursor
    cdef Pen _pen
    cdef Charsets _charsets
    cdef Slot _main, _alternate

    cdef Slot _current(self)
    @cython.locals(slot=Slot)
    cpdef capture(self)
    cdef int _save_in(self, Slot slot) except -1
    cpdef int save(self) except -1
    cpdef int restore(self) except -1
