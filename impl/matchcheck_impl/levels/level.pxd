cimport cython

from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.matching cimport Observer
from matchcheck_impl.containers.names cimport Names
from matchcheck_impl.lazy.matcher cimport Matcher
from matchcheck_impl.levels.combined cimport Combined


@cython.final
cdef class Relay(Observer):
    cdef Graph whole
    cdef Names names
    cdef Combined combined


@cython.final
cdef class Level:
    cdef Names names
    cdef Matcher matcher

    cdef int insert(self, int u, int v, double weight) except -1
    cdef int delete(self, int u, int v) except -1
