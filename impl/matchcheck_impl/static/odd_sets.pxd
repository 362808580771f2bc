cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.containers.memory cimport Block


cdef struct OddSet:
    int parent, size
    int64_t nested_price  # its own price and those of the sets around it


@cython.final
cdef class OddSets:
    cdef Block block
    cdef OddSet* sets
    cdef int count
    cdef double unit

    cdef int add(self, int parent, int size, int64_t price) except -1
    cdef int64_t own_price(self, int odd_set) noexcept
    cdef int64_t shared_price(self, int first, int second) noexcept
    cdef list with_members(self, dict innermost)
