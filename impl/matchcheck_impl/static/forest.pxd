cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.static.blossoms cimport Blossoms, Link


@cython.final
cdef class Forest(Blossoms):
    cdef Block labelled_block
    cdef int* labelled
    cdef int labelled_count
    cdef int task
    cdef bint augmented  # in the last tree

    cdef int64_t delta
    cdef int64_t lift  # every vertex's price is this much above the stored one
    cdef int64_t level  # the stored price of the free vertices
    cdef int64_t retired  # arcs of this weight or more are out of use
    cdef int64_t headroom  # 2 × shift can reach this before any edge or blossom changes its state

    cdef Link link
    cdef int shrinking, stem, climbing, following, stem_mark
    cdef int settling
    cdef int64_t shift, moved_by

    cdef int reserve(self) except -1
    cdef bint plant(self, int root) noexcept
    cdef void settle(self, int64_t shift) noexcept
    cdef bint advance(self) noexcept
    cdef void label(self, int node, int mark) noexcept
    cdef void make_outer(self, int node) noexcept
    cdef void schedule(self, int node) noexcept
    cdef int search_step(self, int64_t fuel) noexcept
    cdef int scan(self, int64_t fuel) noexcept
    cdef void note_slack(self, int vertex, int head, int64_t slack) noexcept
    cdef bint follow(self, int vertex, int slot) noexcept
    cdef void begin_flip(self, int vertex, int slot) noexcept
    cdef void shrink_step(self) noexcept
    cdef void flip_step(self) noexcept
    cdef void settle_step(self) noexcept
