cimport cython

from ttysw.view.contrast cimport may_adjust, readable

ctypedef long long cell_t
ctypedef unsigned int colour_t

cdef cell_t _SELECTED, _MATCHED, _CURRENT_MATCH, _UNDER_CURSOR, _HOVERED
cdef cell_t _CODE_MASK, _BOLD, _DIM, _REVERSE, _CONCEAL, _UNDERLINE, _UNDERLINE_MASK
cdef cell_t _REMEMBERED
cdef colour_t _RGB, _DIM_WEIGHT, _MATCH_COLOUR, _CURRENT_MATCH_COLOUR, _MATCH_TEXT_COLOUR

cdef int _brightness(colour_t colour) noexcept
cdef bint _alike(colour_t one, colour_t other) noexcept
@cython.locals(mixed=colour_t, level=colour_t, shift=cython.int)
cdef colour_t _dimmed(colour_t fg, colour_t bg) noexcept

@cython.final
cdef class CellColours:
    cdef readonly colour_t foreground, background, cursor
    cdef readonly colour_t fg, bg, underline
    cdef colour_t[::1] _table, _adjusted
    cdef cell_t[::1] _pairs
    cdef colour_t _selection
    cdef cell_t _bold_as, _reverse_as, _underline_as

    @cython.locals(shown=cell_t)
    cpdef cell_t restyled(self, cell_t cell) noexcept
    @cython.locals(cursor=colour_t, adjustable=bint)
    cpdef int resolve(self, cell_t cell, colour_t fg, colour_t bg, colour_t underline) except -1
    @cython.locals(pair=cell_t, slot=Py_ssize_t)
    cdef colour_t _readable(self, colour_t text, colour_t background) except? 1
    cdef colour_t _rgb(self, colour_t colour, colour_t default) except? 1
