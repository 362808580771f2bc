from libc.stdint cimport int64_t

from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.matching cimport Matching


cdef class Algorithm:
    cdef Graph graph
    cdef Matching matching

    cdef int insert(self, int u, int v, double weight) except -1
    cdef int delete(self, int edge) except -1
    cdef object upper_bound(self)
    cdef int64_t work(self) noexcept
    cdef int64_t rebuilds(self) noexcept
