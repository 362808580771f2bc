"""A running sum of doubles that loses nothing.

A plain double would forget every light edge while a far heavier one is present. The sum is kept as
doubles whose bits do not overlap (Shewchuk's expansions); for integers that is one double.
"""

cimport cython
from libc.math cimport fabs

from fractions import Fraction


@cython.final
cdef class ExactSum:
    cdef void add_in_parts(self, double term) noexcept:
        cdef double leading[MOST_PARTS]
        cdef int count = 0
        self.grow(term)
        if self.count > MOST_PARTS:
            while self.value:
                leading[count] = self.value
                self.grow(-self.value)
                count += 1
            while count:
                count -= 1
                self.grow(leading[count])

    cdef void grow(self, double term) noexcept:
        """Add a term, at the price of one more part at most."""
        cdef int index, kept = 0
        cdef double total, error, rest = 0
        if not self.count:
            self.parts[0], self.count = self.value, 1
        for index in range(self.count):
            total = term + self.parts[index]
            error = rounding_error(term, self.parts[index], total)
            if error != 0:
                self.parts[kept] = error
                rest += error
                kept += 1
            term = total
        self.parts[kept] = term
        self.count = kept + (term != 0) if kept else 0
        self.value = rest + term

    cdef bint exceeds(self, ExactSum other) except -1:
        cdef double difference = self.value - other.value
        if fabs(difference) > MARGIN * fabs(self.value) or not (self.count or other.count):
            return difference > 0
        cdef ExactSum rest = ExactSum()
        cdef int index
        rest.value = 0 if self.count else self.value
        rest.add(0 if other.count else -other.value)
        for index in range(self.count):
            rest.add(self.parts[index])
        for index in range(other.count):
            rest.add(-other.parts[index])
        return rest.value > 0

    cdef void clear(self) noexcept:
        self.count = 0
        self.value = 0

    cdef object exact(self):
        """The sum as an int, or else as a Fraction."""
        cdef double parts[MOST_PARTS]  # a copy, as another thread may run meanwhile
        cdef int index, count = max(self.count, 1)
        for index in range(count):
            parts[index] = self.parts[index] if self.count else self.value
        total = 0
        for index in range(count):
            part = <object>parts[index]
            total += int(part) if part.is_integer() else Fraction(part)
        return total
