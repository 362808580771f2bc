"""Short augmentations near an update, in constant time.

The guarantee never rests on them: they only put the next rebuild off. This base class makes none,
as the `paper` schedule asks.
"""

from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.matching cimport Matching


cdef class Repair:
    def __cinit__(self, Graph graph, Matching matching):
        self.graph, self.matching = graph, matching

    cdef int reserve(self, int vertex_top) except -1:
        return 0

    cdef int offer(self, int edge) except -1:
        """Match a new edge if that gains."""
        return 0

    cdef int refill(self, int vertex) except -1:
        """Find a mate for a vertex that has lost its own."""
        return 0
