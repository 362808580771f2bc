"""The priced sets of a certificate. They nest, and set 0 stands for the whole graph.

A set is odd when it is made. Its price counts ⌊size/2⌋ times, which stays a bound as members leave.
The prices of nested sets come from one solve, so their sums are exact.
"""

cimport cython

from matchcheck_impl.containers.memory cimport Block


@cython.final
cdef class OddSets:
    def __cinit__(self):
        self.block = Block()
        self.sets = <OddSet*>self.block.reserve(sizeof(OddSet))

    cdef int add(self, int parent, int size, double price) except -1:
        cdef int new = self.spare
        if new:
            self.spare = self.sets[new].parent
        else:
            self.sets = <OddSet*>self.block.reserve((self.top + 2) * sizeof(OddSet))
            new = self.top = self.top + 1
        cdef OddSet* around = &self.sets[parent]
        self.sets[new] = OddSet(parent, around.depth + 1, size, price, around.nested_price + price)
        return new

    cdef int shrink(self, int odd_set) noexcept:
        """Count one member less. Returns the set around it."""
        cdef int parent = self.sets[odd_set].parent
        self.sets[odd_set].size -= 1
        if not self.sets[odd_set].size:
            self.sets[odd_set].parent, self.spare = self.spare, odd_set
        return parent

    cdef double shared_price(self, int first, int second) noexcept:
        """The price of all sets around both. O(1/ε), as no larger sets are kept."""
        while first and second and first != second:
            if self.sets[first].depth > self.sets[second].depth:
                first = self.sets[first].parent
            else:
                second = self.sets[second].parent
        return self.sets[first].nested_price if first == second else 0

    cdef list with_members(self, dict innermost):
        """Each set as (members, price), given every member's innermost set."""
        cdef int odd_set
        members = {}
        for name, odd_set in innermost.items():
            while odd_set:
                members.setdefault(odd_set, []).append(name)
                odd_set = self.sets[odd_set].parent
        return [(members[odd_set], self.sets[odd_set].price) for odd_set in sorted(members)]
