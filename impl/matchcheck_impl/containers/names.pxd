cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.containers.table cimport Entry, Table


cdef struct Name:
    Entry entry
    int64_t hash


@cython.final
cdef class Names:
    cdef Table table
    cdef list objects

    cdef int find(self, object name) except -1
    cdef int find_number(self, int64_t number) except -1
    cdef int add(self, object name) except -1
    cdef int add_number(self, int64_t number) except -1
    cdef int release(self, int vertex) except -1
    cdef object name(self, int vertex)
    cdef int64_t number(self, int vertex) noexcept
    cdef bint has_object(self, int vertex) noexcept
