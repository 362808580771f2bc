cimport cython

from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.lazy.core cimport Core
from matchcheck_impl.lazy.cover cimport Cover
from matchcheck_impl.lazy.duals cimport Duals
from matchcheck_impl.lazy.journal cimport Journal
from matchcheck_impl.lazy.switch cimport Switch
from matchcheck_impl.static.meter cimport Meter
from matchcheck_impl.static.solver cimport Solver


@cython.final
cdef class Rebuilder:
    cdef Graph graph
    cdef Journal journal
    cdef Core core
    cdef Solver solver
    cdef Switch switch
    cdef Meter* meter
    cdef Cover cover, next_cover
    cdef Duals duals, next_duals
    cdef double heaviest  # no edge present is heavier
    cdef bint journaling, switching

    cdef int reserve(self, int vertex_top) except -1
    cdef int inserted(self, int edge) except -1
    cdef object begin(self)
