"""Alternating trees over the eligible edges, grown depth first.

One tree from each free vertex finds a maximal set of disjoint augmenting paths in a single pass
over the arcs. That needs the order of Gabow and Tarjan: shrink a blossom only from its shallower
end, and then search from its formerly inner nodes, shallowest first.

Eligibility is Duan and Pettie's, with w rounded down to a multiple of δ: an unmatched edge when its
prices sum to w − δ, a matched one when they reach w. Flipping an edge makes it ineligible, so no
augmenting path is left after one pass.
"""

cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.static.blossoms cimport Blossoms, Frame, Link, Node, base_of, outermost, pair
from matchcheck_impl.static.meter cimport Meter, spent
from matchcheck_impl.static.problem cimport Problem, later_at_most, weight_in

cdef enum:
    IDLE, SEARCH, SHRINK, FLIP, REBASE, SETTLE

cdef enum:
    INNER = -1


@cython.final
cdef class Forest(Blossoms):
    def __cinit__(self, Problem problem):
        self.labelled_block = problem.new_block()

    cdef int reserve(self) except -1:
        self.reserve_nodes()
        self.labelled = <int*>self.labelled_block.reserve((self.n + self.n // 2) * sizeof(int))
        self.labelled_count = 0
        self.task = IDLE
        return 0

    cdef bint plant(self, int root) noexcept:
        """Start a tree, unless the vertex is matched. `advance` grows it."""
        if self.nodes[root].mate:
            return False
        self.augmented = False
        self.make_outer(outermost(self.nodes, self.n, root))
        self.task = SEARCH
        return True

    cdef void settle(self, int64_t shift) noexcept:
        """Have `advance` clear the forest, moving `shift` from outer prices to inner ones."""
        self.shift, self.settling = shift, 0
        self.task = SETTLE

    cdef bint advance(self) noexcept:
        """Work on the task in hand. True if the meter ran out first."""
        cdef Meter* meter = &self.problem.meter
        cdef int work
        while self.task != IDLE:
            work = 1
            if self.task == SEARCH:
                work += self.search_step(max(meter.limit - meter.work, 1))
            elif self.task == SETTLE:
                self.settle_step()
            elif self.task == SHRINK:
                self.shrink_step()
            elif self.task == FLIP:
                self.flip_step()
            elif not self.rebase_step():
                self.task = IDLE
            if spent(meter, work):
                return True
        return False

    cdef void label(self, int node, int mark) noexcept:
        self.nodes[node].mark = mark
        self.labelled[self.labelled_count] = node
        self.labelled_count += 1

    cdef void make_outer(self, int node) noexcept:
        self.label(node, self.labelled_count + 1)
        self.schedule(node)

    cdef void schedule(self, int node) noexcept:
        cdef int cursor = self.nodes[node].begin if node <= self.n else self.rings[node].child
        self.stack[self.depth] = Frame(node, cursor, 0)
        self.depth += 1

    cdef int search_step(self, int64_t fuel) noexcept:
        """Returns the number of arcs read."""
        if not self.depth:
            self.task = IDLE
            return 0
        cdef Frame* frame = &self.stack[self.depth - 1]
        if frame.node <= self.n:
            return self.scan(fuel)
        cdef int child = frame.cursor
        frame.cursor = self.rings[child].next
        if frame.cursor == self.rings[frame.node].child:
            self.depth -= 1
        self.schedule(child)
        return 0

    cdef int scan(self, int64_t fuel) noexcept:
        """Read the top vertex's arcs until one changes the tree."""
        cdef Frame* frame = &self.stack[self.depth - 1]
        cdef int* heads = self.problem.heads
        cdef int64_t* weights = self.problem.weights
        cdef int64_t* prices = self.prices
        cdef int slot, vertex = frame.node, first = frame.cursor
        cdef Node* node = &self.nodes[vertex]
        cdef int stop = first + <int>min(<int64_t>(node.stop - first), fuel)
        cdef int64_t weight, slack, own = prices[vertex] + 2 * self.lift + self.delta
        cdef int64_t rounding = ~(self.delta - 1), cheapest = own + self.level
        for slot in range(first, stop):
            weight = weight_in(weights, slot)
            if weight >= self.retired:
                node.begin = slot + 1
                continue
            if later_at_most(weight) < cheapest:
                self.headroom = min(self.headroom, cheapest - later_at_most(weight))
                self.depth -= 1
                return slot - first
            slack = own + prices[heads[slot]] - (weight & rounding)
            if slack > 0:
                if slack < self.headroom and self.headroom > self.delta:
                    self.note_slack(vertex, heads[slot], slack)
                continue
            frame.cursor = slot + 1
            if self.follow(vertex, slot):
                return slot - first
        frame.cursor = stop
        if stop == node.stop:
            self.depth -= 1
        return stop - first

    cdef void note_slack(self, int vertex, int head, int64_t slack) noexcept:
        # A head that turns outer later notes the edge again, from its own side.
        cdef int node = outermost(self.nodes, self.n, head)
        if self.nodes[node].mark == 0:
            self.headroom = min(self.headroom, 2 * slack)
        elif self.nodes[node].mark > 0 and node != outermost(self.nodes, self.n, vertex):
            self.headroom = slack

    cdef bint follow(self, int vertex, int slot) noexcept:
        """Take an eligible arc. True if there is now something to do before the next arc."""
        cdef Node* nodes = self.nodes
        cdef int head = self.problem.heads[slot]
        cdef int node = outermost(nodes, self.n, head)
        if nodes[node].mark == INNER:
            return False
        if nodes[node].mark:
            self.stem = outermost(nodes, self.n, vertex)
            self.stem_mark = nodes[self.stem].mark
            if nodes[node].mark <= self.stem_mark:
                return False
            self.shrinking = self.open_blossom(self.stem)
            self.climbing, self.following, self.link = node, self.stem, Link(head, vertex, slot)
            self.task = SHRINK
            return True

        cdef int base = base_of(self.rings, self.n, node)
        cdef int mate = nodes[base].mate
        cdef int64_t weight
        if not mate:
            self.begin_flip(vertex, slot)
            return True
        self.label(node, INNER)
        nodes[node].via_tail, nodes[node].via_slot = vertex, slot
        if node > self.n:
            self.headroom = min(self.headroom, self.prices[node])
        weight = weight_in(self.problem.weights, nodes[base].mate_slot) & ~(self.delta - 1)
        if self.prices[base] + self.prices[mate] + 2 * self.lift < weight:
            self.headroom = 0
            return False
        self.make_outer(outermost(nodes, self.n, mate))
        return True

    cdef void shrink_step(self) noexcept:
        """Climb two nodes from the deep end of the new blossom towards its stem."""
        cdef int outer = self.climbing
        self.adopt(self.shrinking, outer, self.following, self.link)
        if outer == self.stem:
            self.label(self.shrinking, self.stem_mark)
            self.task = SEARCH
            return
        cdef int base = base_of(self.rings, self.n, outer)
        cdef int mate = self.nodes[base].mate
        cdef int inner = outermost(self.nodes, self.n, mate)
        cdef int tail = self.nodes[inner].via_tail, slot = self.nodes[inner].via_slot
        self.adopt(self.shrinking, inner, outer, Link(mate, base, self.nodes[base].mate_slot))
        self.schedule(inner)
        self.following, self.link = inner, Link(tail, self.problem.heads[slot], slot)
        self.climbing = outermost(self.nodes, self.n, tail)

    cdef void begin_flip(self, int vertex, int slot) noexcept:
        self.link = Link(vertex, self.problem.heads[slot], slot)
        self.label(outermost(self.nodes, self.n, self.link.head), INNER)
        self.depth = 0
        self.augmented = True
        self.task = FLIP

    cdef void flip_step(self) noexcept:
        """Match one more edge of the augmenting path, on the way to the root."""
        cdef Link link = self.link
        cdef int outer = outermost(self.nodes, self.n, link.tail)
        cdef int mate = self.nodes[base_of(self.rings, self.n, outer)].mate
        cdef Node* inner
        pair(self.nodes, link.tail, link.head, link.slot)
        self.plan_rebase(outer, link.tail)
        self.plan_rebase(outermost(self.nodes, self.n, link.head), link.head)
        if mate:
            inner = &self.nodes[outermost(self.nodes, self.n, mate)]
            self.link = Link(inner.via_tail, self.problem.heads[inner.via_slot], inner.via_slot)
        else:
            self.task = REBASE

    cdef void settle_step(self) noexcept:
        cdef int node, mark, owner = 0
        if self.depth:
            node = self.walk()
            owner = self.tag
        elif self.settling == self.labelled_count:
            self.labelled_count = 0
            self.task = IDLE
            return
        else:
            node = self.labelled[self.settling]
            self.settling += 1
            mark = self.nodes[node].mark
            if not mark:  # now inside a blossom
                return
            self.nodes[node].mark = 0
            self.moved_by = self.shift if mark == INNER else -self.shift
            if node <= self.n:
                self.prices[node] += self.moved_by
                return
            self.prices[node] -= 2 * self.moved_by
        if node <= self.n:
            self.prices[node] += self.moved_by
        self.regroup(node, owner)
