"""What `DynamicMatching` asks of an algorithm: clean updates on vertex ids.

`graph` holds every edge. `matching` is the answer; its edge ids may be those of another graph.
"""

from libc.stdint cimport int64_t


cdef class Algorithm:
    cdef int insert(self, int u, int v, double weight) except -1:
        raise NotImplementedError

    cdef int delete(self, int edge) except -1:
        raise NotImplementedError

    cdef object upper_bound(self):
        """An int or a Fraction that no matching exceeds."""
        raise NotImplementedError

    cdef int64_t work(self) noexcept:
        """The work counted so far."""
        return 0

    cdef int64_t rebuilds(self) noexcept:
        return 0
