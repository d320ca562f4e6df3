cimport cython

from ttysw.engine cimport Engine
from ttysw.pen cimport Parameters

cdef int GROUND, CHARACTER, ESCAPE, CSI, STRING, STRING_ESCAPE, PRINTER, ESC, REPLACEMENT
cdef int MAX_PARAMETER, MAX_PARAMETERS, MAX_STRING, OMITTED

@cython.final
cdef class Parser:
    cdef Engine engine
    cdef object dispatcher
    cdef public bint direct, utf8, paging, stopping
    cdef int state, code, missing, low, high, key, intermediates
    cdef bint broken, colons
    cdef Parameters parameters
    cdef bytearray body
    cdef public bytearray unfinished

    @cython.locals(byte=cython.uchar, began=Py_ssize_t)
    cpdef Py_ssize_t parse(self, bytes data, Py_ssize_t start) except -1
    cdef void remember(self, bytes data, Py_ssize_t start, Py_ssize_t began, Py_ssize_t at)
    cdef bint page_is_full(self, int byte) except -1
    cdef void begin(self, int state)
    cdef void begin_character(self, int byte)
    cdef void character(self, int code)
    cdef void control(self, int byte)
    cdef void control_in_sequence(self, int byte)
    cdef void sequence_byte(self, int byte)
    cdef void end_escape(self, int byte)
    @cython.locals(byte=cython.uchar, value=cython.int)
    cdef Py_ssize_t read_parameters(self, bytes data, Py_ssize_t at, Py_ssize_t end) except -1
    cdef void end_csi(self, int key)
    cdef bint common_csi(self, int key) except -1
    cdef Py_ssize_t read_string(self, bytes data, Py_ssize_t at, Py_ssize_t end) except -1
    cdef void end_string(self, str terminator)
    cdef void print_byte(self, int byte)
