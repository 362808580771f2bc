cimport cython

from matchcheck_impl.containers.exact_sum cimport ExactSum
from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.memory cimport Block


cdef struct Mate:
    int vertex, edge
    int position  # of the edge in `Matching.edges`; kept at the edge's first end


cdef class Observer:
    cdef int matched(self, int u, int v) except -1
    cdef int unmatched(self, int u, int v) except -1
    cdef int replaced(self) except -1


@cython.final
cdef class Matching:
    cdef Graph graph
    cdef Observer observer
    cdef Block mate_block, edge_block
    cdef Mate* mates
    cdef int* edges
    cdef int size
    cdef ExactSum weight

    cdef int reserve(self, int vertex_top) except -1
    cdef int take(self, int edge) except -1
    cdef int free(self, int vertex) except -1
    cdef double weight_at(self, int vertex) noexcept
