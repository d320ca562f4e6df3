cimport cython

cdef long long ALTERNATE_BITS, XTERM_BITS

@cython.final
cdef class ModeSet:
    cdef public long long bits
    cdef readonly bint sun
    cdef public bint exact, scrolling_suspended
    cdef public int modify_other_keys, key_flags

    cpdef bint has(self, long long bits) noexcept
    cpdef int turn(self, long long bits, bint on) except -1
    cpdef bint as_sun(self) noexcept
