cimport cython

from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.static.problem cimport Problem

cdef enum:
    UNLABELLED, OUTER, INNER, DISSOLVED  # the last two read no arcs


cdef struct Member:
    int mate
    int link  # where the alternating path goes on after the matched edge into this vertex
    int root, next  # its tree, whose members are a list from the root
    int up  # union-find over a blossom; a leader holds minus the size
    int base  # of the blossom that it leads
    char label, queued, climbed


@cython.final
cdef class Edmonds:
    cdef Problem problem
    cdef Block member_block, queue_block
    cdef Member* members
    cdef int* queue  # a ring
    cdef int front, waiting
    cdef int vertex, slot  # the arc to read next
    cdef int dissolved  # the first of a list, linked by `next`
    cdef bint finished

    cdef void unlabel(self, int vertex) noexcept
    cdef void enqueue(self, int vertex) noexcept
    cdef void attach(self, int inner, int outer) noexcept
    cdef int grow(self) noexcept
    cdef int step_up(self, int base) noexcept
    cdef void absorb(self, int vertex, int base) noexcept


cdef inline int leader_of(Member* members, int vertex) noexcept:
    while members[vertex].up > 0:
        vertex = members[vertex].up
    return vertex
