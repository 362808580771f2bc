cimport cython

from matchcheck_impl.containers.memory cimport Block


@cython.final
cdef class Cover:
    cdef Block member_block, flag_block
    cdef int* members
    cdef char* holds
    cdef int count

    cdef int reserve(self, int vertex_top) except -1
    cdef void add(self, int vertex) noexcept
    cdef void cover(self, int u, int v) noexcept
    cdef bint pop(self) noexcept
