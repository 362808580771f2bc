"""The heavy edges around the chief suspects, copied into an excerpt.

Scales of weight separate, as in Section 4 of the paper: where k vertices have edges far heavier
than ε·w(M)/k, all their lighter edges can be covered by a price that is lost in the total. So the
region is solved alone, and a vertex's price is then raised to a floor that covers the edges left
out. The prices are a proof whatever the region; a poor choice only makes the proof a weak one.
"""

cimport cython
from libc.math cimport INFINITY, sqrt
from libc.stdint cimport int64_t

from matchcheck_impl.containers.exact_sum cimport MARGIN
from matchcheck_impl.containers.graph cimport Run
from matchcheck_impl.containers.leaves cimport precedes
from matchcheck_impl.containers.matching cimport Mate, Matching
from matchcheck_impl.lazy.duals cimport Duals, Price
from matchcheck_impl.lazy.excerpt cimport Excerpt
from matchcheck_impl.lazy.suspects cimport Suspect, Suspects
from matchcheck_impl.static.meter cimport Meter

# Suspicion fades along an edge, so that the region grows evenly around the suspects.
cdef double FADING = 63 / 64.0


@cython.final
cdef class Region:
    def __cinit__(self, Excerpt excerpt, Matching matching):
        self.excerpt, self.graph, self.matching = excerpt, excerpt.graph, matching
        self.suspects, self.block = Suspects(), excerpt.problem.new_block()

    cdef bint gather(self, Duals duals, double least, int size, int64_t most_work) except -1:
        """Read the arcs of weight `least` or more at up to `size` suspects. False if cut short."""
        cdef Meter* meter = &self.excerpt.problem.meter
        cdef int64_t limit = meter.work + most_work
        # A clique of heavy edges needs as many arcs read as it has vertices; a hub needs few.
        cdef int u, reach = 8 + 2 * <int>sqrt(size)
        cdef bint whole = True
        cdef Suspect suspect
        self.excerpt.problem.clear()
        while self.suspects.count and self.suspects.heap[0].slack >= least:
            if not size or meter.work >= limit:
                return False
            suspect = self.suspects.pop()
            meter.work += 1
            u = self.excerpt.local[suspect.vertex] or self.admit(duals, suspect.vertex)
            if not self.residents[u].suspicion:
                self.residents[u].suspicion = suspect.slack
                whole &= self.read_arcs(u, duals, least, reach)
                size -= 1
        return whole

    cdef int admit(self, Duals duals, int vertex) except -1:
        """A vertex comes with its matched edge, so that the solver knows what it would give up."""
        cdef Mate mate = self.matching.mates[vertex]
        cdef int u = self.excerpt.add_vertex(vertex)
        cdef Price* price = duals.at(vertex)
        cdef double floor = price.value
        if price.odd_set:
            floor = (floor + duals.odd_sets.sets[price.odd_set].nested_price) * (1 + MARGIN)
        self.residents = <Resident*>self.block.reserve((u + 1) * sizeof(Resident))
        self.residents[u] = Resident(0, floor, INFINITY, 0)
        if mate.vertex and not self.excerpt.local[mate.vertex]:
            self.excerpt.problem.add_edge(u, self.admit(duals, mate.vertex), mate.weight)
        return u

    cdef int read_arcs(self, int u, Duals duals, double least, int reach) except -1:
        """False if `reach` was too short."""
        cdef int v, head, vertex = self.excerpt.vertices[u]
        cdef double weight
        cdef Run run = self.graph.first_run(vertex)
        self.residents[u].floor = 0
        while self.graph.has_arc(&run):
            head, weight = self.graph.head(run.start), self.graph.weight(run.start)
            if weight < least or not reach:
                self.residents[u].floor = max(weight, 0)
                return weight < least
            run.start += 1
            reach -= 1
            self.excerpt.problem.meter.work += 1
            self.residents[u].last_weight, self.residents[u].last_head = weight, head
            v = self.excerpt.local[head] or self.admit(duals, head)
            if not self.residents[v].suspicion:
                self.suspects.push(head, min(weight, self.residents[u].suspicion) * FADING)
            if head != self.matching.mates[vertex].vertex and precedes(
                self.residents[v].last_weight, self.residents[v].last_head, weight, vertex
            ):
                self.excerpt.problem.add_edge(u, v, weight)
        return True

    cdef int renew_suspicion(self, Duals duals, double least, bint solved) except -1:
        """If the region was enough, its vertices stay suspects only for the slack left at them."""
        cdef int u, vertex
        cdef double slack
        cdef Mate mate
        cdef Price* price
        for u in range(1, self.excerpt.problem.vertex_count + 1):
            vertex = self.excerpt.vertices[u]
            mate, price = self.matching.mates[vertex], duals.at(vertex)
            slack = price.value
            if mate.vertex:
                slack += duals.at(mate.vertex).value - mate.weight
                slack += duals.odd_sets.shared_price(price.odd_set, duals.at(mate.vertex).odd_set)
            # Edges that were left out may hold slack of their own scale, in the matching too.
            if self.residents[u].suspicion:
                slack = max(slack, self.residents[u].floor)
            if not solved:
                slack = max(slack, self.residents[u].suspicion)
            if slack >= least:
                self.suspects.push(vertex, slack)
        return 0
