cimport cython
from libc.stdint cimport int64_t

cdef long long COLOUR_BITS, COLOUR_MASK, SMALLEST, FOR_FG, FOR_BG, FOR_UNDERLINE, FOR_LINK

cdef bint is_colour(long long value) noexcept

@cython.final
cdef class Inks:
    cdef readonly Py_ssize_t count
    cdef list links
    cdef dict link_numbers
    cdef object entry_store
    cdef long long[::1] entries
    cdef int[::1] index

    cdef int make_index(self) except -1
    @cython.locals(mixed=cython.longlong, mask=cython.longlong, place=Py_ssize_t, found=Py_ssize_t)
    cdef inline Py_ssize_t place_of(self, long long colours, long long rest) except -1
    @cython.locals(link_number=cython.longlong)
    cdef Py_ssize_t number_of(self, long long fg, long long bg, long long underline, str link) except -1
    cdef int64_t fg(self, Py_ssize_t number) except -1
    cdef int64_t bg(self, Py_ssize_t number) except -1
    cdef int64_t underline(self, Py_ssize_t number) except -1
    cdef str link(self, Py_ssize_t number)
    cdef tuple get(self, Py_ssize_t number)
