"""Turns the search's nearly feasible prices into a proof, and measures how good the proof is."""

cimport cython
from libc.math cimport floor, ldexp
from libc.stdint cimport int64_t

from matchcheck_impl.static.blossoms cimport Node
from matchcheck_impl.static.edmonds cimport INNER, OUTER, Edmonds, Member, leader_of
from matchcheck_impl.static.forest cimport Forest
from matchcheck_impl.static.meter cimport Meter, spent
from matchcheck_impl.static.odd_sets cimport OddSets
from matchcheck_impl.static.problem cimport TOP, Problem, later_at_most, weight_in


@cython.final
cdef class Certificate:
    def __cinit__(self, Problem problem, Forest forest):
        self.problem, self.forest = problem, forest
        self.set_block, self.price_block = problem.new_block(), problem.new_block()

    cdef int begin(self) except -1:
        self.set_of = <int*>self.set_block.reserve((self.problem.vertex_count + 1) * sizeof(int))
        self.odd_sets = OddSets()
        self.set_total = 0
        return 0

    def read_barrier(self, Edmonds edmonds, double largest):
        """Price a finished search: 1 for an inner vertex or a blossom, and ½ outside the trees.

        A blossom of more than `largest` vertices is spread over them, as in `collect`.
        """
        cdef Member* members = edmonds.members
        cdef int vertex, leader, size, n = self.problem.vertex_count
        cdef int64_t price
        self.prices = <int64_t*>self.price_block.reserve((n + 1) * sizeof(int64_t))
        self.begin()
        for vertex in range(1, n + 1):
            self.set_of[vertex], size = 0, -members[vertex].up
            if 1 < size <= largest:
                self.set_of[vertex] = self.odd_sets.add(0, size, TOP)
                self.set_total += <double>TOP * (size // 2)
            if spent(&self.problem.meter, 1):
                yield
        for vertex in range(1, n + 1):
            leader = leader_of(members, vertex)
            self.set_of[vertex] = self.set_of[leader]
            price = TOP if members[vertex].label == INNER else TOP // 2
            if members[vertex].label == OUTER and -members[leader].up <= largest:
                price = 0
            self.prices[vertex] = TOP if self.problem.sites[vertex].floor else price
            if spent(&self.problem.meter, 1):
                yield

    def collect(self, double largest):
        """Read the prices off the forest, which is spent afterwards. O(n).

        A blossom of more than `largest` vertices spreads its price over them. That costs a fraction
        1/`largest` of it, bounds the nesting, and covers edges that leave the blossom later.
        """
        cdef Forest forest = self.forest
        cdef Meter* meter = &self.problem.meter
        cdef int vertex, node
        self.prices = forest.prices
        self.begin()
        for vertex in range(1, forest.n + 1):
            node = forest.nodes[vertex].up
            if node == vertex or node > forest.n:
                self.place(node, 0, 0, largest)
            while forest.depth:
                node = forest.walk()
                self.place(node, forest.tag, self.prices[forest.rings[node].parent], largest)
                if spent(meter, 1):
                    yield
            if spent(meter, 1):
                yield

    cdef int place(self, int node, int around, int64_t spread, double largest) except -1:
        """Visit a node within the set `around`. A blossom's price becomes what it hands down."""
        cdef int64_t price = self.prices[node]
        cdef int size
        if node <= self.forest.n:
            price += self.forest.lift + spread
            self.prices[node] = max(price, self.problem.scaled(self.problem.sites[node].floor))
            self.set_of[node] = around
            return 0
        size = self.forest.rings[node].size
        if size > largest:
            spread += price // 2
        elif price:
            around = self.odd_sets.add(around, size, price)
            self.set_total += <double>price * (size // 2)
        self.prices[node] = spread
        self.forest.enter(node, around)
        return 0

    cdef int64_t unpaid(self, int u, int slot) noexcept:
        """The price that `u` needs for this arc."""
        cdef int v = self.problem.heads[slot]
        cdef int64_t rest = weight_in(self.problem.weights, slot) - self.prices[v]
        if rest > 0 and self.set_of[u]:
            rest -= <int64_t>self.odd_sets.shared_price(self.set_of[u], self.set_of[v])
        return rest

    def cover_every_edge(self):
        """Charge each shortfall to the end whose matched edge can bear it: the dearer one."""
        cdef Problem problem = self.problem
        cdef Node* nodes = self.forest.nodes
        cdef int64_t* prices = self.prices
        cdef int64_t shortfall
        cdef int u, v, slot
        for u in range(1, problem.vertex_count + 1):
            for slot in range(problem.sites[u - 1].stop, problem.sites[u].stop):
                if later_at_most(weight_in(problem.weights, slot)) <= prices[u]:
                    break
                shortfall = self.unpaid(u, slot) - prices[u]
                if shortfall > 0:
                    v = problem.heads[slot]
                    if nodes[u].mate and (not nodes[v].mate or prices[u] >= prices[v]):
                        v = u
                    prices[v] += shortfall
                if spent(&problem.meter, 1):
                    yield
            if spent(&problem.meter, 1):
                yield

    def lower_prices(self):
        """Give each vertex in turn the least price that still covers its edges."""
        cdef Problem problem = self.problem
        cdef int64_t needed
        cdef int u, slot
        for u in range(1, problem.vertex_count + 1):
            needed = problem.scaled(problem.sites[u].floor)
            for slot in range(problem.sites[u - 1].stop, problem.sites[u].stop):
                if needed >= min(self.prices[u], later_at_most(weight_in(problem.weights, slot))):
                    break
                needed = max(needed, self.unpaid(u, slot))
                if spent(&problem.meter, 1):
                    yield
            self.prices[u] = needed
            if spent(&problem.meter, 1):
                yield

    def measure(self):
        """Set `gap`, erring upwards."""
        cdef Problem problem = self.problem
        cdef double bound = self.set_total, weight = 0
        cdef double rounding = ldexp(problem.vertex_count + 8, -51)
        cdef int vertex
        for vertex in range(1, problem.vertex_count + 1):
            bound += self.prices[vertex]
            if problem.sites[vertex].mate > vertex:
                # A scaled weight was rounded up, by less than 1.
                weight += (
                    problem.weights[self.forest.nodes[vertex].mate_slot] - 1
                    if problem.weighted
                    else TOP
                )
            if spent(&problem.meter, 1):
                yield
        bound *= 1 + rounding
        if not problem.weighted:
            bound = floor(bound / TOP) * TOP
        self.gap = 0 if bound == 0 else bound / weight - 1
