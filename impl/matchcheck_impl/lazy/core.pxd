cimport cython

from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.matching cimport Matching
from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.lazy.excerpt cimport Excerpt
from matchcheck_impl.static.problem cimport Problem


@cython.final
cdef class Core:
    cdef Graph graph
    cdef Matching matching
    cdef Excerpt excerpt
    cdef Problem problem
    cdef Block reader_block
    cdef int* readers  # for each of the problem's vertices, the last that took an edge to it
    cdef int cover_size  # the cover is the problem's first vertices

    # Of the vertex being read.
    cdef int outside  # edges taken so far to vertices off the cover
    cdef int next_head  # with the weight, the key of the leaf to read next
    cdef double next_weight

    cdef int add_vertex(self, int vertex) except -1
    cdef int add_edge(self, int u, int v, double weight) except -1
    cdef int read_run(self, int u, bint crowded) except -1
