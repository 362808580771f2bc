"""The combined matching of one copy (Lemma 4.1), kept up as its level matchings change.

`graph` is the union of the level matchings. Two of its edges that meet are on different levels, so
the heavier is the higher. The paper's greedy result is then the one matching in which every other
edge meets a heavier matched edge. A change displaces at most two chains of ever lighter edges.
"""

cimport cython

from matchcheck_impl.containers.graph cimport Graph, Run
from matchcheck_impl.containers.matching cimport Matching, Mate


@cython.final
cdef class Combined:
    def __cinit__(self):
        self.graph, self.matching = Graph(True), Matching()

    cdef int add(self, int u, int v, double weight) except -1:
        self.graph.reserve(u, v)
        if self.graph.vertex_top > self.matching.vertex_top:
            self.matching.reserve(self.graph.vertex_top)
        self.graph.add(u, v, weight)
        self.changes += 1
        cdef Mate first = self.matching.mates[u], second = self.matching.mates[v]
        if weight > first.weight and weight > second.weight:
            self.matching.take(u, v, weight)
            self.rematch(first.vertex, second.vertex)
        return 0

    cdef void remove(self, int u, int v) noexcept:
        cdef double weight
        self.graph.find(u, v, &weight)
        self.graph.remove(u, v, weight)
        self.changes += 1
        if self.matching.mates[u].vertex == v:
            self.matching.free(u)
            self.rematch(u, v)

    cdef void rematch(self, int first, int second) noexcept:
        """Follow the chains from two freed vertices, always taking the heavier step first."""
        cdef int arc, other_arc, displaced
        while True:
            arc, other_arc = self.blocking_arc(first), self.blocking_arc(second)
            if not arc or other_arc and self.graph.weights[other_arc] > self.graph.weights[arc]:
                arc, first, second = other_arc, second, first if arc else 0
            if not arc:
                return
            displaced = self.matching.mates[self.graph.head(arc)].vertex
            self.matching.take(first, self.graph.head(arc), self.graph.weights[arc])
            first = displaced

    cdef int blocking_arc(self, int vertex) noexcept:
        """The slot of a free vertex's heaviest arc that outweighs the matched edge at its head."""
        cdef Mate* mates = self.matching.mates
        cdef Run run = self.graph.first_run(vertex)
        while not mates[vertex].vertex and self.graph.has_arc(&run):
            self.work += 1
            if self.graph.weights[run.start] > mates[self.graph.head(run.start)].weight:
                return run.start
            run.start += 1
        return 0
