cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.matching cimport Matching


@cython.final
cdef class Combined:
    cdef Graph graph
    cdef Matching matching
    cdef int64_t work, changes

    cdef int add(self, int u, int v, double weight) except -1
    cdef void remove(self, int u, int v) noexcept
    cdef void rematch(self, int first, int second) noexcept
    cdef int blocking_arc(self, int vertex) noexcept
