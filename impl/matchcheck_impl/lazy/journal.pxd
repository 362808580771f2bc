cimport cython

from matchcheck_impl.containers.memory cimport Block


@cython.final
cdef class Journal:
    cdef Block edge_block, flag_block
    cdef int count

    cdef int add(self, int edge) except -1
    cdef bint holds(self, int edge) noexcept
    cdef int pop(self) noexcept
