cimport cython

cdef int LEFT, RIGHT, ARABIC_LETTER, ARABIC_NUMBER, NUMBER, SIGN, TERMINATOR, SEPARATOR, MARK
cdef int SEGMENT, SPACE, NEUTRAL, OPENING, CLOSING

cpdef int class_of(int code) except -1
cpdef bint starts_right_to_left(bytearray classes, bint default) except -1
@cython.locals(classes=bytearray, outer=cython.int, kind=cython.int)
cpdef bytearray resolve(bytearray original, dict brackets, int base)
@cython.locals(previous=cython.int, strong=cython.int, kind=cython.int, at=Py_ssize_t)
cdef int _resolve_weak(bytearray classes, int outer) except -1
cdef int _direction(int kind) noexcept
cdef list _bracket_pairs(bytearray classes, dict brackets)
@cython.locals(start=Py_ssize_t, end=Py_ssize_t, at=Py_ssize_t, inside=cython.int)
cdef int _resolve_brackets(bytearray classes, bytearray original, dict brackets, int outer) except -1
@cython.locals(before=cython.int, after=cython.int, start=Py_ssize_t, at=Py_ssize_t, between=Py_ssize_t)
cdef int _resolve_neutral(bytearray classes, int outer) except -1
@cython.locals(trailing=bint, at=Py_ssize_t)
cpdef int reset_blanks(bytearray levels, bytearray original, int base) except -1
@cython.locals(level=cython.int, start=Py_ssize_t, end=Py_ssize_t, at=Py_ssize_t)
cpdef int reorder(bytearray levels, int[::1] order) except -1
