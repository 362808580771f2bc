"""Fetches into the cache what the next updates of a batch will read.

An update is a chain of dependent cache misses. The scout follows the chains of several updates at
once, a link at a time. It changes nothing, and a stale id is still within its array.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t

from matchcheck_impl.containers.graph cimport Edge, arc_after, head_of, pair_hash
from matchcheck_impl.containers.memory cimport prefetch
from matchcheck_impl.containers.names cimport Names
from matchcheck_impl.containers.table cimport bucket_of, scramble
from matchcheck_impl.lazy.matcher cimport Matcher


@cython.final
cdef class Scout:
    def __cinit__(self, Names names, Matcher matcher):
        self.names, self.matcher = names, matcher

    cdef void announce(self, bint deletion, int64_t u, int64_t v) noexcept:
        """Take on the update that is `LEAD` ahead, and move those before it a step on."""
        self.clock += 1
        cdef Errand* errand = self.errand(0)
        cdef int side
        errand.name[0], errand.name[1], errand.deletion = u, v, deletion
        for side in range(2):
            if 0 <= errand.name[side] < self.names.direct_count:
                prefetch(&self.names.direct[errand.name[side]])
        self.fetch_vertices(self.errand(1))
        self.fetch_edges(self.errand(2))
        self.fetch_neighbours(self.errand(3))
        self.fetch_neighbours(self.errand(4))

    cdef Errand* errand(self, int step) noexcept:
        return &self.errands[(self.clock - step * STRIDE) % ERRANDS]

    cdef void fetch_vertices(self, Errand* errand) noexcept:
        cdef int side, vertex
        cdef int64_t name
        for side in range(2):
            name = errand.name[side]
            vertex = self.names.direct[name] if 0 <= name < self.names.direct_count else 0
            errand.vertex[side] = vertex
            if vertex:
                prefetch(&self.matcher.graph.vertices[vertex])
                prefetch(&self.matcher.matching.mates[vertex])
                prefetch(&self.matcher.rebuilder.duals.prices[vertex])
            else:
                prefetch(bucket_of(&self.names.table.buckets, scramble(name)))
        prefetch(self.bucket(errand))

    cdef int* bucket(self, Errand* errand) noexcept:
        cdef uint32_t hash = pair_hash(errand.vertex[0], errand.vertex[1])
        return bucket_of(&self.matcher.graph.table.buckets, hash)

    cdef void fetch_edges(self, Errand* errand) noexcept:
        cdef Edge* edges = self.matcher.graph.edges
        cdef int side
        errand.edge = self.bucket(errand)[0]
        prefetch(&edges[errand.edge])
        for side in range(2):
            errand.arc[side] = self.matcher.graph.vertices[errand.vertex[side]].first
            prefetch(&edges[errand.arc[side] >> 1])

    cdef void fetch_neighbours(self, Errand* errand) noexcept:
        cdef Edge* edges = self.matcher.graph.edges
        cdef int side, arc, head
        if errand.deletion:
            for side in range(2):
                prefetch(&edges[edges[errand.edge].previous[side] >> 1])
                prefetch(&edges[edges[errand.edge].next[side] >> 1])
                arc = errand.arc[side]
                head = head_of(edges, arc)
                prefetch(&self.matcher.rebuilder.duals.prices[head])
                prefetch(&self.matcher.matching.mates[head])
                errand.arc[side] = arc_after(edges, arc)
                prefetch(&edges[errand.arc[side] >> 1])
        errand.edge = edges[errand.edge].entry.chain
        prefetch(&edges[errand.edge])
