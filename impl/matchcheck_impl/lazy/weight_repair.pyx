"""Repair with weights: match an edge, and give the mates that it displaces free neighbours."""

cimport cython

from matchcheck_impl.containers.graph cimport Edge, arc_after, head_of
from matchcheck_impl.lazy.repair cimport Repair

cdef enum:
    REACH = 8  # the most arcs read at one vertex in search of a longer path
    FREE_REACH = 32  # and in search of a free neighbour for a vertex that has just lost its mate


# Matching `edge` displaces up to two mates, and each of those may take a spare edge.
cdef struct Move:
    double gain
    int edge
    int spare[2]


@cython.final
cdef class WeightRepair(Repair):
    cdef int offer(self, int edge) except -1:
        cdef Move best
        best.gain = 0
        self.improve(&best, edge)
        return self.make(&best)

    cdef int refill(self, int vertex) except -1:
        cdef Edge* edges = self.graph.edges
        cdef double* weights = self.graph.weights
        cdef int arc = self.graph.vertices[vertex].first, reach = FREE_REACH
        cdef Move best
        if self.matching.mates[vertex].vertex:
            return 0
        while arc and reach and self.matching.mates[head_of(edges, arc)].vertex:
            arc = arc_after(edges, arc)
            reach -= 1
        self.work += FREE_REACH - reach
        best.gain = 0
        if arc:
            self.improve(&best, arc >> 1)
        arc, reach = self.graph.vertices[vertex].first, REACH
        while arc and reach and weights[arc >> 1] > best.gain:
            self.improve(&best, arc >> 1)
            arc = arc_after(edges, arc)
            reach -= 1
        return self.make(&best)

    cdef int spare_arc(self, int vertex, int edge, int taken, double least) noexcept:
        """The first arc heavier than `least` to a free vertex that is not `taken` or on `edge`."""
        cdef Edge* edges = self.graph.edges
        cdef int* end = edges[edge].end
        cdef int head, arc = self.graph.vertices[vertex].first, reach = REACH
        while arc and reach and self.graph.weights[arc >> 1] > least:
            self.work += 1
            head = head_of(edges, arc)
            if not self.matching.mates[head].vertex and head not in (end[0], end[1], taken):
                return arc
            arc = arc_after(edges, arc)
            reach -= 1
        return 0

    cdef void improve(self, Move* best, int edge) noexcept:
        """Make `best` the move that matches this unmatched edge, if that gains more."""
        cdef double* weights = self.graph.weights
        cdef int* end = self.graph.edges[edge].end
        cdef int side, arc, taken = 0
        cdef int displaced[2]
        cdef double hope[2]
        cdef Move move
        move.edge, move.gain = edge, weights[edge]
        self.work += 1
        if move.gain <= 0:
            return
        for side in range(2):
            displaced[side] = self.matching.mates[end[side]].vertex
            move.spare[side], hope[side] = 0, 0
            if displaced[side]:
                move.gain -= self.matching.weight_at(end[side])
                hope[side] = weights[self.graph.vertices[displaced[side]].first >> 1]
        for side in range(2):
            hope[side] = 0
            if displaced[side]:
                arc = self.spare_arc(
                    displaced[side], edge, taken, max(best.gain - move.gain - hope[1], 0.0)
                )
                if arc:
                    move.spare[side], taken = arc >> 1, head_of(self.graph.edges, arc)
                    move.gain += weights[arc >> 1]
        if move.gain > best.gain:
            best[0] = move

    cdef int make(self, Move* move) except -1:
        cdef int side
        if move.gain > 0:
            self.matching.take(move.edge)
            for side in range(2):
                if move.spare[side]:
                    self.matching.take(move.spare[side])
        return 0
