cimport cython
from libc.stdint cimport int64_t, uint32_t

from matchcheck_impl.containers.exact_sum cimport ExactSum, subtract_up
from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.matching cimport Matching
from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.static.odd_sets cimport OddSets

cdef enum:
    REACH = 32  # the most arcs that are read to set one price


cdef struct Price:
    double value
    int odd_set  # the innermost
    uint32_t epoch  # an entry from an earlier epoch reads as zero, so a reset is O(1)


@cython.final
cdef class Duals:
    cdef Graph graph
    cdef Matching matching
    cdef Block block
    cdef Price* prices
    cdef uint32_t epoch
    cdef OddSets odd_sets
    cdef ExactSum total
    cdef int64_t work

    cdef inline Price* at(self, int vertex) noexcept:
        cdef Price* price = &self.prices[vertex]
        if price.epoch != self.epoch:
            price[0] = Price(0, 0, self.epoch)
        return price

    cdef inline void set_price(self, int vertex, double value) noexcept:
        cdef Price* price = self.at(vertex)
        if price.value != value:
            self.total.replace(price.value, value)
            price.value = value

    cdef inline double needed(self, int odd_set, int other, double weight) noexcept:
        """The price at which a vertex in `odd_set` covers its edge to `other`."""
        cdef Price* far = self.at(other)
        cdef double rest = subtract_up(weight, far.value)
        if odd_set and far.odd_set and rest > 0:
            return subtract_up(rest, self.odd_sets.shared_price(odd_set, far.odd_set))
        return rest

    cdef int reserve(self, int vertex_top) except -1
    cdef void reset(self) noexcept
    cdef int add_set(self, int parent, int size, double price) except -1
    cdef void leave_sets(self, int vertex) noexcept
    cdef int cover(self, int u, int v, double weight) noexcept
    cdef void lower(self, int vertex) noexcept
