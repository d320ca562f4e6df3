cimport cython

@cython.final
cdef class Charsets:
    cdef readonly tuple tables
    cdef readonly int shift
    cdef readonly str translation
    cdef public str single_shift

    cpdef int use(self, tuple tables, int shift) except -1
    cpdef int designate(self, int slot, str table) except -1
    cpdef int shift_to(self, int slot) except -1
