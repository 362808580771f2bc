cimport cython

from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.matching cimport Matching
from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.lazy.journal cimport Journal
from matchcheck_impl.static.problem cimport Problem


@cython.final
cdef class Core:
    cdef Graph graph
    cdef Matching matching
    cdef Journal journal
    cdef Problem problem
    cdef Block local_block, vertex_block
    cdef int* local  # a graph vertex's number in the problem
    cdef int* vertices  # and back
    cdef int cover_size  # the cover is the problem's first vertices
    cdef int outside  # edges taken so far from the vertex being read to vertices off the cover
    cdef int unread  # edge records, counting down

    cdef int reserve(self, int vertex_top) except -1
    cdef int add_vertex(self, int vertex) except -1
    cdef int add_edge(self, int u, int v, int edge) except -1
    cdef int read_records(self) except -1
    cdef int read_arcs(self, int u, bint crowded) except -1
    cdef int surviving_edge(self, int u, int v) noexcept
