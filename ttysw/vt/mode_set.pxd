cimport cython

cdef long long ALTERNATE_BITS, CURSOR_BLINK_BIT, MOUSE_ENCODING_BITS, MOUSE_TRACKING_BITS, XTERM_BITS

@cython.final
cdef class ModeSet:
    cdef public long long bits
    cdef readonly bint sun
    cdef public bint exact, scrolling_suspended
    cdef public int level, cursor_style, modify_other_keys, key_flags

    cpdef bint has(self, long long bits) noexcept
    cpdef int turn(self, long long bits, bint on) except -1
    cpdef int change(self, long long bit, bint on) except -1
    cpdef int set_cursor_style(self, int style) except -1
    cpdef bint as_sun(self) noexcept
