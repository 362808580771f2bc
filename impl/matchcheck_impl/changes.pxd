cimport cython

from matchcheck_impl.containers.matching cimport Matching, Observer
from matchcheck_impl.containers.names cimport Names


@cython.final
cdef class ChangeLog(Observer):
    cdef Names names
    cdef dict reported
    cdef set touched
    cdef bint lost_track

    cdef int touch(self, int vertex) except -1
    cdef dict report(self, Matching matching)
