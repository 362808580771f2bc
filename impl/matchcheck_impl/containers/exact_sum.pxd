cimport cython
from libc.math cimport INFINITY, nextafter

from matchcheck_impl.containers.memory cimport Block


cdef extern from *:
    """
    #define MARGIN 0x1p-45
    """
    const double MARGIN  # far above the relative error of an `ExactSum.value`


@cython.final
cdef class ExactSum:
    cdef Block block
    cdef double* parts
    cdef int count, room
    cdef double value  # the sum, to within a few units in its last place

    cdef int add(self, double term) except -1
    cdef bint exceeds(self, ExactSum other) except -1
    cdef void clear(self) noexcept
    cdef object exact(self)


cdef inline double rounding_error(double a, double b, double total) noexcept:
    """What `total`, the rounded a + b, lacks. The result is exact (Knuth's two-sum)."""
    cdef double from_b = total - a
    return (a - (total - from_b)) + (b - from_b)


cdef inline double subtract_up(double a, double b) noexcept:
    """a − b, rounded towards infinity."""
    cdef double difference = a - b
    return nextafter(difference, INFINITY) if rounding_error(a, -b, difference) > 0 else difference
