cimport cython
from libc.stdint cimport int64_t, uint32_t

from matchcheck_impl.containers.memory cimport Block


cdef struct Branch:
    int child[2]
    int height
    uint32_t key  # the weight's leading bits, which settle most comparisons without reading it


@cython.final
cdef class WeightOrder:
    cdef Block branch_block, root_block
    cdef Branch* branches
    cdef int* roots
    cdef double* weights
    cdef int predecessor
    cdef bint resized  # whether the subtree just changed may have another height
    cdef int64_t work

    cdef int reserve(self, int vertex_top, int edge_top, double* weights) except -1
    cdef int add(self, int vertex, int arc) noexcept
    cdef void remove(self, int vertex, int arc) noexcept
    cdef bint follows(self, int arc, int other) noexcept
    cdef int with_arc(self, int root, int arc) noexcept
    cdef int without_arc(self, int root, int arc) noexcept
    cdef int balanced(self, int root) noexcept
    cdef int rotated(self, int root, int side) noexcept
    cdef int height(self, int root, int side) noexcept
    cdef void measure(self, int root) noexcept
