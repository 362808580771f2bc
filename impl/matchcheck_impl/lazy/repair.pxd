from libc.stdint cimport int64_t

from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.matching cimport Matching


cdef class Repair:
    cdef Graph graph
    cdef Matching matching
    cdef int64_t work

    cdef int reserve(self, int vertex_top) except -1
    cdef int offer(self, int edge) except -1
    cdef int refill(self, int vertex) except -1
