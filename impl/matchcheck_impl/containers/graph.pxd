cimport cython
from libc.stdint cimport uint32_t, uint64_t

from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.containers.table cimport Entry, Table, scramble
from matchcheck_impl.containers.weight_order cimport WeightOrder

# Edge e has the arcs 2e and 2e + 1; arc 2e + side leaves end[side]. A spare record's ends are 0.
cdef struct Edge:
    Entry entry
    int end[2]
    int next[2]
    int previous[2]


cdef struct Vertex:
    int first, degree


@cython.final
cdef class Graph:
    cdef Table table
    cdef Block vertex_block, weight_block
    cdef WeightOrder order
    cdef Edge* edges
    cdef Vertex* vertices
    cdef double* weights  # NULL where every edge counts 1
    cdef int vertex_top  # the highest id that has had an edge
    cdef int vertex_count  # of those that have one now
    cdef int bookmark  # an arc that a paused scan will read next; deletions move it on

    cdef int find(self, int u, int v) noexcept
    cdef int add(self, int u, int v, double weight) except -1
    cdef void remove(self, int edge) noexcept
    cdef void link(self, int arc) noexcept
    cdef void unlink(self, int arc) noexcept


cdef inline uint32_t pair_hash(int u, int v) noexcept:
    return scramble((<uint64_t>min(u, v) << 32) | <uint64_t>max(u, v))


cdef inline int tail_of(Edge* edges, int arc) noexcept:
    return edges[arc >> 1].end[arc & 1]


cdef inline int head_of(Edge* edges, int arc) noexcept:
    return edges[arc >> 1].end[1 - (arc & 1)]


cdef inline int arc_after(Edge* edges, int arc) noexcept:
    return edges[arc >> 1].next[arc & 1]


cdef inline double weight_of(double* weights, int edge) noexcept:
    return weights[edge] if weights != NULL else 1.0
