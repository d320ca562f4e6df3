cimport cython
from libc.stdint cimport int64_t

from ttysw.buffer.buffers cimport Buffers
from ttysw.view cimport bidi
from ttysw.vt.extract cimport Reader

ctypedef long long cell_t

cdef cell_t CLUSTER_BASE, CODE_MASK, TAIL, WIDE
cdef int DETECT_DIRECTION, DOUBLE_WIDTH, EXPLICIT_ORDER, MIRROR_BOXES, RIGHT_TO_LEFT, TAB_START, WRAPPED
cdef int _FIRST_RIGHT_TO_LEFT, _TABLE_SIZE
cdef bytearray _CLASSES
cdef dict _MIRRORS

cdef bint _is_box(int code) noexcept
cdef int _class_of(int code) except -1
cdef int64_t _mirrored(code) except -1

@cython.final
cdef class RowOrder:
    cdef readonly bytearray levels
    cdef readonly bint right_to_left
    cdef readonly object columns
    cdef int[::1] _columns
    cdef bint _mirror_boxes

    cpdef bint is_reversed(self, Py_ssize_t column) except -1
    @cython.locals(column=Py_ssize_t, place=Py_ssize_t, cell=cell_t, code=cython.int)
    cpdef int arrange(self, cell_t[::1] cells, Py_ssize_t start, cell_t[::1] spare) except -1

@cython.final
cdef class _Paragraphs:
    cdef Buffers _buffers
    cdef Reader _reader

    cdef int flags(self, long long line) except -1
    @cython.locals(earlier=cython.longlong)
    cdef bint continues(self, long long line) except -1
    @cython.locals(text=str, kind=cython.int)
    cdef int class_of_cell(self, cell_t cell) except -1
    @cython.locals(reader=Reader, at=Py_ssize_t, cell=cell_t)
    cdef bint has_right_to_left(self, long long first, long long stop) except -1
    cdef int add_orders(self, long long first, long long stop, dict orders) except -1
    cdef int width(self, long long line) except -1
    @cython.locals(reader=Reader, at=Py_ssize_t, cell=cell_t, kind=cython.int, base=cython.int, classes=bytearray)
    cdef int add_implicit_orders(self, long long first, long long stop, int flags, dict orders) except -1

@cython.locals(paragraphs=_Paragraphs, end=cython.longlong)
cpdef dict row_orders(Buffers buffers, long long first, long long stop)
