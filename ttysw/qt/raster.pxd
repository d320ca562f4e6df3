cimport cython

ctypedef long long cell_t
ctypedef unsigned int pixel_t

cdef cell_t _SELECTED, _MATCHED, _CURRENT_MATCH, _UNDER_CURSOR, _HOVERED, _SCALE_SHIFT, _RIGHT_HALF
cdef cell_t _CODE_MASK, _TAIL, _TEXT_MASK, _FG_SHIFT, _BG_SHIFT, _PALETTE_MASK, _RICH, _INK_MASK
cdef cell_t _BOLD, _DIM, _ITALIC, _BLINK, _REVERSE, _CONCEAL, _STRIKE, _OVERLINE
cdef cell_t _UNDERLINE, _UNDERLINE_MASK, _UNKNOWN
cdef int _FOREGROUND, _BACKGROUND, _CURSOR, _SELECTION, _MATCH, _CURRENT, _MATCH_TEXT, _DOUBLE
cdef int _CACHE_LIMIT, _SHADES
cdef pixel_t _RGB, _OPAQUE, _RED_BLUE, _GREEN

@cython.locals(weight=pixel_t, rest=pixel_t, red_blue=pixel_t, green=pixel_t)
cdef pixel_t _mix(pixel_t under, pixel_t over, pixel_t coverage) noexcept
cdef int _brightness(pixel_t colour) noexcept
cdef bint _alike(pixel_t one, pixel_t other) noexcept

@cython.final
cdef class Raster:
    cdef readonly Py_ssize_t lines, columns
    cdef readonly object pixels, cells, flags
    cdef readonly bint blinking
    cdef Py_ssize_t _cell_width, _cell_height, _stride
    cdef pixel_t[::1] _pixels, _colours, _shades
    cdef cell_t[::1] _cells, _shown
    cdef int[::1] _flags, _shown_scale
    cdef object _shown_cells, _shown_scales
    cdef bint _lacking
    cdef dict _tiles, _inks
    cdef cell_t _bold_as, _reverse_as, _underline_as
    cdef pixel_t _fg, _bg, _rule

    @cython.locals(index=Py_ssize_t)
    cpdef restyle(self, colours, cell_t bold_as, cell_t reverse_as, cell_t underline_as)
    @cython.locals(start=Py_ssize_t, column=Py_ssize_t)
    cpdef mark(self, Py_ssize_t row, Py_ssize_t first, Py_ssize_t stop, cell_t bits)
    @cython.locals(
        columns=Py_ssize_t, left=Py_ssize_t, top=Py_ssize_t, right=Py_ssize_t, bottom=Py_ssize_t,
        row=Py_ssize_t, column=Py_ssize_t, start=Py_ssize_t, source=Py_ssize_t, origin=Py_ssize_t,
        scale=cell_t, cell=cell_t, variant=cell_t, rescaled=bint,
    )
    cpdef tuple render(self, tile_for, ink_for, bint blink_off)
    @cython.locals(shown=cell_t)
    cdef cell_t _restyled(self, cell_t cell) noexcept
    @cython.locals(tile=bytes)
    cdef void _draw_cell(self, cell_t cell, cell_t variant, Py_ssize_t origin, tile_for, ink_for) except *
    cdef bytes _tile(self, key, tile_for)
    @cython.locals(fg=pixel_t, bg=pixel_t, rule=pixel_t, cursor=pixel_t, basic_on_default=bint)
    cdef void _choose_colours(self, cell_t cell, ink_for) except *
    cdef pixel_t _colour(self, pixel_t colour, int default) except? 1
    @cython.locals(pixels=pixel_t[::1], width=size_t, stride=size_t, index=size_t, _y=Py_ssize_t)
    cdef void _fill(self, size_t origin, pixel_t colour) except *
    @cython.locals(
        pixels=pixel_t[::1], shades=pixel_t[::1], width=size_t, stride=size_t, index=size_t, _y=Py_ssize_t,
        source=Py_ssize_t, coverage=cython.uchar,
    )
    cdef void _blend(self, size_t origin, bytes tile, pixel_t fg, pixel_t bg) except *
    @cython.locals(source=Py_ssize_t, index=Py_ssize_t, coverage=cython.uchar)
    cdef void _overlay(self, Py_ssize_t origin, bytes tile, pixel_t colour) except *
    @cython.locals(
        source=Py_ssize_t, index=Py_ssize_t, _y=Py_ssize_t,
        red=cython.uchar, green=cython.uchar, blue=cython.uchar, alpha=cython.uchar,
    )
    cdef void _overlay_picture(self, Py_ssize_t origin, bytes tile) except *
