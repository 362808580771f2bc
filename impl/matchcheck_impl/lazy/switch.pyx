"""Moves the live matching over to the solver's, an edge at a time.

The two differ in alternating paths and cycles, and only those that gain weight are taken. Each is
applied from the point where its running gain is least, and round from there, so the live weight
never falls more than one edge below where it began. Meanwhile updates may only delete from the
live matching.
"""

cimport cython

from matchcheck_impl.containers.graph cimport weight_of
from matchcheck_impl.lazy.core cimport Core
from matchcheck_impl.static.meter cimport Meter, spent
from matchcheck_impl.static.problem cimport Site


@cython.final
cdef class Switch:
    def __cinit__(self, Core core):
        self.core, self.matching = core, core.matching
        self.block = core.problem.new_block()

    def run(self):
        """Uses up the solver's matching."""
        cdef Meter* meter = &self.core.problem.meter
        cdef int n = self.core.problem.vertex_count
        cdef Step* path = <Step*>self.block.reserve((n + 1) * sizeof(Step))
        cdef int seed, u, v, first, last, index, lowest_at, edge
        cdef double gain, lowest
        for seed in range(1, n + 1):
            if spent(meter, 1):
                yield
            v = self.claim(seed)
            if not v:
                continue
            first = last = n // 2
            path[first] = Step(seed, v)
            while True:
                u = self.across(path[last].front)
                v = self.claim(u)
                if v:
                    last += 1
                    path[last] = Step(u, v)
                else:
                    u = self.across(path[first].back)
                    v = self.claim(u)
                    if not v:
                        break
                    first -= 1
                    path[first] = Step(v, u)
                if spent(meter, 1):
                    yield

            gain, lowest, lowest_at = 0, 0, first
            for index in range(first, last + 1):
                if gain < lowest:
                    lowest, lowest_at = gain, index
                edge = self.core.surviving_edge(path[index].back, path[index].front)
                gain += weight_of(self.core.graph.weights, edge) if edge else 0
                gain -= self.weight_at(path[index].front)
                if spent(meter, 1):
                    yield
            if self.across(path[first].back) != path[last].front:
                gain -= self.weight_at(path[first].back)
            if gain <= 0:
                continue

            for _ in range(last - first + 1):
                edge = self.core.surviving_edge(path[lowest_at].back, path[lowest_at].front)
                if edge:
                    self.matching.take(edge)
                lowest_at = lowest_at + 1 if lowest_at < last else first
                if spent(meter, 1):
                    yield

    cdef int claim(self, int u) noexcept:
        """Strike `u`'s pair from the solver's matching; its mate, if the pair is still to make."""
        cdef Site* sites = self.core.problem.sites
        cdef int v = sites[u].mate if u else 0
        if not v:
            return 0
        sites[u].mate = sites[v].mate = 0
        if self.matching.mates[self.core.vertices[u]].vertex == self.core.vertices[v]:
            return 0
        return v if self.core.surviving_edge(u, v) else 0

    cdef int across(self, int u) noexcept:
        """`u`'s live mate, if that is in the core."""
        return self.core.local[self.matching.mates[self.core.vertices[u]].vertex]

    cdef double weight_at(self, int u) noexcept:
        return self.matching.weight_at(self.core.vertices[u])
