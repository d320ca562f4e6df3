from ttysw.compat.chars cimport Chars

cdef class CursorView:
    cdef object _terminal
    cdef Chars _chars
    cdef public bint paged
