"""One level of one copy: a lazy matcher on vertex ids of its own, so its size follows its edges."""

cimport cython

from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.matching cimport Observer
from matchcheck_impl.containers.names cimport Names
from matchcheck_impl.lazy.matcher cimport Matcher
from matchcheck_impl.levels.combined cimport Combined


@cython.final
cdef class Relay(Observer):
    """Passes a level matching's changes on to its copy."""

    def __cinit__(self, Graph whole, Names names, Combined combined):
        self.whole, self.names, self.combined = whole, names, combined

    cdef int matched(self, int u, int v) except -1:
        u, v = self.names.number(u), self.names.number(v)
        return self.combined.add(u, v, self.whole.weights[self.whole.find(u, v)])

    cdef int unmatched(self, int u, int v) except -1:
        return self.combined.remove(self.names.number(u), self.names.number(v))


@cython.final
cdef class Level:
    def __cinit__(self, Matcher matcher, Graph whole, Combined combined):
        self.names, self.matcher = Names(), matcher
        matcher.matching.observer = Relay(whole, self.names, combined)

    cdef int insert(self, int u, int v, double weight) except -1:
        u = self.names.find_number(u) or self.names.add_number(u)
        v = self.names.find_number(v) or self.names.add_number(v)
        return self.matcher.insert(u, v, weight)

    cdef int delete(self, int u, int v) except -1:
        u, v = self.names.find_number(u), self.names.find_number(v)
        self.matcher.delete(self.matcher.graph.find(u, v))
        if not self.matcher.graph.vertices[u].degree:
            self.names.release(u)
        if not self.matcher.graph.vertices[v].degree:
            self.names.release(v)
        return 0
