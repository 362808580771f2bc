cimport cython
from libc.stdint cimport int64_t, uint64_t

from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.containers.table cimport Entry, Table


cdef extern from "Python.h":
    long long PyLong_AsLongLongAndOverflow(object number, int* overflow)


cdef struct Name:
    Entry entry
    int64_t hash


@cython.final
cdef class Names:
    cdef Table table
    cdef list pages  # of the names that are objects, by id
    cdef Block direct_block
    cdef int* direct  # the ids of small numbers; 0 says nothing
    cdef int64_t direct_count
    cdef uint64_t version  # rises whenever a name comes or goes

    cdef inline int known_number(self, int64_t number) noexcept:
        """The id, if it is found by position; else 0."""
        return self.direct[number] if 0 <= number < self.direct_count else 0

    cdef inline int known(self, object name) noexcept:
        cdef int overflow  # which reads as -1
        if type(name) is not int:
            return 0
        return self.known_number(PyLong_AsLongLongAndOverflow(name, &overflow))

    cdef int find(self, object name) except -1
    cdef int find_number(self, int64_t number) except -1
    cdef int search(self, object name, int64_t key) except -1
    cdef int remember(self, int64_t number, int vertex) except -1
    cdef int add(self, object name, int64_t key) except -1
    cdef int add_number(self, int64_t number) except -1
    cdef object release(self, int vertex)
    cdef object name(self, int vertex)
    cdef int64_t number(self, int vertex) noexcept
    cdef list page_of(self, int vertex)


cdef enum:
    MOST_RETRIES = 100  # of a search during which `__eq__` has changed the names

cdef bint is_own_hash(int64_t number) noexcept
