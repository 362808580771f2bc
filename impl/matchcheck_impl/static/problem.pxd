cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.static.meter cimport Meter


cdef extern from *:
    """
    #define TOP ((int64_t)1 << 50)
    """
    # No scaled weight is above this, so prices are exact as doubles too.
    const int64_t TOP


cdef struct Site:
    int stop  # the degree; once indexed, the slot after the vertex's last
    int mate  # to start from where there are no weights, and in the end the solver's
    double floor  # the least price that covers its edges outside the problem


@cython.final
cdef class Problem:
    cdef Meter meter
    cdef list blocks
    cdef Block site_block, end_block, given_block, head_block, weight_block, order_block
    cdef Block class_block, taken_block
    cdef bint weighted
    cdef int vertex_count, edge_count
    cdef double heaviest
    cdef Site* sites
    cdef int* ends
    cdef double* given

    cdef int* heads
    cdef int64_t* weights  # NULL where all are TOP
    cdef double unit  # what a scaled weight of 1 stands for
    cdef double typical  # the mean scaled weight in a greedy matching

    cdef Block new_block(self)
    cdef int clear(self) except -1
    cdef int add_vertex(self) except -1
    cdef int add_edge(self, int u, int v, double weight) except -1
    cdef int64_t scaled(self, double weight) noexcept
    cdef int weight_class(self, double weight) noexcept


cdef inline int64_t weight_in(int64_t* weights, int slot) noexcept:
    return weights[slot] if weights != NULL else TOP


cdef inline int64_t later_at_most(int64_t weight) noexcept:
    """A bound on the weights in a vertex's later slots."""
    return weight + (weight >> 4) + 1
