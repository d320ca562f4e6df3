cimport cython

from ttysw.vt.charsets cimport Charsets
from ttysw.vt.cursor cimport Cursor
from ttysw.vt.editor cimport Editor
from ttysw.vt.printable cimport without_controls
from ttysw.vt.mode_set cimport ModeSet
from ttysw.vt.pen cimport Parameters
from ttysw.vt.printer cimport Printer
from ttysw.vt.saved_cursors cimport SavedCursors

cdef long long APPLICATION_KEYPAD_BIT, INSERT_BIT, SIDE_MARGINS_BIT
cdef long long[::1] SIMPLE_PRIVATE_BITS
cdef int MAX_LABEL, PROMPT
cdef str ASCII, LINE_DRAWING

@cython.final
cdef class CommonSequences:
    cdef Printer printer
    cdef Editor editor
    cdef Cursor cursor
    cdef ModeSet modes
    cdef Charsets charsets
    cdef SavedCursors saved_cursors
    cdef object set_label
    cdef public bint overridden

    cdef bint basic_csi(self, int key, Parameters parameters) except -1
    cdef bint other_csi(self, int key, Parameters parameters) except -1
    cdef bint private_modes(self, Parameters parameters, bint on) except -1
    cdef bint escape(self, int key) except -1
    cdef bint control(self, int code) except -1
    @cython.locals(kind=cython.uchar, at=Py_ssize_t)
    cdef bint osc(self, bytes data, Py_ssize_t start, Py_ssize_t stop) except -1
    cdef bint prompt_mark(self, bytes data, Py_ssize_t start, Py_ssize_t stop) except -1
