cimport cython

from ttysw.buffer.buffers cimport Buffers
from ttysw.vt.charsets cimport Charsets
from ttysw.vt.common cimport CommonSequences
from ttysw.vt.cursor cimport Cursor
from ttysw.vt.editor cimport Editor
from ttysw.vt.mode_set cimport ModeSet
from ttysw.vt.printer cimport Printer
from ttysw.vt.pen cimport Parameters

cdef int GROUND, CHARACTER, ESCAPE, CSI, STRING, STRING_ESCAPE, PRINTER, ESC, IMAGE_START, SHORT_STRING
cdef int MAX_PARAMETER, MAX_PARAMETERS, MAX_STRING, OMITTED
cdef long long CORNER_WAITS_BIT

@cython.final
cdef class Parser:
    cdef Printer printer
    cdef readonly CommonSequences common
    cdef Editor editor
    cdef Cursor cursor
    cdef ModeSet modes
    cdef Charsets charsets
    cdef Buffers buffers
    cdef object dispatcher
    cdef public bint direct, utf8, paging, stopping
    cdef public unsigned long long diverted_controls, diverted_csi
    cdef int state, key, intermediates
    cdef bint broken, colons
    cdef Parameters parameters
    cdef bytearray body
    cdef public object sink
    cdef public bytearray unfinished

    @cython.locals(byte=cython.uchar, began=Py_ssize_t, after=Py_ssize_t, runs=cython.bint)
    cpdef Py_ssize_t parse(self, bytes data, Py_ssize_t start) except -1
    cdef int remember(self, bytes data, Py_ssize_t start, Py_ssize_t began, Py_ssize_t at) except -1
    cdef bint page_is_full(self, int byte) except -1
    cdef inline int begin(self, int state) except -1
    @cython.locals(at=Py_ssize_t, decoded=cython.int)
    cdef Py_ssize_t divert_text(self, bytes data, Py_ssize_t start, Py_ssize_t end) except -1
    cdef Py_ssize_t read_character(self, bytes data, Py_ssize_t at, Py_ssize_t end) except -1
    @cython.locals(joined=bytes)
    cdef Py_ssize_t finish_character(self, bytes data, Py_ssize_t at) except -1
    cdef character(self, int code)
    cdef int control(self, int byte) except -1
    cdef int control_in_sequence(self, int byte) except -1
    cdef int sequence_byte(self, int byte) except -1
    cdef int end_escape(self, int byte) except -1
    @cython.locals(byte=cython.uchar, value=cython.int)
    cdef inline Py_ssize_t read_parameters(self, bytes data, Py_ssize_t at, Py_ssize_t end) except -1
    cdef inline int end_csi(self, int key) except -1
    @cython.locals(direct=cython.bint)
    cdef inline int run_csi(self, int key) except -1
    @cython.locals(start=Py_ssize_t, stop=Py_ssize_t, after=Py_ssize_t)
    cdef Py_ssize_t read_whole_osc(self, bytes data, Py_ssize_t at, Py_ssize_t end) except -1
    cdef Py_ssize_t read_string(self, bytes data, Py_ssize_t at, Py_ssize_t end) except -1
    cdef bint may_be_image(self) except -1
    cdef int cancel_string(self) except -1
    cdef int end_string(self, str terminator) except -1
    cdef int print_byte(self, int byte) except -1
