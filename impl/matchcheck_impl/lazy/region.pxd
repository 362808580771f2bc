cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.matching cimport Matching
from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.lazy.duals cimport Duals
from matchcheck_impl.lazy.excerpt cimport Excerpt
from matchcheck_impl.lazy.suspects cimport Suspects


cdef struct Resident:
    double suspicion  # 0 unless its arcs were read
    double floor  # a price that covers the arcs that were not
    double last_weight  # of the last arc read
    int last_head


@cython.final
cdef class Region:
    cdef Graph graph
    cdef Matching matching
    cdef Excerpt excerpt
    cdef Suspects suspects
    cdef Block block
    cdef Resident* residents

    cdef bint gather(self, Duals duals, double least, int size, int64_t most_work) except -1
    cdef int admit(self, Duals duals, int vertex) except -1
    cdef int read_arcs(self, int u, Duals duals, double least, int reach) except -1
    cdef int renew_suspicion(self, Duals duals, double least, bint solved) except -1
