cimport cython

from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.names cimport Names
from matchcheck_impl.containers.watch cimport Watch
from matchcheck_impl.lazy.matcher cimport Matcher
from matchcheck_impl.levels.combined cimport Combined


@cython.final
cdef class Level:
    cdef Graph whole
    cdef Combined combined
    cdef Names names
    cdef Matcher matcher
    cdef Watch watch

    cdef int insert(self, int u, int v, double weight) except -1
    cdef int delete(self, int u, int v, double weight) except -1
    cdef int relay(self) except -1
