"""A static graph for the solver: vertices 1..n, and their arcs in consecutive slots.

Weights are scaled by a power of two and rounded up to integers, so prices that cover the scaled
weights cover the real ones. A vertex's arcs run from heavy to light by class, sixteen classes to a
doubling, which a counting sort gives in linear time.
"""

cimport cython
from libc.math cimport ceil, frexp, ldexp
from libc.stdint cimport INT64_MAX, int64_t, uint64_t
from libc.string cimport memcpy

from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.static.meter cimport spent

cdef enum:
    TRIM_WORK = 4096


@cython.final
cdef class Problem:
    def __cinit__(self, bint weighted):
        self.weighted = weighted
        self.meter.limit = INT64_MAX
        self.blocks = []
        self.site_block, self.end_block = self.new_block(), self.new_block()
        self.given_block, self.head_block = self.new_block(), self.new_block()
        self.weight_block, self.order_block = self.new_block(), self.new_block()
        self.class_block, self.taken_block = self.new_block(), self.new_block()
        self.clear()

    cdef Block new_block(self):
        """Memory that lasts for one solve."""
        block = Block()
        self.blocks.append(block)
        return block

    def release(self):
        cdef Block block
        for block in self.blocks:
            while block.trim():
                if spent(&self.meter, TRIM_WORK):
                    yield

    cdef int clear(self) except -1:
        self.vertex_count = self.edge_count = 0
        self.heaviest = 0
        self.sites = <Site*>self.site_block.reserve(sizeof(Site))
        return 0

    cdef int add_vertex(self) except -1:
        self.sites = <Site*>self.site_block.reserve((self.vertex_count + 2) * sizeof(Site))
        self.vertex_count += 1
        self.sites[self.vertex_count] = Site(0, 0, 0)
        return self.vertex_count

    cdef int add_edge(self, int u, int v, double weight) except -1:
        """Add an edge of positive weight that is not there yet."""
        cdef size_t edge = self.edge_count
        self.ends = <int*>self.end_block.reserve((edge + 1) * 2 * sizeof(int))
        self.ends[2 * edge] = u
        self.ends[2 * edge + 1] = v
        self.sites[u].stop += 1
        self.sites[v].stop += 1
        if self.weighted:
            self.given = <double*>self.given_block.reserve((edge + 1) * sizeof(double))
            self.given[edge] = weight
        self.heaviest = max(self.heaviest, weight)
        self.edge_count += 1
        return 0

    cdef int64_t scaled(self, double weight) noexcept:
        # The quotient can underflow to 0.
        return max(<int64_t>ceil(weight / self.unit), <int64_t>(weight > 0))

    cdef int weight_class(self, double weight) noexcept:
        """0 for TOP, and one more for each sixteenth of a doubling below it."""
        cdef double scaled = <double>self.scaled(weight), top = <double>TOP
        cdef uint64_t bits, top_bits
        memcpy(&bits, &scaled, sizeof(double))
        memcpy(&top_bits, &top, sizeof(double))
        return <int>((top_bits >> 48) - (bits >> 48))

    def index(self):
        """Lay out the arcs. O(n + m)."""
        cdef int vertex, edge, degree, u, v, exponent, slot = 0
        cdef size_t arcs = 2 * <size_t>self.edge_count
        cdef bint power_of_two = frexp(self.heaviest, &exponent) == 0.5
        self.unit = ldexp(1.0, exponent - power_of_two) / TOP
        self.typical = TOP
        self.heads = <int*>self.head_block.reserve(arcs * sizeof(int))
        for vertex in range(1, self.vertex_count + 1):
            degree = self.sites[vertex].stop
            self.sites[vertex].stop = slot
            slot += degree
            if spent(&self.meter, 1):
                yield
        if self.weighted:
            self.weights = <int64_t*>self.weight_block.reserve(arcs * sizeof(int64_t))
            yield from self.sort_edges()
            yield from self.fill_from_heaviest()
            return
        for edge in range(self.edge_count):
            u, v = self.ends[2 * edge], self.ends[2 * edge + 1]
            place(self.sites, self.heads, u, v)
            place(self.sites, self.heads, v, u)
            if spent(&self.meter, 1):
                yield

    def sort_edges(self):
        cdef int edge, rank, size, classes = 0, position = 0
        cdef int* order = <int*>self.order_block.reserve(self.edge_count * sizeof(int))
        cdef int* starts = NULL
        for edge in range(self.edge_count):
            rank = self.weight_class(self.given[edge])
            if rank >= classes:
                starts = <int*>self.class_block.reserve((rank + 1) * sizeof(int))
                while classes <= rank:
                    starts[classes] = 0
                    classes += 1
            starts[rank] += 1
            if spent(&self.meter, 1):
                yield
        for rank in range(classes):
            size = starts[rank]
            starts[rank] = position
            position += size
        for edge in range(self.edge_count):
            rank = self.weight_class(self.given[edge])
            order[starts[rank]] = edge
            starts[rank] += 1
            if spent(&self.meter, 1):
                yield

    def fill_from_heaviest(self):
        """Place the sorted edges, and weigh the greedy matching on the way."""
        cdef int position, edge, u, v, pairs = 0
        cdef int64_t weight
        cdef double total = 0
        cdef char* taken = <char*>self.taken_block.reserve(self.vertex_count + 1)
        for u in range(self.vertex_count + 1):
            taken[u] = False
            if spent(&self.meter, 1):
                yield
        for position in range(self.edge_count):
            edge = (<int*>self.order_block.data)[position]
            u, v = self.ends[2 * edge], self.ends[2 * edge + 1]
            weight = self.scaled(self.given[edge])
            self.weights[place(self.sites, self.heads, u, v)] = weight
            self.weights[place(self.sites, self.heads, v, u)] = weight
            if not taken[u] and not taken[v]:
                taken[u] = taken[v] = True
                total += weight
                pairs += 1
            if spent(&self.meter, 1):
                yield
        if pairs:
            self.typical = total / pairs


cdef inline int place(Site* sites, int* heads, int tail, int head) noexcept:
    cdef int slot = sites[tail].stop
    heads[slot] = head
    sites[tail].stop = slot + 1
    return slot
