cimport cython

from matchcheck_impl.containers.memory cimport Block


cdef struct OddSet:
    int parent, depth, size
    double price
    double nested_price  # its own price and those of the sets around it


@cython.final
cdef class OddSets:
    cdef Block block
    cdef OddSet* sets
    cdef int top, spare

    cdef int add(self, int parent, int size, double price) except -1
    cdef int shrink(self, int odd_set) noexcept
    cdef double shared_price(self, int first, int second) noexcept
    cdef list with_members(self, dict innermost)
