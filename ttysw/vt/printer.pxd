cimport cython

from ttysw.buffer.buffers cimport Buffers
from ttysw.buffer.grid cimport Grid
from ttysw.vt.charsets cimport Charsets
from ttysw.vt.cursor cimport Cursor
from ttysw.vt.editor cimport Editor
from ttysw.vt.printable cimport without_controls
from ttysw.vt.mode_set cimport ModeSet
from ttysw.vt.pen cimport Parameters, Pen

cdef long long AUTOWRAP_BIT, CORNER_WAITS_BIT, GRAPHEME_CLUSTERS_BIT, INSERT_BIT, SIDE_MARGINS_BIT
cdef long long APART, TAKES_LETTERS, CLUSTER_BASE, CODE_MASK, STYLE_MASK, TAIL, WIDE
cdef int WRAPPED, IGNORED, JOINING_NARROW, JOINING_WIDE, MARK, SPACING_MARK, REPLACEMENT
cdef int MARKS_ONLY, JOINING_KINDS, ANY_KIND, MAX_LABEL
cdef unsigned char[::1] KINDS

@cython.final
cdef class Printer:
    cdef readonly Editor editor
    cdef readonly Charsets charsets
    cdef readonly Buffers buffers
    cdef readonly ModeSet modes
    cdef readonly Cursor cursor
    cdef readonly Pen pen
    cdef public int last_code, may_join, wrapped_to

    @cython.locals(lead=cython.uchar, byte=cython.uchar, code=cython.int, length=cython.int)
    cdef inline int decode(self, bytes data, Py_ssize_t at, Py_ssize_t end) except -1
    @cython.locals(code=cython.int, kind=cython.int, shift=cython.int, written=cython.int, first=Py_ssize_t, to=Py_ssize_t)
    cdef Py_ssize_t write_run(self, bytes data, Py_ssize_t start, Py_ssize_t end) except -1
    cdef inline int finish_writing(self, int stop, int edge) except -1
    cdef int wrap_at_once(self) except -1
    cpdef int settle(self) except -1
    cdef int cancel_wrap(self) except -1
    cdef int wrap(self) except -1
    @cython.locals(kind=cython.int, joins=cython.bint)
    cdef write(self, int code)
    cdef inline int kind_of(self, int code) except -1
    cdef int write_cell(self, long long cell, int width) except -1
    @cython.locals(joined=cython.longlong, resizable=cython.bint)
    cdef bint join_previous(self, int code, int kind) except -1
    cdef int resize_cluster(self, int y, int x, long long cell, int width) except -1
    cpdef int write_text(self, str text) except -1
    cpdef int repeat(self, int count) except -1
    cpdef int select_rendition(self, Parameters parameters) except -1
    cpdef int set_link(self, str target) except -1
    cpdef int change_mode(self, long long bit, bint on) except -1
    cpdef int check_dialect(self) except -1
    cpdef int collect_if_crowded(self) except -1
