cimport cython

from matchcheck_impl.algorithm cimport Algorithm
from matchcheck_impl.lazy.matcher cimport Matcher
from matchcheck_impl.levels.scheme cimport Scheme


@cython.final
cdef class FrontedScheme(Algorithm):
    cdef Matcher front  # None once the copies have taken over
    cdef Scheme scheme
    cdef Algorithm active

    cdef void start_copies(self) noexcept
