"""The core subgraph (Definition 3.2), copied into a static problem in O(min(m, |cover|²)).

It holds every edge within the cover, and each cover vertex's |cover| + 1 heaviest edges out of it.
A vertex that loses edges this way gets the heaviest lost weight as a floor for its price, so the
core's certificate holds for the whole graph. The floor costs next to nothing: one of the neighbours
kept is always free.
"""

cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.containers.graph cimport Graph, arc_after, head_of, weight_of
from matchcheck_impl.containers.matching cimport Matching
from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.lazy.cover cimport Cover
from matchcheck_impl.lazy.journal cimport Journal
from matchcheck_impl.static.meter cimport Meter, spent
from matchcheck_impl.static.problem cimport Problem, Site


@cython.final
cdef class Core:
    def __cinit__(self, Graph graph, Matching matching, Journal journal):
        self.graph, self.matching, self.journal = graph, matching, journal
        self.problem = Problem(graph.weights != NULL)
        self.local_block, self.vertex_block = Block(), self.problem.new_block()

    cdef int reserve(self, int vertex_top) except -1:
        self.local = <int*>self.local_block.reserve((vertex_top + 1) * sizeof(int))
        return 0

    def extract(self, Cover cover):
        cdef Meter* meter = &self.problem.meter
        cdef int index, degree, highest_degree = 0
        cdef int64_t arcs = 0
        self.problem.clear()
        for index in range(cover.count):
            degree = self.graph.vertices[cover.members[index]].degree
            if degree:
                self.add_vertex(cover.members[index])
                highest_degree = max(highest_degree, degree)
                arcs += degree
            if spent(meter, 1):
                yield
        self.cover_size, self.unread = self.problem.vertex_count, self.graph.table.top
        # Where the core drops nothing, memory order is several times faster than the lists.
        if highest_degree <= self.cover_size and self.unread <= 4 * arcs:
            while self.read_records():
                yield
        else:
            yield from self.read_lists()

    def read_lists(self):
        cdef Meter* meter = &self.problem.meter
        cdef int u, v, edge, size = self.cover_size
        cdef bint crowded
        for u in range(1, size + 1):
            # A crowded vertex's list is too long to read, so its cover edges are looked up.
            crowded = self.graph.vertices[self.vertices[u]].degree // 2 > size
            self.graph.bookmark = self.graph.vertices[self.vertices[u]].first
            self.outside = 0
            while self.read_arcs(u, crowded):
                yield
            for v in range(u + 1, size + 1 if crowded else 0):
                edge = self.surviving_edge(u, v)
                if edge and weight_of(self.graph.weights, edge) > 0:
                    self.add_edge(u, v, edge)
                if spent(meter, 1):
                    yield

    def forget(self):
        cdef int u
        for u in range(1, self.problem.vertex_count + 1):
            self.local[self.vertices[u]] = 0
            if spent(&self.problem.meter, 1):
                yield

    cdef int read_records(self) except -1:
        """Read on through all edges. True if the meter ran out first."""
        cdef int u, v, edge
        while self.unread:
            edge = self.unread
            self.unread -= 1
            u, v = self.graph.edges[edge].end[0], self.graph.edges[edge].end[1]
            if u and weight_of(self.graph.weights, edge) > 0 and not self.journal.holds(edge):
                u = self.local[u] or self.add_vertex(u)
                self.add_edge(u, self.local[v] or self.add_vertex(v), edge)
            if spent(&self.problem.meter, 1):
                return True
        return False

    cdef int read_arcs(self, int u, bint crowded) except -1:
        """Read on from the bookmark. True if the meter ran out first."""
        cdef int arc, head, v
        cdef double weight
        while not spent(&self.problem.meter, 1):
            arc = self.graph.bookmark
            if not arc:
                return False
            self.graph.bookmark = arc_after(self.graph.edges, arc)
            if self.journal.holds(arc >> 1):
                continue
            weight, head = weight_of(self.graph.weights, arc >> 1), head_of(self.graph.edges, arc)
            v = self.local[head]
            if weight <= 0:
                self.graph.bookmark = 0
            elif 0 < v <= self.cover_size:
                if u < v and not crowded:
                    self.add_edge(u, v, arc >> 1)
            elif self.outside <= self.cover_size:
                self.add_edge(u, v or self.add_vertex(head), arc >> 1)
                self.outside += 1
            else:
                self.problem.sites[u].floor = max(self.problem.sites[u].floor, weight)
                if crowded:
                    self.graph.bookmark = 0
        return True

    cdef int add_vertex(self, int vertex) except -1:
        cdef int u = self.problem.add_vertex()
        self.vertices = <int*>self.vertex_block.reserve((u + 1) * sizeof(int))
        self.vertices[u], self.local[vertex] = vertex, u
        return u

    cdef int add_edge(self, int u, int v, int edge) except -1:
        cdef Site* sites = self.problem.sites
        if not self.problem.weighted and self.matching.mates[self.vertices[u]].edge == edge:
            # The matching can change during a round, so an end may have a mate already.
            if not sites[u].mate and not sites[v].mate:
                sites[u].mate, sites[v].mate = v, u
        return self.problem.add_edge(u, v, weight_of(self.graph.weights, edge))

    cdef int surviving_edge(self, int u, int v) noexcept:
        """The edge between two of the problem's vertices, if it has been there all round."""
        cdef int edge = self.graph.find(self.vertices[u], self.vertices[v])
        return 0 if self.journal.holds(edge) else edge
