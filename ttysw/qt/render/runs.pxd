cimport cython
from libc.stdint cimport int64_t

from ttysw.buffer.tables cimport Tables
from ttysw.view.row_order cimport RowOrder, cell_t

cdef cell_t BG_SHIFT, BOLD, CLUSTER_BASE, CODE_MASK, INK_MASK, ITALIC, OVERLINE, PALETTE_MASK, REVERSE, RICH
cdef cell_t STRIKE, STYLE_MASK, TAIL, TEXT_MASK, UNDERLINE_MASK, WIDE, SCALE_SHIFT, _MARKS
cdef int DOUBLE_BOTTOM, DOUBLE_TOP, DOUBLE_WIDTH, _FIRST_SHAPED, _LONGEST_SYLLABLE
cdef int _PLAIN, _OPERATOR, _ICON, _JOINS_BACK, _JOINS_ON, _LAM, _ALEF, _INDIC, _OPEN_SYLLABLE, _DEPENDENT
cdef unsigned short[::1] _KINDS

cdef int _kind_of_code(int code) except -1

@cython.final
cdef class RunFinder:
    cdef cell_t[::1] _cells
    cdef Py_ssize_t _columns, _start, _stop, _cursor
    cdef cell_t _scale
    cdef Tables _tables
    cdef bint _ligatures
    cdef dict _cluster_kinds, _letters
    cdef list _tiles

    @cython.locals(at=Py_ssize_t, kind=cython.int)
    cpdef list shape(self, Py_ssize_t row, int flags, RowOrder order, Py_ssize_t cursor, source)
    @cython.locals(code=cython.int)
    cdef int _kind(self, Py_ssize_t at) except -1
    @cython.locals(text=str)
    cdef str _text(self, Py_ssize_t at, Py_ssize_t end)
    cdef int64_t _style(self, Py_ssize_t at) except -1
    @cython.locals(place=Py_ssize_t)
    cdef bint _use(self, Py_ssize_t at, tuple tiles) except -1
    cdef bint _may_ligate(self, Py_ssize_t at, RowOrder order) except -1
    @cython.locals(end=Py_ssize_t)
    cdef Py_ssize_t _ligature(self, Py_ssize_t at, RowOrder order, source) except -1
    @cython.locals(back=cython.int, on=cython.int, key=cell_t)
    cdef Py_ssize_t _joined_letter(self, Py_ssize_t at, int kind, source) except -1
    @cython.locals(end=Py_ssize_t, first_end=Py_ssize_t, following=cython.int)
    cdef Py_ssize_t _syllable(self, Py_ssize_t at, int kind, source) except -1
    cdef Py_ssize_t _after(self, Py_ssize_t at) except -1
    @cython.locals(icon=cell_t, blank=cell_t)
    cdef Py_ssize_t _icon(self, Py_ssize_t at, source) except -1
    cdef int64_t _background(self, cell_t cell) except -1
