cimport cython

from matchcheck_impl.containers.memory cimport Block


cdef struct Suspect:
    double slack  # that it, or a vertex near it, may hold
    int vertex


@cython.final
cdef class Suspects:
    cdef Block block
    cdef Suspect* heap
    cdef int count, most

    cdef int push(self, int vertex, double slack) except -1
    cdef Suspect pop(self) noexcept
