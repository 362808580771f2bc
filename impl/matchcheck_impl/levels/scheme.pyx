"""The (3+ε) scheme and the gap scheme, which differ only in their buckets and level matchers.

With k copies, copy c puts bucket b on level ⌊(b − c)/k⌋. In the (3+ε) scheme the buckets are the
powers of α^(1/k), and a level keeps a matching of many edges. In the gap scheme they are the powers
of k, copy c leaves out the buckets b ≡ c, and a level keeps a matching of much weight.
"""

cimport cython
from libc.math cimport exp, expm1, fabs, floor, log, log1p, rint
from libc.stdint cimport int64_t

from matchcheck_impl.algorithm cimport Algorithm
from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.matching cimport Matching
from matchcheck_impl.lazy.matcher cimport Matcher
from matchcheck_impl.levels.combined cimport Combined
from matchcheck_impl.levels.level cimport Level

from fractions import Fraction

from matchcheck_impl.levels.logarithm import floor_log

# Far above the relative error of the logarithms, powers and sums taken here.
cdef double LEEWAY = 1e-10


@cython.final
cdef class Copy:
    def __cinit__(self):
        self.combined = Combined()
        self.levels = {}


@cython.final
cdef class Scheme(Algorithm):
    def __cinit__(self, constants, bint gaps, bint certified, bint worst_case):
        self.constants, self.gaps = constants, gaps
        self.certified, self.worst_case = certified, worst_case
        self.copies = [Copy() for _ in range(constants.copies)]
        self.base = Fraction(constants.copies) if gaps else constants.alpha
        self.steps = 1 if gaps else constants.copies
        self.log_step = log1p(self.base - 1) / self.steps
        self.graph = Graph(True, False)
        self.matching = (<Copy>self.copies[0]).combined.matching

    cdef int insert(self, int u, int v, double weight) except -1:
        cdef Copy copy
        if max(u, v) > self.graph.vertex_top:
            for copy in self.copies:
                copy.combined.reserve(max(u, v))
        self.graph.add(u, v, weight)
        return self.update(u, v, weight, True)

    cdef int delete(self, int edge) except -1:
        cdef int* end = self.graph.edges[edge].end
        self.update(end[0], end[1], self.graph.weights[edge], False)
        self.graph.remove(edge)
        return 0

    cdef int64_t bucket(self, double weight) except? -1:
        cdef double estimate = log(weight) / self.log_step
        if fabs(estimate - rint(estimate)) > LEEWAY * (1 + fabs(estimate)):
            return <int64_t>floor(estimate)
        return floor_log(weight, self.base, self.steps)

    @cython.cdivision(False)
    cdef int update(self, int u, int v, double weight, bint inserting) except -1:
        self.work_done += 1
        if weight <= 0:
            return 0
        cdef int64_t index, count = len(self.copies), bucket = self.bucket(weight)
        cdef Copy copy
        cdef Level level
        for index in range(count):
            if self.gaps and (bucket - index) % count == 0:
                continue
            copy = self.copies[index]
            number = <object>((bucket - index) // count)
            level = copy.levels.get(number)
            if level is None:
                matcher = Matcher(self.constants, self.gaps, self.certified, self.worst_case, 0)
                level = copy.levels[number] = Level(matcher, self.graph, copy.combined)
            self.work_done -= level.matcher.work() + copy.combined.work
            self.rebuilds_done -= level.matcher.round_count
            if inserting:
                level.insert(u, v, weight)
            else:
                level.delete(u, v)
            self.work_done += level.matcher.work() + copy.combined.work
            self.rebuilds_done += level.matcher.round_count
            if not level.matcher.graph.table.count:
                del copy.levels[number]
        return self.choose_copy()

    cdef int choose_copy(self) except -1:
        """Change to the heaviest copy when the present one falls below the mean.

        The paper's averaging arguments hold for any copy at or above the mean, and always taking
        the heaviest would swap the whole answer back and forth between near ties.
        """
        cdef Matching heaviest = self.matching
        cdef Copy copy
        cdef double total = 0
        for copy in self.copies:
            total += copy.combined.matching.weight.value
            if copy.combined.matching.weight.exceeds(heaviest.weight):
                heaviest = copy.combined.matching
        if heaviest is not self.matching:
            if self.matching.weight.value * len(self.copies) < total * (1 + LEEWAY):
                heaviest.observer, self.matching.observer = self.matching.observer, None
                self.matching = heaviest
                if heaviest.observer is not None:
                    heaviest.observer.replaced()
        return 0

    cdef object upper_bound(self):
        """The levels' bounds, summed over all copies, count each edge a known number of times."""
        cdef int64_t index, number, count = len(self.copies)
        cdef double total = 0, rounded
        cdef Level level
        for index in range(count):
            for number, level in (<Copy>self.copies[index]).levels.items():
                rounded = 1 if self.gaps else exp(self.log_step * (number * count + index))
                total += rounded * level.matcher.bound()
        if self.gaps:
            total /= count - 1
        else:
            total *= expm1(self.log_step) / <double>(1 - 1 / self.base)
        return Fraction(total * (1 + LEEWAY))

    cdef int64_t work(self) noexcept:
        return self.work_done

    cdef int64_t rebuilds(self) noexcept:
        return self.rebuilds_done
