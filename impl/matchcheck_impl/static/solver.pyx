"""A maximal matching within 1+ε of the optimum, with the prices that prove it.

The engine is the scaling algorithm of Duan and Pettie (Linear-Time Approximation for Maximum Weight
Matching, JACM 2014). With δ a fraction ε′ of the heaviest weight, a scale takes O(1/ε′) passes and
an edge is in use for O(log 1/ε′) scales: O(m/ε′ · log 1/ε′). Unit weights need one scale: O(m/ε′).
Beyond that come the union-find, and one visit to each free vertex in each of O(log n) scales.

The analysis asks for an ε′ several times below ε; real graphs need far less. So the solver starts
coarse and halves ε′ until the certificate proves 1+ε, which at most doubles the bound.

With unit weights it first lets Edmonds' search improve the given matching, for O(m/ε) work at most.
That mostly ends at the optimum, with a Tutte–Berge set.
"""

cimport cython
from libc.math cimport INFINITY, ceil, exp2, log2
from libc.stdint cimport INT64_MAX, int64_t

from matchcheck_impl.static.blossoms cimport Node, pair
from matchcheck_impl.static.certificate cimport Certificate
from matchcheck_impl.static.edmonds cimport Edmonds
from matchcheck_impl.static.forest cimport Forest
from matchcheck_impl.static.meter cimport spent
from matchcheck_impl.static.problem cimport TOP, Problem, later_at_most

cdef enum:
    # The analysis is met long before ε′ is this many times below ε.
    MOST_REFINEMENT = 1024


@cython.final
cdef class Solver:
    def __cinit__(self, Problem problem, double eps, bint shortcut=True):
        """ε = 0 solves unit weights exactly. Without `shortcut` they go straight to the engine."""
        self.problem, self.eps, self.shortcut = problem, eps, shortcut
        self.edmonds, self.forest = Edmonds(problem), Forest(problem)
        self.certificate = Certificate(problem, self.forest)
        self.free_block, self.root_block = problem.new_block(), problem.new_block()
        self.first_delta = TOP // 4
        while eps and self.first_delta > 4 * eps * TOP:
            self.first_delta //= 2

    cdef double most_work(self, double vertices, double edges) noexcept:
        """A bound on the work of `solve`, from the analysis.

        A pass reads each arc once and takes at most 12 steps for each vertex. In a scale the free
        vertices' price falls 1/2ε′ times, each time after at most one pass that augments; the last
        scale is twice as long. The certificate holds once ε′ is 7ε/16, or ε/32 with weights. The
        scales end at the mean weight in a greedy matching, which is at least 2/n of the heaviest.
        """
        cdef bint weighted = self.problem.weighted
        cdef double finest = ceil(log2((32 if weighted else 16 / 7.0) / self.eps))
        cdef double scales = 2 + log2(vertices + 1) if weighted else 1
        cdef double passes = (scales + 1) * (2 * exp2(finest) + 3 * finest) + 4 * finest + 4
        cdef double search = 0 if weighted else 2 / self.eps * (vertices + 2 * edges + 1)
        return search + passes * (12 * vertices + 2 * edges + 1)

    def solve(self):
        cdef Certificate certificate = self.certificate
        cdef Problem problem = self.problem
        cdef double largest_set = 8 / self.eps if self.eps else INFINITY
        cdef double one_pass = problem.vertex_count + 2.0 * problem.edge_count + 1
        yield from problem.index()
        self.effort = Effort(0, 0, 0, 0, 0, 0, 0)
        cdef int64_t indexed = problem.meter.work
        if self.shortcut and not problem.weighted:
            yield from self.edmonds.search(one_pass * largest_set / 4)
            self.effort.search_work = problem.meter.work - indexed
            if self.edmonds.finished:
                yield from certificate.read_barrier(self.edmonds, largest_set)
                yield from certificate.measure()
                if certificate.gap <= self.eps:
                    return
        while self.first_delta * <double>MOST_REFINEMENT > self.eps * TOP > 0:
            yield from self.search_by_scales()
            yield from self.match_greedily()
            yield from self.hand_over()
            yield from certificate.collect(largest_set)
            yield from certificate.cover_every_edge()
            yield from certificate.lower_prices()
            yield from certificate.measure()
            if certificate.gap <= self.eps:
                if certificate.gap < self.eps / 3 and self.first_delta < TOP // 4:
                    self.first_delta *= 2
                return
            self.first_delta //= 2
        raise AssertionError("the solver cannot certify its matching: a fault in matchcheck")

    def reset(self, int64_t price):
        """No blossoms and equal prices. With equal weights, any matching is a valid start."""
        cdef Problem problem = self.problem
        cdef Forest forest = self.forest
        cdef int vertex, mate
        forest.reserve()
        forest.lift = 0
        self.free = <int*>self.free_block.reserve(forest.n * sizeof(int))
        self.roots = <int*>self.root_block.reserve(forest.n * sizeof(int))
        self.free_count = 0
        for vertex in range(1, forest.n + 1):
            mate = 0 if problem.weighted else problem.sites[vertex].mate
            forest.nodes[vertex] = Node(
                vertex, mate, 0, problem.sites[vertex - 1].stop, problem.sites[vertex].stop, 0, 0, 0
            )
            forest.prices[vertex] = price
            if not mate:
                self.free[self.free_count] = vertex
                self.free_count += 1
            if spent(&problem.meter, 1):
                yield

    def match_greedily(self):
        """Make the matching maximal, so that its ends are a vertex cover. O(m)."""
        cdef Problem problem = self.problem
        cdef Node* nodes = self.forest.nodes
        cdef int index, vertex, slot, kept = 0
        for index in range(self.free_count):
            vertex = self.free[index]
            for slot in range(problem.sites[vertex - 1].stop, problem.sites[vertex].stop):
                if nodes[vertex].mate:
                    break
                if not nodes[problem.heads[slot]].mate:
                    pair(nodes, vertex, problem.heads[slot], slot)
                if spent(&problem.meter, 1):
                    yield
            if not nodes[vertex].mate:
                self.free[kept] = vertex
                kept += 1
            if spent(&problem.meter, 1):
                yield
        self.free_count = kept

    def hand_over(self):
        cdef int vertex
        for vertex in range(1, self.forest.n + 1):
            self.problem.sites[vertex].mate = self.forest.nodes[vertex].mate
            if spent(&self.problem.meter, 1):
                yield

    def search_by_scales(self):
        """Lower the free vertices' price from half the heaviest weight to zero."""
        cdef Forest forest = self.forest
        cdef bint weighted = self.problem.weighted
        cdef int64_t steps = TOP // self.first_delta, scale_top = TOP, target = 1
        forest.delta, forest.retired = self.first_delta, INT64_MAX
        self.effort.attempts += 1
        self.effort.steps = steps
        # The matched edges to start from must be eligible.
        forest.level = TOP // 2 - (forest.delta // 2 if weighted else 0)
        yield from self.reset(forest.level)
        while True:
            # Once δ is as fine as a typical matched edge needs, further scales gain nothing.
            if scale_top < 2 * self.problem.typical or forest.delta == 2:
                target = 0
            else:
                target = scale_top // 4 - forest.delta // 2
            yield from self.run_scale(target - forest.lift)
            if not target:
                return
            scale_top //= 2
            forest.delta //= 2
            forest.lift += forest.delta
            # What prices can still fall is an ε′ part of these edges' weight.
            if scale_top <= TOP // steps:
                forest.retired = scale_top * steps

    def run_scale(self, int64_t last_level):
        cdef Forest forest = self.forest
        cdef int64_t shift, start, work
        self.effort.scales += 1
        yield from self.choose_roots(last_level)
        while forest.level > last_level:
            start = self.problem.meter.work
            yield from self.grow_forest()
            # The labels of a pass that augmented are stale, so prices move only after a quiet one.
            shift = 0
            if not self.augmented:
                shift = max(forest.headroom // forest.delta, 1) * (forest.delta // 2)
                shift = min(shift, forest.level - last_level)
            forest.settle(shift)
            while forest.advance():
                yield
            forest.level -= shift
            work = self.problem.meter.work - start
            self.effort.passes += 1
            self.effort.pass_work += work
            self.effort.longest_pass = max(self.effort.longest_pass, work)

    def choose_roots(self, int64_t last_level):
        """Free vertices with no edge in use during this scale go straight to its last price."""
        cdef Problem problem = self.problem
        cdef Forest forest = self.forest
        cdef int64_t lightest = 2 * (last_level + forest.lift)
        cdef int index, vertex, kept = 0
        cdef Node* node
        self.root_count = 0
        for index in range(self.free_count):
            vertex = self.free[index]
            node = &forest.nodes[vertex]
            if spent(&problem.meter, 1):
                yield
            if node.mate:
                continue
            self.free[kept] = vertex
            kept += 1
            if node.up == vertex and (
                node.begin == node.stop
                or problem.weighted and later_at_most(problem.weights[node.begin]) < lightest
            ):
                forest.prices[vertex] = last_level
            else:
                self.roots[self.root_count] = vertex
                self.root_count += 1
        self.free_count = kept

    def grow_forest(self):
        """One pass: a tree from every root that is still free. O(m)."""
        cdef Forest forest = self.forest
        cdef int index, kept = 0
        forest.headroom = INT64_MAX
        self.augmented = False
        for index in range(self.root_count):
            if forest.plant(self.roots[index]):
                while forest.advance():
                    yield
                self.augmented |= forest.augmented
                self.roots[kept] = self.roots[index]
                kept += 1
            elif spent(&self.problem.meter, 1):
                yield
        self.root_count = kept
