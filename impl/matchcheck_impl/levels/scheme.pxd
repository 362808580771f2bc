cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.algorithm cimport Account, Algorithm
from matchcheck_impl.levels.combined cimport Combined
from matchcheck_impl.levels.level cimport Level


@cython.final
cdef class Copy:
    cdef Combined combined
    cdef dict levels


cdef struct Update:
    bint inserting
    int u, v
    double weight


@cython.final
cdef class Scheme(Algorithm):
    cdef object constants, base
    cdef bint gaps, certified, worst_case, suspended
    cdef list copies
    cdef int steps
    cdef double log_step
    cdef Update pending  # made in the graph, and not yet in the copies
    cdef Account total

    cdef int fill_copies(self) except -1
    cdef int64_t bucket(self, double weight) except? -1
    cdef int pass_on(self, Update update) except -1
    cdef void count(self, Level level, int sign) noexcept
    cdef int choose_copy(self) except -1
