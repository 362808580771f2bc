cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.matching cimport Matching


@cython.final
cdef class Combined:
    cdef Graph graph
    cdef Matching matching
    cdef int reserved
    cdef int64_t work

    cdef int reserve(self, int vertex_top) except -1
    cdef int add(self, int u, int v, double weight) except -1
    cdef int remove(self, int u, int v) except -1
    cdef int rematch(self, int first, int second) except -1
    cdef int blocking_arc(self, int vertex) noexcept
