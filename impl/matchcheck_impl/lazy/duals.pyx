"""Prices that cover every edge at all times, so that their total bounds the optimum.

They start as the last solve's certificate. Every subtraction rounds up, and the total is exact.
"""

cimport cython
from libc.math cimport fma
from libc.string cimport memset

from matchcheck_impl.containers.exact_sum cimport ExactSum, subtract_up
from matchcheck_impl.containers.graph cimport arc_after, head_of, weight_of
from matchcheck_impl.containers.matching cimport Matching, Mate
from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.static.odd_sets cimport OddSets

cdef enum:
    REACH = 16  # the most arcs that lowering one price reads


@cython.final
cdef class Duals:
    def __cinit__(self, Matching matching):
        self.graph, self.matching = matching.graph, matching
        self.block, self.total, self.odd_sets = Block(), ExactSum(), OddSets(1)

    cdef int reserve(self, int vertex_top) except -1:
        self.prices = <Price*>self.block.reserve((vertex_top + 1) * sizeof(Price))
        return 0

    cdef int reset(self, OddSets odd_sets) except -1:
        """Start again from zero prices. The caller counts each of the sets."""
        self.epoch += 1
        if self.epoch == 0:
            memset(self.prices, 0, self.block.used)
        self.odd_sets = odd_sets
        self.total.clear()
        return 0

    cdef int count_set(self, int odd_set) except -1:
        cdef double price = self.odd_sets.own_price(odd_set) * self.odd_sets.unit
        cdef double pairs = self.odd_sets.sets[odd_set].size // 2
        cdef double product = price * pairs
        self.total.add(product)
        return self.total.add(fma(price, pairs, -product))

    cdef Price* at(self, int vertex) noexcept:
        cdef Price* price = &self.prices[vertex]
        if price.epoch != self.epoch:
            price[0] = Price(0, 0, self.epoch)
        return price

    cdef int set_price(self, int vertex, double value) except -1:
        cdef Price* price = self.at(vertex)
        if price.value != value:
            if price.value:
                self.total.add(-price.value)
            self.total.add(value)
            price.value = value
        return 0

    cdef double needed(self, int vertex, int other, double weight) noexcept:
        """The price at which `vertex` covers its edge to `other`."""
        cdef Price* far = self.at(other)
        cdef double rest = subtract_up(weight, far.value)
        cdef double shared
        if far.odd_set and rest > 0:
            shared = self.odd_sets.shared_price(self.at(vertex).odd_set, far.odd_set)
            rest = subtract_up(rest, shared * self.odd_sets.unit)
        return rest

    cdef int cover(self, int edge) except -1:
        """Raise a price by what the edge is not covered for. Returns that vertex's mate, or 0.

        A matched end is preferred, because its mate's price can often fall by as much. Of two
        that are alike, the busier is the likelier to cover later edges too.
        """
        cdef int u = self.graph.edges[edge].end[0], v = self.graph.edges[edge].end[1]
        cdef Mate* mates = self.matching.mates
        if (mates[u].vertex == 0) != (mates[v].vertex == 0):
            if mates[v].vertex:
                u, v = v, u
        elif self.graph.vertices[u].degree < self.graph.vertices[v].degree:
            u, v = v, u
        cdef double needed = self.needed(u, v, weight_of(self.graph.weights, edge))
        if needed <= self.at(u).value:
            return 0
        self.set_price(u, needed)
        return mates[u].vertex

    cdef int lower(self, int vertex) except -1:
        """Lower a price as far as the vertex's first few arcs show to be safe."""
        cdef double weight, needed = 0, price = self.at(vertex).value
        cdef int arc = self.graph.vertices[vertex].first, reach = REACH
        while arc and needed < price:
            weight = weight_of(self.graph.weights, arc >> 1)
            if weight <= needed or not reach:
                needed = max(needed, weight)  # no later arc is heavier
                break
            needed = max(needed, self.needed(vertex, head_of(self.graph.edges, arc), weight))
            arc = arc_after(self.graph.edges, arc)
            reach -= 1
        self.work += REACH - reach
        if needed < price:
            self.set_price(vertex, needed)
        return 0
