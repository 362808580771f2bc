"""A matching of a graph, with its exact weight. It is valid after every single change."""

cimport cython

from matchcheck_impl.containers.exact_sum cimport ExactSum
from matchcheck_impl.containers.graph cimport Graph, weight_of
from matchcheck_impl.containers.memory cimport Block


cdef class Observer:
    """Told of each change to a matching."""

    cdef int matched(self, int u, int v) except -1:
        raise NotImplementedError

    cdef int unmatched(self, int u, int v) except -1:
        raise NotImplementedError

    cdef int replaced(self) except -1:
        """Another matching has taken the place of the one observed."""
        raise NotImplementedError


@cython.final
cdef class Matching:
    def __cinit__(self, Graph graph):
        self.graph = graph
        self.mate_block, self.edge_block = Block(), Block()
        self.weight = ExactSum()
        self.reserve(0)

    cdef int reserve(self, int vertex_top) except -1:
        self.mates = <Mate*>self.mate_block.reserve((vertex_top + 1) * sizeof(Mate))
        self.edges = <int*>self.edge_block.reserve((vertex_top // 2) * sizeof(int))
        return 0

    cdef int take(self, int edge) except -1:
        """Match an edge, in place of those that touch it."""
        cdef int u = self.graph.edges[edge].end[0], v = self.graph.edges[edge].end[1]
        self.free(u)
        self.free(v)
        self.mates[u] = Mate(v, edge, self.size)
        self.mates[v] = Mate(u, edge, 0)
        self.edges[self.size] = edge
        self.size += 1
        self.weight.add(weight_of(self.graph.weights, edge))
        if self.observer is not None:
            self.observer.matched(u, v)
        return 0

    cdef int free(self, int vertex) except -1:
        cdef int edge = self.mates[vertex].edge
        if not edge:
            return 0
        cdef int u = self.graph.edges[edge].end[0], v = self.graph.edges[edge].end[1]
        cdef int position = self.mates[u].position, last = self.edges[self.size - 1]
        self.edges[position] = last
        self.mates[self.graph.edges[last].end[0]].position = position
        self.size -= 1
        self.mates[u] = Mate(0, 0, 0)
        self.mates[v] = Mate(0, 0, 0)
        self.weight.add(-weight_of(self.graph.weights, edge))
        if self.observer is not None:
            self.observer.unmatched(u, v)
        return 0

    cdef double weight_at(self, int vertex) noexcept:
        cdef int edge = self.mates[vertex].edge
        return weight_of(self.graph.weights, edge) if edge else 0.0
