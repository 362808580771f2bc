from libc.stdint cimport int64_t

from matchcheck_impl.algorithm cimport Algorithm
from matchcheck_impl.changes cimport ChangeLog
from matchcheck_impl.containers.names cimport Names


cdef class Engine:
    cdef Algorithm algorithm
    cdef Names names
    cdef ChangeLog change_log
    cdef double max_weight
    cdef bint weighted, integral
    cdef object __weakref__

    cdef int check_declared(self, double weight) except -1
    cdef int put(self, int u, int v, double weight) except -1
    cdef int remove(self, int u, int v) except -1
    cdef int apply_one(self, int64_t operation, int64_t u, int64_t v, double weight) except -1
