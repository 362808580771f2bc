"""One round: the core, a static solve, and from it a new matching, cover and prices.

The cover and the prices in use stay valid throughout. Their successors are built beside them and
take over in one step.
"""

cimport cython

from matchcheck_impl.containers.graph cimport Graph, weight_of
from matchcheck_impl.containers.matching cimport Matching
from matchcheck_impl.lazy.core cimport Core
from matchcheck_impl.lazy.cover cimport Cover
from matchcheck_impl.lazy.duals cimport Duals
from matchcheck_impl.lazy.journal cimport Journal
from matchcheck_impl.lazy.switch cimport Switch
from matchcheck_impl.static.certificate cimport Certificate
from matchcheck_impl.static.meter cimport spent
from matchcheck_impl.static.solver cimport Solver


@cython.final
cdef class Rebuilder:
    def __cinit__(self, Graph graph, Matching matching, double static_eps, bint can_pause):
        self.graph = graph
        self.journal = Journal()
        self.core = Core(graph, matching, self.journal)
        self.meter = &self.core.problem.meter
        self.solver = Solver(self.core.problem, static_eps)
        self.switch = Switch(self.core)
        self.cover, self.next_cover = Cover(), Cover()
        self.duals = Duals(matching)
        self.next_duals = Duals(matching) if can_pause else self.duals
        self.reserve(0)

    cdef int reserve(self, int vertex_top) except -1:
        self.core.reserve(vertex_top)
        self.cover.reserve(vertex_top)
        self.next_cover.reserve(vertex_top)
        self.duals.reserve(vertex_top)
        return self.next_duals.reserve(vertex_top)

    cdef int inserted(self, int edge) except -1:
        cdef double weight = weight_of(self.graph.weights, edge)
        cdef int relieved
        if weight > 0:
            self.heaviest = max(self.heaviest, weight)
            self.cover.cover(self.graph.edges[edge].end[0], self.graph.edges[edge].end[1])
            relieved = self.duals.cover(edge)
            if relieved:
                self.duals.lower(relieved)
            if self.journaling:
                self.journal.add(edge)
        return 0

    cdef object begin(self):
        """A round on the graph as it is now, as a generator that yields when the meter runs out."""
        self.journaling = True
        return self.steps()

    def steps(self):
        yield from self.core.extract(self.cover)
        yield from self.solver.solve()
        yield from self.read_solution()
        self.switching = True
        yield from self.switch.run()
        self.switching = False
        yield from self.catch_up_and_take_over()
        while self.next_cover.pop():
            if spent(self.meter, 1):
                yield
        yield from self.core.forget()
        yield from self.core.problem.release()

    def read_solution(self):
        """The solver's matching is maximal on the core, so its ends cover the graph (Lemma A.2)."""
        cdef Certificate certificate = self.solver.certificate
        cdef int u, vertex, odd_set
        self.next_duals.reset(certificate.odd_sets)
        for odd_set in range(1, certificate.odd_sets.count + 1):
            self.next_duals.count_set(odd_set)
            if spent(self.meter, 1):
                yield
        for u in range(1, self.core.problem.vertex_count + 1):
            vertex = self.core.vertices[u]
            if self.core.problem.sites[u].mate:
                self.next_cover.add(vertex)
            self.next_duals.at(vertex).odd_set = certificate.set_of[u]
            self.next_duals.set_price(vertex, certificate.prices[u] * self.core.problem.unit)
            if spent(self.meter, 1):
                yield

    def catch_up_and_take_over(self):
        cdef double weight, heaviest = self.core.problem.heaviest
        cdef int edge = self.journal.pop()
        cdef int* end
        while edge:
            end, weight = self.graph.edges[edge].end, weight_of(self.graph.weights, edge)
            if end[0] and weight > 0:
                heaviest = max(heaviest, weight)
                self.next_cover.cover(end[0], end[1])
                self.next_duals.cover(edge)
            if spent(self.meter, 1):
                yield
            edge = self.journal.pop()
        self.cover, self.next_cover = self.next_cover, self.cover
        self.duals, self.next_duals = self.next_duals, self.duals
        self.heaviest, self.journaling = heaviest, False
