# Counted work. A long task is a generator that yields whenever its meter runs out; one unit is
# about one arc read or one vertex written.

from libc.stdint cimport int64_t


cdef struct Meter:
    int64_t work, limit


cdef inline bint spent(Meter* meter, int64_t work) noexcept:
    meter.work += work
    return meter.work >= meter.limit
