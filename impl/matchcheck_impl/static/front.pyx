"""The static solver on Python data."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t

from matchcheck_impl.containers.names cimport Names
from matchcheck_impl.static.certificate cimport Certificate
from matchcheck_impl.static.problem cimport Problem
from matchcheck_impl.static.solver cimport Solver
from matchcheck_impl.weights cimport as_weight

from fractions import Fraction

from matchcheck_impl.static.solution import Solution

cdef enum:
    WORK_BETWEEN_SIGNALS = 1 << 22


cdef class StaticGraph:
    """A graph to solve once. `adjacency[u][v]` is an edge's weight, or holds it under `key`."""

    cdef Names names
    cdef Problem problem
    cdef Solver solver

    def __cinit__(self, adjacency, bint weighted, key=None):
        cdef int u, v
        cdef double weight = 1
        self.names, self.problem = Names(), Problem(weighted)
        self.names.table.doubles = True
        for name, edges in adjacency.items():
            u = self.names.add(name)
            self.problem.add_vertex()
            # Each edge is taken from its later end, when the other already has an id.
            for other, data in edges.items():
                v = self.names.find(other)
                if 0 < v < u:
                    if weighted:
                        weight = as_weight(data if key is None else data.get(key, 1))
                    if weight > 0:
                        self.problem.add_edge(u, v, weight)

    def start_from(self, mates, adjacency):
        """Begin an unweighted solve with the pairs of `mates` that are a matching of the graph."""
        cdef int u, v
        if not self.problem.weighted:
            for name, other in mates.items():
                u, v = self.names.find(name), self.names.find(other)
                if 0 < v < u and other in adjacency[name]:
                    if not self.problem.sites[u].mate and not self.problem.sites[v].mate:
                        self.problem.sites[u].mate, self.problem.sites[v].mate = v, u

    def solve(self, double eps, bint shortcut=True):
        """Find a matching within 1+ε. ε = 0, for unweighted graphs only, is exact."""
        if not (1e-6 <= eps <= 1 or eps == 0 and shortcut and not self.problem.weighted):
            raise ValueError("eps must be between 1e-06 and 1")
        if self.solver is not None:
            raise RuntimeError("this graph has been solved")
        self.solver = Solver(self.problem, eps * (1 - 1e-9), shortcut)
        self.problem.meter.limit = WORK_BETWEEN_SIGNALS
        for _ in self.solver.solve():
            PyErr_CheckSignals()
            self.problem.meter.limit += WORK_BETWEEN_SIGNALS

    def pairs(self):
        cdef int u, v
        self.check_solved()
        pairs = []
        for u in range(1, self.problem.vertex_count + 1):
            v = self.problem.sites[u].mate
            if u < v:
                pairs.append((self.names.name(u), self.names.name(v)))
        return pairs

    def solution(self):
        cdef int vertex
        cdef int64_t price
        pairs = self.pairs()
        cdef Certificate certificate = self.solver.certificate
        prices, innermost = {}, {}
        for vertex in range(1, self.problem.vertex_count + 1):
            price = certificate.prices[vertex]
            if price:
                prices[self.names.name(vertex)] = price
            if certificate.set_of[vertex]:
                innermost[self.names.name(vertex)] = certificate.set_of[vertex]
        odd_sets = certificate.odd_sets.with_members(innermost)
        unit = Fraction(self.problem.unit)
        return Solution(pairs, prices, odd_sets, unit, self.problem.meter.work)

    cdef int check_solved(self) except -1:
        if self.solver is None or self.solver.certificate.odd_sets is None:
            raise RuntimeError("this graph has not been solved")
        return 0
