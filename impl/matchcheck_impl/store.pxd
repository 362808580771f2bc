from libc.stdint cimport int64_t

from matchcheck_impl.algorithm cimport Algorithm
from matchcheck_impl.containers.matching cimport Matching
from matchcheck_impl.containers.names cimport Names
from matchcheck_impl.containers.watch cimport Watch


# A vertex that has been looked up.
cdef struct End:
    int vertex  # 0 if it is not there
    int64_t key  # its hash, if it is not there


cdef class Store:
    cdef Algorithm algorithm
    cdef Names names
    cdef Watch watch  # None until `changes` is called
    cdef bint busy  # Python code may run, and the state must not be touched
    cdef bint owed  # the algorithm is not settled
    cdef object interruption  # to be raised when the update is whole
    cdef Matching restored  # the answer of a matcher that was loaded, until its first update
    cdef object restored_bound

    cdef inline int enter(self) except -1:
        """Before an update or a query of the answer."""
        return self.settle_debt() if self.busy or self.owed else 0

    cdef inline Matching answer(self):
        return self.algorithm.matching if self.restored is None else self.restored

    cdef inline int finish(self) except -1:
        return 0 if self.interruption is None else self.raise_interruption()

    cdef int settle_debt(self) except -1
    cdef int check_idle(self) except -1
    cdef int raise_interruption(self) except -1
    cdef int find(self, name) except -1
    cdef int look_up(self, u, v, End* ends) except -1
    cdef int put_new(self, u, v, End* ends, double weight) except -1
    cdef int put(self, int u, int v, double weight) except -1
    cdef bint remove(self, int u, int v) except -1
    cdef object forget(self, int vertex)
    cdef void settle(self) noexcept
