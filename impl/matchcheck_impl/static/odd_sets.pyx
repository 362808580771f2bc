"""The priced odd sets of a certificate. They nest, and set 0 stands for the whole graph."""

cimport cython
from libc.limits cimport INT_MAX
from libc.stdint cimport int64_t

from matchcheck_impl.containers.memory cimport Block


@cython.final
cdef class OddSets:
    def __cinit__(self, double unit):
        self.unit = unit
        self.block = Block()
        self.sets = <OddSet*>self.block.reserve(sizeof(OddSet))
        self.sets[0].size = INT_MAX

    cdef int add(self, int parent, int size, int64_t price) except -1:
        self.sets = <OddSet*>self.block.reserve((self.count + 2) * sizeof(OddSet))
        self.count += 1
        self.sets[self.count] = OddSet(parent, size, self.sets[parent].nested_price + price)
        return self.count

    cdef int64_t own_price(self, int odd_set) noexcept:
        return self.sets[odd_set].nested_price - self.sets[self.sets[odd_set].parent].nested_price

    cdef int64_t shared_price(self, int first, int second) noexcept:
        """The price of all sets around both. O(1/ε), as no larger sets are kept."""
        while first and second and first != second:
            if self.sets[first].size < self.sets[second].size:
                first = self.sets[first].parent
            else:
                second = self.sets[second].parent
        return self.sets[first].nested_price if first == second else 0

    cdef list with_members(self, dict innermost):
        """Each set as (members, price), given every member's innermost set."""
        cdef int odd_set
        members = [[] for _ in range(self.count + 1)]
        for name, odd_set in innermost.items():
            while odd_set:
                members[odd_set].append(name)
                odd_set = self.sets[odd_set].parent
        return [(members[odd_set], self.own_price(odd_set)) for odd_set in range(1, self.count + 1)]
