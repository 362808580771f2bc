"""Repair without weights: augmenting paths of up to five edges.

Most vertices have no free neighbour, and reading their arcs to learn so is what repair costs. So
each has a flag, raised when a neighbour is left free and lowered when a search finds none.
"""

cimport cython

from matchcheck_impl.containers.graph cimport Edge, arc_after, head_of
from matchcheck_impl.containers.matching cimport Mate
from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.lazy.repair cimport Repair

cdef enum:
    REACH = 8  # the most arcs read at one vertex in search of a longer path
    FREE_REACH = 32  # and in search of a free neighbour for a vertex that has just lost its mate


@cython.final
cdef class SizeRepair(Repair):
    cdef Block block
    cdef char* hopeful

    def __cinit__(self):
        self.block = Block()

    cdef int reserve(self, int vertex_top) except -1:
        self.hopeful = <char*>self.block.reserve(vertex_top + 1)
        return 0

    cdef int offer(self, int edge) except -1:
        cdef Mate* mates = self.matching.mates
        cdef int u = self.graph.edges[edge].end[0], v = self.graph.edges[edge].end[1]
        if not self.augment_through(edge, u, v):
            self.hopeful[u] |= not mates[v].vertex
            self.hopeful[v] |= not mates[u].vertex
        return 0

    cdef int refill(self, int vertex) except -1:
        cdef Edge* edges = self.graph.edges
        cdef Mate* mates = self.matching.mates
        cdef int arc, reach = FREE_REACH
        if mates[vertex].vertex:
            return 0
        if self.hopeful[vertex]:
            arc = self.spare_arc(vertex, 0, 0, 0, FREE_REACH)
            if arc:
                return self.matching.take(arc >> 1)
        arc = self.graph.vertices[vertex].first
        while arc and reach:
            if self.augment_through(arc >> 1, vertex, head_of(edges, arc)):
                break
            self.hopeful[head_of(edges, arc)] = True
            arc = arc_after(edges, arc)
            reach -= 1
        return 0

    cdef bint augment_through(self, int edge, int u, int v) except -1:
        """Match the edge if the mates that it displaces can have free neighbours instead."""
        cdef int first = self.matching.mates[u].vertex, second = self.matching.mates[v].vertex
        cdef int first_arc = 0, second_arc = 0
        self.work += 1
        if first and not self.hopeful[first] or second and not self.hopeful[second]:
            return False
        if first:
            first_arc = self.spare_arc(first, u, v, 0, REACH)
            if not first_arc:
                return False
        if second:
            second_arc = self.spare_arc(second, u, v, head_of(self.graph.edges, first_arc), REACH)
            if not second_arc:
                return False
        self.matching.take(edge)
        if first:
            self.matching.take(first_arc >> 1)
        if second:
            self.matching.take(second_arc >> 1)
        return True

    cdef int spare_arc(self, int vertex, int u, int v, int taken, int reach) noexcept:
        """An arc to a free vertex other than those three."""
        cdef Edge* edges = self.graph.edges
        cdef int head, arc = self.graph.vertices[vertex].first
        cdef bint hopeful = False
        while arc and reach:
            self.work += 1
            head = head_of(edges, arc)
            if not self.matching.mates[head].vertex:
                if head not in (u, v, taken):
                    return arc
                hopeful = True
            arc = arc_after(edges, arc)
            reach -= 1
        self.hopeful[vertex] = hopeful
        return 0
