cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.static.forest cimport Forest
from matchcheck_impl.static.odd_sets cimport OddSets
from matchcheck_impl.static.problem cimport Problem


@cython.final
cdef class Certificate:
    cdef Problem problem
    cdef Forest forest
    cdef Block set_block, price_block
    cdef int* set_of  # each vertex's innermost odd set
    cdef int64_t* prices
    cdef OddSets odd_sets
    cdef double set_total
    cdef double gap  # the bound is at most 1 + gap times the matching's weight

    cdef int begin(self) except -1
    cdef int place(self, int node, int around, int64_t spread, double largest) except -1
    cdef int64_t unpaid(self, int u, int slot) noexcept
