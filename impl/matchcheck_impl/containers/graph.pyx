"""A simple graph on vertex ids, with each vertex's arcs in a linked list.

The list runs from the heaviest arc in an ordered graph, and from the newest in any other.
"""

cimport cython
from libc.stdint cimport uint32_t

from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.containers.table cimport Table, bucket_of
from matchcheck_impl.containers.weight_order cimport WeightOrder


@cython.final
cdef class Graph:
    def __cinit__(self, bint weighted, bint ordered):
        self.table = Table(sizeof(Edge))
        self.edges = <Edge*>self.table.records
        self.vertex_block = Block()
        self.vertices = <Vertex*>self.vertex_block.reserve(sizeof(Vertex))
        if weighted:
            self.weight_block = Block()
            self.weights = <double*>self.weight_block.reserve(sizeof(double))
        if ordered:
            self.order = WeightOrder()

    cdef int find(self, int u, int v) noexcept:
        cdef uint32_t hash = pair_hash(u, v)
        cdef int edge = bucket_of(&self.table.buckets, hash)[0]
        cdef int* end
        while edge:
            end = self.edges[edge].end
            if (end[0] == u and end[1] == v) or (end[0] == v and end[1] == u):
                break
            edge = self.edges[edge].entry.chain
        return edge

    cdef int add(self, int u, int v, double weight) except -1:
        """The id of the new edge, which must be absent and no self-loop."""
        cdef int top = max(u, v)
        if top > self.vertex_top:
            self.vertices = <Vertex*>self.vertex_block.reserve((top + 1) * sizeof(Vertex))
            self.vertex_top = top
        cdef int edge = self.table.add(pair_hash(u, v))
        self.edges = <Edge*>self.table.records
        if self.weights != NULL:
            self.weights = <double*>self.weight_block.reserve((edge + 1) * sizeof(double))
            self.weights[edge] = weight
            if self.order is not None:
                self.order.reserve(top, edge, self.weights)
        self.edges[edge].end[0] = u
        self.edges[edge].end[1] = v
        self.link(2 * edge)
        self.link(2 * edge + 1)
        return edge

    cdef void remove(self, int edge) noexcept:
        if self.bookmark >> 1 == edge:
            self.bookmark = arc_after(self.edges, self.bookmark)
        self.unlink(2 * edge)
        self.unlink(2 * edge + 1)
        self.edges[edge].end[0] = self.edges[edge].end[1] = 0
        self.table.remove(edge)

    cdef void link(self, int arc) noexcept:
        cdef Edge* edges = self.edges
        cdef int tail = tail_of(edges, arc)
        cdef Vertex* vertex = &self.vertices[tail]
        cdef int before = 0 if self.order is None else self.order.add(tail, arc)
        cdef int* link = &edges[before >> 1].next[before & 1] if before else &vertex.first
        cdef int after = link[0]
        link[0] = arc
        edges[arc >> 1].previous[arc & 1] = before
        edges[arc >> 1].next[arc & 1] = after
        edges[after >> 1].previous[after & 1] = arc  # record 0 absorbs the write for "none"
        self.vertex_count += vertex.degree == 0
        vertex.degree += 1

    cdef void unlink(self, int arc) noexcept:
        cdef Edge* edges = self.edges
        cdef int tail = tail_of(edges, arc)
        cdef Vertex* vertex = &self.vertices[tail]
        cdef int before = edges[arc >> 1].previous[arc & 1], after = arc_after(edges, arc)
        if self.order is not None:
            self.order.remove(tail, arc)
        if before:
            edges[before >> 1].next[before & 1] = after
        else:
            vertex.first = after
        edges[after >> 1].previous[after & 1] = before
        vertex.degree -= 1
        self.vertex_count -= vertex.degree == 0
