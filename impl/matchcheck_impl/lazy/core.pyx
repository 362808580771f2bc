"""The core subgraph (Definition 3.2), copied into an excerpt in O(min(m, |cover|²)).

It holds every edge within the cover, and each cover vertex's |cover| + 1 heaviest edges out of it.
A vertex that loses edges this way gets the heaviest lost weight as a floor for its price, so the
core's certificate holds for the whole graph. The floor costs next to nothing: one of the neighbours
kept is always free.

The graph may change while the copy is paused. No edge is missed that is there throughout.
"""

cimport cython
from libc.math cimport INFINITY

from matchcheck_impl.containers.graph cimport Run
from matchcheck_impl.containers.matching cimport Matching
from matchcheck_impl.lazy.cover cimport Cover
from matchcheck_impl.lazy.excerpt cimport Excerpt
from matchcheck_impl.static.meter cimport Meter, spent
from matchcheck_impl.static.problem cimport Site


@cython.final
cdef class Core:
    def __cinit__(self, Excerpt excerpt, Matching matching):
        self.excerpt, self.matching = excerpt, matching
        self.graph, self.problem = excerpt.graph, excerpt.problem
        self.reader_block = self.problem.new_block()

    def extract(self, Cover cover):
        cdef Meter* meter = &self.problem.meter
        cdef int index, u, v
        cdef double weight
        cdef bint crowded, more
        self.problem.clear()
        for index in range(cover.count):
            if self.graph.vertices[cover.members[index]].degree:
                self.add_vertex(cover.members[index])
            if spent(meter, 1):
                yield
        self.cover_size = self.problem.vertex_count
        for u in range(1, self.cover_size + 1):
            # A crowded vertex has too many arcs to read, so its cover edges are looked up.
            crowded = self.graph.vertices[self.excerpt.vertices[u]].degree // 2 > self.cover_size
            self.outside, self.next_head, self.next_weight = 0, 0, INFINITY
            more = True
            while more:
                more = self.read_run(u, crowded)
                if spent(meter, 1):
                    yield
            for v in range(u + 1, self.cover_size + 1 if crowded else 0):
                weight = self.excerpt.weight_now(u, v)
                if weight:
                    self.add_edge(u, v, weight)
                if spent(meter, 1):
                    yield

    cdef int read_run(self, int u, bint crowded) except -1:
        """Read the vertex's next run of arcs. True if there is another to read."""
        cdef int slot, head, v, vertex = self.excerpt.vertices[u]
        cdef Run run = self.graph.run_around(vertex, self.next_head, self.next_weight)
        cdef double weight
        for slot in range(run.start, run.stop):
            head, weight = self.graph.head(slot), self.graph.weight(slot)
            self.problem.meter.work += 1
            if weight <= 0:
                return False
            v = self.excerpt.local[head]
            if v and self.readers[v] == u:  # met again, as the runs have changed in a pause
                continue
            if 0 < v <= self.cover_size:
                if u < v and not crowded:
                    self.add_edge(u, v, weight)
            elif self.outside <= self.cover_size:
                self.add_edge(u, v or self.add_vertex(head), weight)
                self.outside += 1
            else:
                self.problem.sites[u].floor = max(self.problem.sites[u].floor, weight)
                if crowded:
                    return False
        if run.next:
            self.next_head = self.graph.leaves.at[run.next].head
            self.next_weight = self.graph.leaves.at[run.next].weight
        return run.next != 0

    cdef int add_vertex(self, int vertex) except -1:
        cdef int u = self.excerpt.add_vertex(vertex)
        self.readers = <int*>self.reader_block.reserve((u + 1) * sizeof(int))
        self.readers[u] = 0
        return u

    cdef int add_edge(self, int u, int v, double weight) except -1:
        cdef Site* sites = self.problem.sites
        cdef int* vertices = self.excerpt.vertices
        if not self.problem.weighted and self.matching.mates[vertices[u]].vertex == vertices[v]:
            # The matching can change during a round, so an end may have a mate already.
            if not sites[u].mate and not sites[v].mate:
                sites[u].mate, sites[v].mate = v, u
        self.readers[v] = u
        return self.problem.add_edge(u, v, weight)
