"""Decides when to rebuild, and how much of a rebuild one update pays for.

`paper` counts updates. `certified` repairs locally and rebuilds only when its prices no longer
prove the ratio; a rebuild leaves so much slack that this is no more often, up to a constant.
"""

cimport cython
from libc.math cimport floor, log2
from libc.stdint cimport INT64_MAX, int64_t

from matchcheck_impl.algorithm cimport Algorithm
from matchcheck_impl.containers.exact_sum cimport MARGIN
from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.matching cimport Matching
from matchcheck_impl.lazy.rebuilder cimport Rebuilder
from matchcheck_impl.lazy.repair cimport Repair
from matchcheck_impl.static.meter cimport Meter

import math

from matchcheck_impl.lazy.size_repair import SizeRepair
from matchcheck_impl.lazy.weight_repair import WeightRepair

cdef enum:
    SHORTEST_ROUND = 2  # a round with fewer updates to run in runs whole
    LEAST_BUDGET = 64
    SOLVER_CONSTANT = 6  # hidden in the O of its bound, with room to spare


@cython.final
cdef class Matcher(Algorithm):
    def __cinit__(self, constants, bint weighted, bint certified, bint worst_case, double heaviest):
        """`heaviest` is the declared maximum weight, or 0."""
        self.certified, self.worst_case, self.declared_heaviest = certified, worst_case, heaviest
        # Comparisons of rounded sums lean towards rebuilding.
        self.safe_ratio = (1 + float(constants.inner_eps)) * (1 - 4 * MARGIN)
        self.window_top, self.window_bottom = constants.window.as_integer_ratio()
        self.window_share = constants.window
        cdef double static_eps = float(constants.static_eps) * (1 - 1e-9)
        self.pace, self.work_per_item = 2 * (4 - log2(static_eps)), 8
        self.most_per_edge = SOLVER_CONSTANT / static_eps * (-log2(static_eps) if weighted else 1)
        self.graph = Graph(weighted, weighted)
        self.graph.table.doubles = not worst_case
        self.matching = Matching(self.graph)
        self.rebuilder = Rebuilder(self.graph, self.matching, static_eps, worst_case)
        repair = Repair if not certified else WeightRepair if weighted else SizeRepair
        self.repair = repair(self.graph, self.matching)
        self.open_window()

    cdef int insert(self, int u, int v, double weight) except -1:
        if max(u, v) > self.reserved:
            self.reserved = max(u, v) + 15
            self.matching.reserve(self.reserved)
            self.rebuilder.reserve(self.reserved)
            self.repair.reserve(self.reserved)
        cdef int edge = self.graph.add(u, v, weight)
        self.rebuilder.inserted(edge)
        if not self.rebuilder.switching:
            self.repair.offer(edge)
        return self.after_update()

    cdef int delete(self, int edge) except -1:
        cdef int u = self.graph.edges[edge].end[0], v = self.graph.edges[edge].end[1]
        cdef bint was_matched = self.matching.mates[u].edge == edge
        if was_matched:
            self.matching.free(u)
        self.graph.remove(edge)
        self.rebuilder.duals.lower(u)
        self.rebuilder.duals.lower(v)
        if was_matched and not self.rebuilder.switching:
            self.repair.refill(u)
            self.repair.refill(v)
        return self.after_update()

    cdef object upper_bound(self):
        total = self.rebuilder.duals.total.exact()
        if self.graph.weights != NULL:
            return total
        return min(math.floor(total), <object>(self.graph.vertex_count // 2))

    cdef int64_t work(self) noexcept:
        cdef int64_t work = self.updates + self.repair.work + self.rebuilder.meter.work
        work += self.rebuilder.duals.work
        if self.worst_case:
            work += self.rebuilder.next_duals.work
        return work + (0 if self.graph.order is None else self.graph.order.work)

    cdef int64_t rebuilds(self) noexcept:
        return self.round_count

    cdef double heaviest(self) noexcept:
        """The paper's N."""
        return max(self.declared_heaviest, self.rebuilder.heaviest)

    cdef double bound(self) noexcept:
        """`upper_bound`, quickly and no lower."""
        cdef double total = self.rebuilder.duals.total.value * (1 + MARGIN)
        if self.graph.weights != NULL:
            return total
        return min(floor(total), <double>(self.graph.vertex_count // 2))

    cdef bint is_unproven(self) noexcept:
        return self.bound() > self.safe_ratio * self.matching.weight.value

    cdef bint cover_is_stale(self) noexcept:
        """Without rebuilds the cover could outgrow the optimum, and the core with it."""
        cdef int eighth = self.rebuilder.cover.count // 8
        return eighth > self.matching.size + 1 and self.elapsed >= eighth

    cdef int open_window(self) except -1:
        self.elapsed = 0
        if self.worst_case or not self.certified:
            self.base_weight = self.matching.weight.exact()
            self.size_window()
        return 0

    cdef int size_window(self) except -1:
        """The constant's share of w(M)/N updates, exactly: rounded up, or down for a round."""
        self.base_heaviest = self.heaviest()
        heaviest_top, heaviest_bottom = (self.base_heaviest or 1.0).as_integer_ratio()
        weight_top, weight_bottom = self.base_weight.as_integer_ratio()
        top = self.window_top * weight_top * heaviest_bottom
        bottom = self.window_bottom * weight_bottom * heaviest_top
        self.allowance = top // bottom if self.worst_case else max(-(-top // bottom), 1)
        return 0

    cdef int after_update(self) except -1:
        self.updates += 1
        self.elapsed += 1
        if self.worst_case:
            if self.in_round:
                self.continue_round()
            if not self.in_round:
                self.consider_round()
        elif self.certified:
            if self.is_unproven() or self.cover_is_stale():
                self.rebuild()
        else:
            if self.heaviest() > self.base_heaviest:
                self.size_window()
            if self.elapsed >= self.allowance:
                self.rebuild()
        return 0

    cdef int continue_round(self) except -1:
        """Give the round its share of work.

        Its true cost is unknown. A guess from the last round is spread over half of the
        allowance. Past it the share grows with the overrun, up to the rate that the solver's
        bound needs. The last update does whatever is left.
        """
        if self.heaviest() > self.base_heaviest:
            self.size_window()
        if self.elapsed > self.allowance or self.certified and self.is_unproven():
            # An edge far heavier than all before: the round is too late, and it misses that edge.
            self.run_round(INT64_MAX)
            return self.rebuild()
        cdef double guess = self.cover_work + self.work_per_item * self.core_size
        cdef double overrun = max(self.rebuilder.meter.work - self.work_before - guess, 0.0)
        cdef double haste = min(self.pace * overrun, self.most_per_edge * self.core_edges)
        cdef double share = LEAST_BUDGET + (2 * guess + haste) / self.allowance
        self.run_round(<int64_t>share if self.elapsed < self.allowance else INT64_MAX)
        # Under `paper`, a round that is done early still lasts its allowance.
        if self.steps is None and (self.certified or self.elapsed == self.allowance):
            self.in_round = False
        return 0

    cdef int consider_round(self) except -1:
        cdef double weight = self.matching.weight.value
        cdef double at_stake = self.window_share * weight + 3 * self.heaviest()
        if self.certified:
            if self.is_unproven():
                return self.rebuild()
            if not self.cover_is_stale():
                if self.bound() <= self.safe_ratio * (weight - at_stake):
                    return 0
                if self.window_share * weight * (1 + MARGIN) < SHORTEST_ROUND * self.heaviest():
                    return 0
        self.open_window()
        if self.allowance < SHORTEST_ROUND:
            return self.rebuild()
        self.in_round = True
        return self.begin_round()

    cdef int begin_round(self) except -1:
        cdef int64_t cover = self.rebuilder.cover.count
        # Most of a stale cover has no edges, and is only read and dropped.
        self.cover_work = 2 * cover
        cover = min(cover, <int64_t>self.graph.vertex_count)
        self.core_edges = min(<int64_t>self.graph.table.count, 2 * cover * cover)
        self.core_size = 1 + cover + self.core_edges
        self.work_before = self.rebuilder.meter.work
        self.steps = self.rebuilder.begin()
        return 0

    cdef int run_round(self, int64_t budget) except -1:
        cdef Meter* meter = self.rebuilder.meter
        meter.limit = meter.work + min(budget, INT64_MAX - meter.work)
        if self.steps is not None and next(self.steps, True):
            self.steps = None
            self.round_count += 1
            self.work_per_item = meter.work - self.work_before - self.cover_work
            self.work_per_item /= self.core_size
        return 0

    cdef int rebuild(self) except -1:
        self.in_round = False
        self.begin_round()
        self.run_round(INT64_MAX)
        return self.open_window()
