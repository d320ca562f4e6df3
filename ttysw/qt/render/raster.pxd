cimport cython

from ttysw.view.colours cimport CellColours, cell_t
from ttysw.qt.render.pixels cimport Pixels, pixel_t

cdef cell_t _SCALE_SHIFT, _RIGHT_HALF
cdef cell_t _CODE_MASK, _TAIL, _TEXT_MASK, _FG_SHIFT, _BG_SHIFT, _PALETTE_MASK, _RICH, _INK_MASK
cdef cell_t _BOLD, _ITALIC, _BLINK, _CONCEAL, _STRIKE, _OVERLINE
cdef cell_t _UNDERLINE_MASK, _UNKNOWN
cdef int _DOUBLE
cdef int _CACHE_LIMIT
cdef pixel_t _OPAQUE

@cython.final
cdef class Raster:
    cdef readonly Py_ssize_t lines, columns
    cdef readonly object pixels, cells, flags
    cdef readonly bint blinking
    cdef readonly list shaped
    cdef list _shown_shaped
    cdef Pixels _picture
    cdef CellColours _colours
    cdef cell_t[::1] _cells, _shown
    cdef int[::1] _flags, _shown_scale
    cdef object _shown_cells, _shown_scales
    cdef bint _lacking, _refused
    cdef dict _tiles

    @cython.locals(index=Py_ssize_t)
    cpdef restyle(self, CellColours colours)
    @cython.locals(start=Py_ssize_t, column=Py_ssize_t)
    cpdef mark(self, Py_ssize_t row, Py_ssize_t first, Py_ssize_t stop, cell_t bits)
    @cython.locals(
        columns=Py_ssize_t, left=Py_ssize_t, top=Py_ssize_t, right=Py_ssize_t, bottom=Py_ssize_t,
        row=Py_ssize_t, column=Py_ssize_t, start=Py_ssize_t, source=Py_ssize_t, origin=Py_ssize_t,
        scale=cell_t, cell=cell_t, variant=cell_t, rescaled=bint, shaped=list,
    )
    cpdef tuple render(self, tile_for, ink_for, bint blink_off)
    cdef int _forget_reshaped(self, Py_ssize_t row, list new, list old) except -1
    @cython.locals(fg=pixel_t, bg=pixel_t)
    cdef int _draw_cell(self, cell_t cell, cell_t variant, Py_ssize_t origin, bytes tile, tile_for, ink_for) except -1
    cdef int _draw_rule(self, Py_ssize_t origin, bytes tile, pixel_t colour) except -1
    cdef bytes _tile(self, key, tile_for)
    @cython.locals(fg=pixel_t, bg=pixel_t, underline=pixel_t)
    cdef int _resolve_colours(self, cell_t cell, ink_for) except -1
