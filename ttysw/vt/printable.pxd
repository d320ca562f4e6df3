cimport cython

@cython.locals(char=Py_UCS4)
cpdef str without_controls(str text)
