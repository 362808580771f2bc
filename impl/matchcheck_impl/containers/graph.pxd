cimport cython
from libc.stdint cimport int64_t, uint32_t

from matchcheck_impl.containers.leaves cimport Leaves
from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.containers.pair_weights cimport PairWeights

cdef enum:
    LONGEST_RUN = 32


cdef struct Vertex:
    int degree
    int first  # slot, or a hub's first leaf
    int room  # in slots, or minus the root of a hub's leaves
    uint32_t signature  # has the bit of each neighbour, so most absent edges are never looked for


# Consecutive slots of one vertex's arcs, and the leaf in which they go on.
cdef struct Run:
    int start, stop, next


cdef inline int bit_of(int vertex) noexcept:
    return (<uint32_t>vertex * 0x9E3779B1U) >> 27


@cython.final
cdef class Graph:
    cdef Block vertex_block, head_block, weight_block
    cdef Vertex* vertices
    cdef int* heads  # twice the head, plus 1 if the tail was named first
    cdef double* weights  # NULL where every edge counts 1
    cdef Leaves leaves
    cdef PairWeights between_hubs
    cdef int spare[LONGEST_RUN + 1]  # by room, the first of a list of unused runs
    cdef int slot_top, slot_limit
    cdef int vertex_top  # ids up to this one are reserved
    cdef int vertex_count  # of those that have an edge
    cdef int edge_count
    cdef bint ready_for_hubs  # their leaves and hash have room for an edge

    cdef inline bint has_room(self, int u, int v) noexcept:
        """For an edge between these two."""
        return (
            max(u, v) <= self.vertex_top
            and self.slot_top <= self.slot_limit
            and (self.ready_for_hubs or not self.is_near_hub(u, v))
        )

    cdef inline bint is_near_hub(self, int u, int v) noexcept:
        return <unsigned>(self.vertices[u].room | self.vertices[v].room) >= LONGEST_RUN

    cdef inline int reserve(self, int u, int v) except -1:
        return 0 if self.has_room(u, v) else self.grow(u, v)

    cdef inline bint find(self, int u, int v, double* weight) noexcept:
        """Whether the edge is there, and if so its weight."""
        if max(u, v) > self.vertex_top:
            return False
        cdef uint32_t seen = self.vertices[u].signature >> bit_of(v)
        return seen & self.vertices[v].signature >> bit_of(u) & 1 and self.search(u, v, weight)

    cdef inline Run first_run(self, int vertex) noexcept:
        cdef Vertex* own = &self.vertices[vertex]
        if own.room < 0:
            return self.run_of(own.first)
        return Run(own.first, own.first + own.degree, 0)

    cdef inline Run run_of(self, int leaf) noexcept:
        cdef int start = self.leaves.at[leaf].start
        return Run(start, start + self.leaves.at[leaf].count, self.leaves.at[leaf].next)

    cdef inline bint has_arc(self, Run* run) noexcept:
        """Whether an arc is left to read. It is then at `run.start`."""
        if run.start < run.stop:
            return True
        if not run.next:
            return False
        run[0] = self.run_of(run.next)
        return True

    cdef inline int head(self, int slot) noexcept:
        return self.heads[slot] >> 1

    cdef inline double weight(self, int slot) noexcept:
        return self.weights[slot] if self.weights != NULL else 1.0

    cdef int grow(self, int u, int v) except -1
    cdef int64_t work(self) noexcept
    cdef bint search(self, int u, int v, double* weight) noexcept
    cdef bint was_named_first(self, int u, int v, double weight) noexcept
    cdef Run run_around(self, int tail, int head, double weight) noexcept
    cdef void add(self, int u, int v, double weight) noexcept
    cdef void remove(self, int u, int v, double weight) noexcept
    cdef void add_arc(self, int tail, int entry, double weight) noexcept
    cdef int remove_arc(self, int tail, int head, double weight) noexcept
    cdef void make_room(self, int tail) noexcept
    cdef int leaf_with_room(self, Vertex* hub, int head, double weight) noexcept
    cdef void sort(self, int start) noexcept
    cdef void merge(self, int tail, int leaf) noexcept
    cdef void index_hub_edges(self, int tail, bint joining) noexcept
    cdef int take_run(self, int room) noexcept
    cdef void drop_run(self, int start, int room) noexcept
    cdef void move(self, int target, int source, int count) noexcept
