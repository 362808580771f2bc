cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.containers.names cimport Names
from matchcheck_impl.lazy.matcher cimport Matcher

cdef enum:
    STRIDE = 3  # updates between two steps of one errand
    LEAD = 4 * STRIDE
    ERRANDS = 16  # a power of two above LEAD
    SCOUTED_VERTICES = 30000  # a smaller graph stays in the cache


cdef struct Errand:
    int64_t name[2]
    int vertex[2]
    bint deletion
    double weight


@cython.final
cdef class Scout:
    cdef Names names
    cdef Matcher matcher
    cdef Errand errands[ERRANDS]
    cdef size_t clock

    cdef void announce(self, bint deletion, int64_t u, int64_t v, double weight) noexcept
    cdef Errand* errand(self, int step) noexcept
    cdef void fetch_vertices(self, Errand* errand) noexcept
    cdef void fetch_arcs(self, Errand* errand) noexcept
    cdef void fetch_neighbours(self, Errand* errand) noexcept
    cdef void fetch_around(self, int vertex) noexcept
