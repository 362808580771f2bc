"""A running sum of doubles that loses nothing.

A plain double would forget every light edge while a far heavier one is present. The sum is kept as
doubles whose bits do not overlap (Shewchuk's expansions); for integers that is one double.
"""

cimport cython
from libc.math cimport fabs

from matchcheck_impl.containers.memory cimport Block

from fractions import Fraction


@cython.final
cdef class ExactSum:
    def __cinit__(self):
        self.block = Block()

    cdef int add(self, double term) except -1:
        cdef int index, kept = 0
        cdef double total, error, rest = 0
        if self.count == self.room:
            self.parts = <double*>self.block.reserve((self.room + 1) * sizeof(double))
            self.room += 1
        for index in range(self.count):
            total = term + self.parts[index]
            error = rounding_error(term, self.parts[index], total)
            if error != 0:
                self.parts[kept] = error
                rest += error
                kept += 1
            term = total
        self.parts[kept] = term
        self.count = kept + (term != 0)
        self.value = rest + term
        return 0

    cdef bint exceeds(self, ExactSum other) except -1:
        cdef double difference = self.value - other.value
        if fabs(difference) > MARGIN * fabs(self.value) or max(self.count, other.count) <= 1:
            return difference > 0
        cdef ExactSum rest = ExactSum()
        cdef int index
        for index in range(self.count):
            rest.add(self.parts[index])
        for index in range(other.count):
            rest.add(-other.parts[index])
        return rest.count and rest.parts[rest.count - 1] > 0

    cdef void clear(self) noexcept:
        self.count = 0
        self.value = 0

    cdef object exact(self):
        """The sum as an int, or else as a Fraction."""
        cdef int index
        total = 0
        for index in range(self.count):
            part = <object>self.parts[index]
            total += int(part) if part.is_integer() else Fraction(part)
        return total
