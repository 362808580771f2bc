cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.containers.table cimport Entry, Table


cdef struct Name:
    Entry entry
    int64_t hash


@cython.final
cdef class Names:
    cdef Table table
    cdef list objects
    cdef Block direct_block
    cdef int* direct  # the ids of the small numbers that have been looked up; 0 says nothing
    cdef int64_t direct_count

    cdef inline int find_number(self, int64_t number) except -1:
        if 0 <= number < self.direct_count and self.direct[number]:
            return self.direct[number]
        return self.search_number(number)

    cdef int find(self, object name) except -1
    cdef int search(self, object name) except -1
    cdef int search_number(self, int64_t number) except -1
    cdef int remember(self, int64_t number, int vertex) except -1
    cdef int add(self, object name) except -1
    cdef int add_number(self, int64_t number) except -1
    cdef int release(self, int vertex) except -1
    cdef object name(self, int vertex)
    cdef int64_t number(self, int vertex) noexcept
    cdef bint has_object(self, int vertex) noexcept
