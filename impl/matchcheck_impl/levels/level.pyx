"""One level of one copy: a lazy matcher on vertex ids of its own, so its size follows its edges."""

cimport cython

from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.matching cimport Mate
from matchcheck_impl.containers.names cimport Names
from matchcheck_impl.containers.watch cimport Report, Watch
from matchcheck_impl.lazy.matcher cimport Matcher
from matchcheck_impl.levels.combined cimport Combined


@cython.final
cdef class Level:
    def __cinit__(self, Matcher matcher, Graph whole, Combined combined):
        self.matcher, self.whole, self.combined = matcher, whole, combined
        self.names = Names()
        self.watch = matcher.matching.watch = Watch()

    cdef int insert(self, int u, int v, double weight) except -1:
        u = self.names.find_number(u) or self.names.add_number(u)
        v = self.names.find_number(v) or self.names.add_number(v)
        self.matcher.reserve(u, v)
        if self.matcher.reserved > self.watch.vertex_top:
            self.watch.reserve(self.matcher.reserved)
        if self.matcher.insert(u, v, weight):
            self.matcher.settle()
        return self.relay()

    cdef int delete(self, int u, int v, double weight) except -1:
        u, v = self.names.find_number(u), self.names.find_number(v)
        if self.matcher.delete(u, v, weight):
            self.matcher.settle()
        self.relay()
        if not self.matcher.graph.vertices[u].degree:
            self.names.release(u)
        if not self.matcher.graph.vertices[v].degree:
            self.names.release(v)
        return 0

    cdef int relay(self) except -1:
        """Pass the matching's net changes on to the copy, the lost pairs first."""
        cdef Mate* mates = self.matcher.matching.mates
        cdef Report* reports = self.watch.reports
        cdef int index, vertex, u, v
        cdef double weight
        for index in range(self.watch.count):
            vertex = self.watch.touched[index]
            if vertex < reports[vertex].mate != mates[vertex].vertex:
                u, v = self.names.number(vertex), self.names.number(reports[vertex].mate)
                self.combined.remove(u, v)
        for index in range(self.watch.count):
            vertex = self.watch.touched[index]
            if vertex < mates[vertex].vertex != reports[vertex].mate:
                u, v = self.names.number(vertex), self.names.number(mates[vertex].vertex)
                self.whole.find(u, v, &weight)
                self.combined.add(u, v, weight)
            reports[vertex] = Report(mates[vertex].vertex, False)
        self.watch.count = 0
        return 0
