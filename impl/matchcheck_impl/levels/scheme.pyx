"""The (3+ε) scheme and the gap scheme, which differ only in their buckets and level matchers.

With k copies, copy c puts bucket b on level ⌊(b − c)/k⌋. In the (3+ε) scheme the buckets are the
powers of α^(1/k), and a level keeps a matching of many edges. In the gap scheme they are the powers
of k, copy c leaves out the buckets b ≡ c, and a level keeps a matching of much weight.
"""

cimport cython
from libc.math cimport exp, expm1, fabs, floor, log, log1p, rint
from libc.stdint cimport int64_t

from matchcheck_impl.algorithm cimport Account, Algorithm
from matchcheck_impl.containers.graph cimport Graph, Run
from matchcheck_impl.containers.matching cimport Matching
from matchcheck_impl.lazy.matcher cimport Matcher
from matchcheck_impl.levels.combined cimport Combined
from matchcheck_impl.levels.level cimport Level

from fractions import Fraction

from matchcheck_impl.lazy.schedules import new_matcher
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
    def __cinit__(self, constants, bint gaps, bint certified, bint worst_case, Graph graph):
        """If the graph has edges, `suspend` comes next."""
        self.constants, self.gaps = constants, gaps
        self.certified, self.worst_case = certified, worst_case
        self.copies = [Copy() for _ in range(constants.copies)]
        self.base = Fraction(constants.copies) if gaps else constants.alpha
        self.steps = 1 if gaps else constants.copies
        self.log_step = log1p(self.base - 1) / self.steps
        self.graph, self.matching = graph, (<Copy>self.copies[0]).combined.matching

    cdef int reserve(self, int u, int v) except -1:
        return self.graph.reserve(u, v)

    cdef bint insert(self, int u, int v, double weight) noexcept:
        self.graph.add(u, v, weight)
        self.pending = Update(True, u, v, weight)
        return True

    cdef bint delete(self, int u, int v, double weight) noexcept:
        self.graph.remove(u, v, weight)
        self.pending = Update(False, u, v, weight)
        return True

    cdef int settle(self) except -1:
        self.fill_copies() if self.suspended else self.pass_on(self.pending)
        self.choose_copy()
        self.suspended = False
        return 0

    cdef void suspend(self) noexcept:
        self.suspended = True

    cdef int fill_copies(self) except -1:
        """Start them afresh from the graph."""
        cdef int u, v
        cdef Run run
        self.copies = [Copy() for _ in self.copies]
        self.matching = (<Copy>self.copies[0]).combined.matching
        for u in range(1, self.graph.vertex_top + 1):
            run = self.graph.first_run(u)
            while self.graph.has_arc(&run):
                v = self.graph.head(run.start)
                if u < v:
                    self.pass_on(Update(True, u, v, self.graph.weight(run.start)))
                run.start += 1
        return 0

    cdef int64_t bucket(self, double weight) except? -1:
        cdef double estimate = log(weight) / self.log_step
        if fabs(estimate - rint(estimate)) > LEEWAY * (1 + fabs(estimate)):
            return <int64_t>floor(estimate)
        return floor_log(weight, self.base, self.steps)

    @cython.cdivision(False)
    cdef int pass_on(self, Update update) except -1:
        self.total.work += 1
        if update.weight <= 0:
            return 0
        cdef int64_t index, count = len(self.copies), bucket = self.bucket(update.weight)
        cdef double weight = update.weight if self.gaps else 1
        cdef Matcher matcher
        cdef Copy copy
        cdef Level level
        for index in range(count):
            if self.gaps and (bucket - index) % count == 0:
                continue
            copy = self.copies[index]
            number = <object>((bucket - index) // count)
            level = copy.levels.get(number)
            if level is None:
                matcher = new_matcher(self.constants, self.gaps, self.certified, self.worst_case)
                matcher.receipts = self.receipts
                level = copy.levels[number] = Level(matcher, self.graph, copy.combined)
            self.count(level, -1)
            if update.inserting:
                level.insert(update.u, update.v, weight)
            else:
                level.delete(update.u, update.v, weight)
            self.count(level, 1)
            if not level.matcher.graph.edge_count:
                del copy.levels[number]
        return 0

    cdef void count(self, Level level, int sign) noexcept:
        cdef Account own = level.matcher.account()
        self.total.work += sign * (own.work + level.combined.work)
        self.total.rebuilds += sign * own.rebuilds
        self.total.rebuild_work += sign * own.rebuild_work
        self.total.overruns += sign * own.overruns
        self.total.relayed += sign * level.combined.changes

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
        if self.matching.weight.value * len(self.copies) < total * (1 + LEEWAY):
            self.matching = heaviest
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

    cdef Account account(self) noexcept:
        return self.total
