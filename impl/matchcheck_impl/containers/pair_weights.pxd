cimport cython

from matchcheck_impl.containers.table cimport Entry, Table


cdef struct Pair:
    Entry entry
    int low, high
    double weight


@cython.final
cdef class PairWeights:
    cdef Table table

    cdef int record(self, int u, int v) noexcept
    cdef bint find(self, int u, int v, double* weight) noexcept
    cdef int add(self, int u, int v, double weight) except -1
    cdef void remove(self, int u, int v) noexcept
