cimport cython
from libc.float cimport DBL_EPSILON


cdef extern from *:
    """
    #define MARGIN 0x1p-45
    """
    const double MARGIN  # far above the relative error of an `ExactSum.value`

cdef enum:
    # All doubles span 2,100 bits, and a compressed part holds 48 of them or more.
    MOST_PARTS = 48


cdef inline double rounding_error(double a, double b, double total) noexcept:
    """What `total`, the rounded a + b, lacks. The result is exact (Knuth's two-sum)."""
    cdef double from_b = total - a
    return (a - (total - from_b)) + (b - from_b)


cdef inline double subtract_up(double a, double b) noexcept:
    """For a ≥ b ≥ 0, a − b with any rounding upwards. For a < b, something negative."""
    cdef double difference = a - b
    return difference * (1 + DBL_EPSILON) if a - difference > b else difference


@cython.final
cdef class ExactSum:
    cdef double value  # the sum, to within a few units in its last place
    cdef int count  # of the parts; 0 while `value` is exact
    cdef double parts[2 * MOST_PARTS + 2]

    cdef inline void add(self, double term) noexcept:
        cdef double total = self.value + term
        if not self.count and rounding_error(self.value, term, total) == 0:
            self.value = total
        else:
            self.add_in_parts(term)

    cdef inline void replace(self, double old, double new) noexcept:
        cdef double change = new - old
        if rounding_error(new, -old, change) == 0:
            self.add(change)
        else:
            self.add_in_parts(-old)
            self.add_in_parts(new)

    cdef void add_in_parts(self, double term) noexcept
    cdef void grow(self, double term) noexcept
    cdef bint exceeds(self, ExactSum other) except -1
    cdef void clear(self) noexcept
    cdef object exact(self)
