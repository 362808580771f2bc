cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.algorithm cimport Algorithm
from matchcheck_impl.lazy.rebuilder cimport Rebuilder
from matchcheck_impl.lazy.repair cimport Repair


@cython.final
cdef class Matcher(Algorithm):
    cdef Rebuilder rebuilder
    cdef Repair repair
    cdef bint certified, worst_case
    cdef double safe_ratio, window_share, pace, most_per_edge, declared_heaviest
    cdef object window_top, window_bottom
    cdef int reserved
    cdef int64_t updates, round_count

    # The window since the last rebuild or, in the worst-case mode, the round under way.
    cdef bint in_round
    cdef object steps  # that the round has left to take, or None
    cdef object base_weight
    cdef double base_heaviest
    cdef int64_t elapsed, allowance, work_before, cover_work, core_edges, core_size
    cdef double work_per_item  # for each vertex and edge of the last core

    cdef double heaviest(self) noexcept
    cdef double bound(self) noexcept
    cdef bint is_unproven(self) noexcept
    cdef bint cover_is_stale(self) noexcept
    cdef int open_window(self) except -1
    cdef int size_window(self) except -1
    cdef int after_update(self) except -1
    cdef int continue_round(self) except -1
    cdef int consider_round(self) except -1
    cdef int begin_round(self) except -1
    cdef int run_round(self, int64_t budget) except -1
    cdef int rebuild(self) except -1
