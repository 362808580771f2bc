"""Moves the live matching over to the solver's, an edge at a time.

The two differ in alternating paths and cycles, and only those that gain weight are taken. Each is
applied from the point where its running gain is least, and round from there, so the live weight
never falls more than one edge below where it began. Meanwhile updates may only delete from the
live matching.
"""

cimport cython

from matchcheck_impl.containers.matching cimport Matching
from matchcheck_impl.lazy.excerpt cimport Excerpt
from matchcheck_impl.static.meter cimport Meter, spent
from matchcheck_impl.static.problem cimport Site


@cython.final
cdef class Switch:
    def __cinit__(self, Excerpt excerpt, Matching matching):
        self.excerpt, self.matching = excerpt, matching
        self.block = excerpt.problem.new_block()

    def run(self):
        """Uses up the solver's matching."""
        cdef Meter* meter = &self.excerpt.problem.meter
        cdef int n = self.excerpt.problem.vertex_count
        cdef Step* path = <Step*>self.block.reserve((n + 1) * sizeof(Step))
        cdef int seed, u, v, first, last, index, lowest_at
        cdef double gain, lowest, weight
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
                gain += self.excerpt.weight_now(path[index].back, path[index].front)
                gain -= self.weight_at(path[index].front)
                if spent(meter, 1):
                    yield
            if self.across(path[first].back) != path[last].front:
                gain -= self.weight_at(path[first].back)
            if gain <= 0:
                continue

            for _ in range(last - first + 1):
                u, v = path[lowest_at].back, path[lowest_at].front
                weight = self.excerpt.weight_now(u, v)
                if weight:
                    self.matching.take(self.excerpt.vertices[u], self.excerpt.vertices[v], weight)
                lowest_at = lowest_at + 1 if lowest_at < last else first
                if spent(meter, 1):
                    yield

    cdef int claim(self, int u) noexcept:
        """Strike `u`'s pair from the solver's matching; its mate, if the pair is still to make."""
        cdef Site* sites = self.excerpt.problem.sites
        cdef int v = sites[u].mate if u else 0
        if not v:
            return 0
        sites[u].mate = sites[v].mate = 0
        if self.matching.mates[self.excerpt.vertices[u]].vertex == self.excerpt.vertices[v]:
            return 0
        return v if self.excerpt.weight_now(u, v) else 0

    cdef int across(self, int u) noexcept:
        """`u`'s live mate, if that is in the excerpt."""
        return self.excerpt.local[self.matching.mates[self.excerpt.vertices[u]].vertex]

    cdef double weight_at(self, int u) noexcept:
        return self.matching.mates[self.excerpt.vertices[u]].weight
