cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.algorithm cimport Algorithm
from matchcheck_impl.levels.combined cimport Combined


@cython.final
cdef class Copy:
    cdef Combined combined
    cdef dict levels


@cython.final
cdef class Scheme(Algorithm):
    cdef object constants, base
    cdef bint gaps, certified, worst_case
    cdef list copies
    cdef int steps
    cdef double log_step
    cdef int64_t work_done, rebuilds_done

    cdef int64_t bucket(self, double weight) except? -1
    cdef int update(self, int u, int v, double weight, bint inserting) except -1
    cdef int choose_copy(self) except -1
