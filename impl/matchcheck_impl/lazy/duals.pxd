cimport cython
from libc.stdint cimport int64_t, uint32_t

from matchcheck_impl.containers.exact_sum cimport ExactSum
from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.matching cimport Matching
from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.static.odd_sets cimport OddSets


cdef struct Price:
    double value
    int odd_set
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

    cdef int reserve(self, int vertex_top) except -1
    cdef int reset(self, OddSets odd_sets) except -1
    cdef int count_set(self, int odd_set) except -1
    cdef Price* at(self, int vertex) noexcept
    cdef int set_price(self, int vertex, double value) except -1
    cdef double needed(self, int vertex, int other, double weight) noexcept
    cdef int cover(self, int edge) except -1
    cdef int lower(self, int vertex) except -1
