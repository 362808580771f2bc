"""The `paper` schedule, which counts updates."""

cimport cython
from libc.stdint cimport INT64_MAX, int64_t

from matchcheck_impl.lazy.matcher cimport Matcher
from matchcheck_impl.lazy.round cimport SHORTEST_ROUND


@cython.final
cdef class PaperMatcher(Matcher):
    cdef bint worst_case, in_round
    cdef object window, base_weight
    cdef double base_heaviest
    cdef int64_t allowance  # of updates, for the window or the round

    def __cinit__(self, constants, bint weighted, bint worst_case, double heaviest):
        self.worst_case, self.window = worst_case, constants.window.as_integer_ratio()
        self.restless = True
        self.open_window()

    cdef int open_window(self) except -1:
        self.elapsed, self.in_round = 0, False
        self.base_weight = self.matching.weight.exact()
        return self.size_window()

    cdef int size_window(self) except -1:
        """The constant's share of w(M)/N updates, exactly: rounded up, or down for a round."""
        self.base_heaviest = max(self.declared_heaviest, self.rebuilder.heaviest)
        heaviest_top, heaviest_bottom = (self.base_heaviest or 1.0).as_integer_ratio()
        weight_top, weight_bottom = self.base_weight.as_integer_ratio()
        top = self.window[0] * weight_top * heaviest_bottom
        bottom = self.window[1] * weight_bottom * heaviest_top
        self.allowance = top // bottom if self.worst_case else max(-(-top // bottom), 1)
        return 0

    cdef int follow_schedule(self) except -1:
        if self.rebuilder.heaviest > self.base_heaviest:
            self.size_window()
        if not self.worst_case:
            return self.rebuild() if self.elapsed >= self.allowance else 0
        if self.in_round and self.elapsed > self.allowance:
            # An edge far heavier than all before: the round is too late, and it misses that edge.
            self.run_round(INT64_MAX)
            self.rebuild()
        elif self.in_round:
            self.advance_round(self.elapsed / <double>self.allowance)
            # A round that is done early still lasts its allowance.
            if self.elapsed < self.allowance:
                return 0
        self.open_window()
        if self.allowance < SHORTEST_ROUND:
            return self.rebuild()
        self.in_round = True
        return self.begin_round()
