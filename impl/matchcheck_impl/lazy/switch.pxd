cimport cython

from matchcheck_impl.containers.matching cimport Matching
from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.lazy.excerpt cimport Excerpt

# A pair of the solver's matching, in the direction of its alternating path.
cdef struct Step:
    int back, front


@cython.final
cdef class Switch:
    cdef Excerpt excerpt
    cdef Matching matching
    cdef Block block

    cdef int claim(self, int u) noexcept
    cdef int across(self, int u) noexcept
    cdef double weight_at(self, int u) noexcept
