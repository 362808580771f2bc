cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.containers.memory cimport Block


# Holds a vertex's arcs from its own key up to that of the next leaf.
cdef struct Leaf:
    double weight
    int head
    int child[2]
    int height
    int start, count  # its slots
    int previous, next


@cython.final
cdef class Leaves:
    cdef Block block
    cdef Leaf* at
    cdef int top, spare
    cdef int64_t work

    cdef int reserve(self, int more) except -1
    cdef int create(self, double weight, int head, int start, int count) noexcept
    cdef int locate(self, int root, double weight, int head) noexcept
    cdef int link(self, int root, int leaf, int previous) noexcept
    cdef int unlink(self, int root, int leaf) noexcept
    cdef int attach(self, int node, int leaf) noexcept
    cdef int detach(self, int node, int leaf) noexcept
    cdef int balance(self, int node) noexcept
    cdef int rotate(self, int node, int side) noexcept


cdef inline bint precedes(double weight, int head, double other_weight, int other_head) noexcept:
    """The order of a vertex's arcs: the heaviest first, and of equals the highest head."""
    return (weight > other_weight) | ((weight == other_weight) & (head > other_head))
