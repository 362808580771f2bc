"""Prices that cover every edge at all times, so that their total bounds the optimum.

Every subtraction rounds up, and the total is exact.
"""

cimport cython
from libc.math cimport fma
from libc.string cimport memset

from matchcheck_impl.containers.exact_sum cimport ExactSum
from matchcheck_impl.containers.graph cimport Graph, Run
from matchcheck_impl.containers.matching cimport Mate, Matching
from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.static.odd_sets cimport OddSets


@cython.final
cdef class Duals:
    def __cinit__(self, Graph graph, Matching matching):
        self.graph, self.matching = graph, matching
        self.block, self.total, self.odd_sets = Block(), ExactSum(), OddSets()

    cdef int reserve(self, int vertex_top) except -1:
        self.prices = <Price*>self.block.reserve((vertex_top + 1) * sizeof(Price))
        return 0

    cdef void reset(self) noexcept:
        """Start again from zero prices and no sets."""
        self.epoch += 1
        if self.epoch == 0:
            memset(self.prices, 0, self.block.used)
        self.odd_sets.top = self.odd_sets.spare = 0
        self.total.clear()

    cdef int add_set(self, int parent, int size, double price) except -1:
        """The caller points its members to it."""
        cdef int odd_set = self.odd_sets.add(parent, size, price)
        cdef double pairs = size // 2, product = price * pairs
        self.total.add(product)
        self.total.add(fma(price, pairs, -product))
        return odd_set

    cdef void leave_sets(self, int vertex) noexcept:
        """The caller sees to it that the vertex's edges stay covered."""
        cdef Price* price = self.at(vertex)
        while price.odd_set:
            if self.odd_sets.sets[price.odd_set].size % 2 == 0:
                self.total.add(-self.odd_sets.sets[price.odd_set].price)
            price.odd_set = self.odd_sets.shrink(price.odd_set)

    cdef int cover(self, int u, int v, double weight) noexcept:
        """Raise a price by what the edge is not covered for. Returns that vertex's mate, or 0.

        A matched end is preferred, because its mate's price can often fall by as much. Of two
        that are alike, the busier is the likelier to cover later edges too.
        """
        cdef Mate* mates = self.matching.mates
        if (mates[u].vertex == 0) != (mates[v].vertex == 0):
            if mates[v].vertex:
                u, v = v, u
        elif self.graph.vertices[u].degree < self.graph.vertices[v].degree:
            u, v = v, u
        cdef double needed = self.needed(self.at(u).odd_set, v, weight)
        if needed <= self.at(u).value:
            return 0
        self.set_price(u, needed)
        return mates[u].vertex

    cdef void lower(self, int vertex) noexcept:
        """Lower a price as far as the vertex's first arcs show to be safe."""
        cdef Price own = self.at(vertex)[0]
        cdef double weight, needed = 0
        cdef int reach = REACH
        cdef Mate* mate = &self.matching.mates[vertex]
        if mate.vertex and own.value:
            # Mostly the matched edge alone needs the whole price.
            needed = max(self.needed(own.odd_set, mate.vertex, mate.weight), 0)
        cdef Run run = self.graph.first_run(vertex)
        while needed < own.value and self.graph.has_arc(&run):
            weight = self.graph.weight(run.start)
            if weight <= needed or not reach:
                needed = max(needed, weight)  # no later arc is heavier
                break
            needed = max(needed, self.needed(own.odd_set, self.graph.head(run.start), weight))
            run.start += 1
            reach -= 1
        self.work += REACH - reach
        if needed < own.value:
            self.set_price(vertex, needed)
