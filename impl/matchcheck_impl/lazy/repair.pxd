cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.matching cimport Matching

# Matching `edge` displaces up to two mates, and each of those may take a spare edge.
cdef struct Move:
    double gain
    int edge
    int spare[2]


@cython.final
cdef class Repair:
    cdef Graph graph
    cdef Matching matching
    cdef int64_t work

    cdef int offer(self, int edge) except -1
    cdef int refill(self, int vertex) except -1
    cdef int spare_arc(self, int vertex, int edge, int taken, double least) noexcept
    cdef void improve(self, Move* best, int edge) noexcept
    cdef int make(self, Move* move) except -1
