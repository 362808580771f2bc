"""The combined matching of one copy (Lemma 4.1), kept up as its level matchings change.

`graph` is the union of the level matchings. Two of its edges that meet are on different levels, so
the heavier is the higher. The paper's greedy result is then the one matching in which every other
edge meets a heavier matched edge. A change displaces at most two chains of ever lighter edges.
"""

cimport cython

from matchcheck_impl.containers.graph cimport Edge, Graph, arc_after, head_of
from matchcheck_impl.containers.matching cimport Matching


@cython.final
cdef class Combined:
    def __cinit__(self):
        self.graph = Graph(True, True)
        self.matching = Matching(self.graph)

    cdef int reserve(self, int vertex_top) except -1:
        if vertex_top > self.reserved:
            self.reserved = vertex_top + 15
            self.matching.reserve(self.reserved)
        return 0

    cdef int add(self, int u, int v, double weight) except -1:
        cdef int edge = self.graph.add(u, v, weight)
        cdef int first = self.matching.mates[u].vertex, second = self.matching.mates[v].vertex
        if weight > self.matching.weight_at(u) and weight > self.matching.weight_at(v):
            self.matching.take(edge)
            self.rematch(first, second)
        return 0

    cdef int remove(self, int u, int v) except -1:
        cdef bint was_matched = self.matching.mates[u].vertex == v
        if was_matched:
            self.matching.free(u)
        self.graph.remove(self.graph.find(u, v))
        return self.rematch(u, v) if was_matched else 0

    cdef int rematch(self, int first, int second) except -1:
        """Follow the chains from two freed vertices, always taking the heavier step first."""
        cdef int arc, other_arc
        while True:
            arc, other_arc = self.blocking_arc(first), self.blocking_arc(second)
            if not arc or other_arc and (
                self.graph.weights[other_arc >> 1] > self.graph.weights[arc >> 1]
            ):
                arc, first, second = other_arc, second, first if arc else 0
            if not arc:
                return 0
            first = self.matching.mates[head_of(self.graph.edges, arc)].vertex
            self.matching.take(arc >> 1)

    cdef int blocking_arc(self, int vertex) noexcept:
        """A free vertex's heaviest arc that outweighs the matched edge at its other end."""
        if self.matching.mates[vertex].vertex:
            return 0
        cdef Edge* edges = self.graph.edges
        cdef int arc = self.graph.vertices[vertex].first
        while arc:
            self.work += 1
            if self.graph.weights[arc >> 1] > self.matching.weight_at(head_of(edges, arc)):
                break
            arc = arc_after(edges, arc)
        return arc
