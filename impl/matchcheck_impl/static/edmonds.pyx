"""A maximum matching without weights, by Edmonds' search from all free vertices at once.

The trees grow breadth first. An augmentation dissolves only the two trees that it joins, and their
vertices graft onto the others. That could grow one large part again for every path, so after a few
passes' work they wait until the others have stopped growing. Always waiting would be as bad: one
tree could then swallow all, for a single path.

From a good matching that mostly takes two or three passes over the arcs, but it has no such bound,
so it gives up at a limit of work.
"""

cimport cython
from libc.stdint cimport int64_t

from matchcheck_impl.static.meter cimport Meter, spent
from matchcheck_impl.static.problem cimport Problem, Site

cdef enum:
    EAGER_PASSES = 3


@cython.final
cdef class Edmonds:
    def __cinit__(self, Problem problem):
        self.problem = problem
        self.member_block, self.queue_block = problem.new_block(), problem.new_block()

    def search(self, double most_work):
        """Improve the problem's mates. If `finished`, no edge joins two outer blossoms."""
        cdef Meter* meter = &self.problem.meter
        cdef int64_t start = meter.work, revived = start
        cdef int vertex, other, n = self.problem.vertex_count
        cdef int64_t patience = EAGER_PASSES * (n + 2 * <int64_t>self.problem.edge_count)
        self.members = <Member*>self.member_block.reserve((n + 1) * sizeof(Member))
        self.queue = <int*>self.queue_block.reserve(n * sizeof(int))
        self.front = self.waiting = self.vertex = self.dissolved = 0
        for vertex in range(1, n + 1):
            other = self.problem.sites[vertex].mate
            self.members[vertex] = Member(other, 0, vertex, 0, -1, vertex, UNLABELLED, 0, 0)
            if not other:
                self.members[vertex].label = OUTER
                self.enqueue(vertex)
            if spent(meter, 1):
                yield

        while (self.vertex or self.waiting or self.dissolved) and meter.work - start < most_work:
            if not self.vertex and not self.waiting:
                yield from self.revive()
                revived = meter.work
            other = self.grow()
            if not other:
                if spent(meter, 0):
                    yield
            elif self.members[other].root == self.members[self.vertex].root:
                yield from self.shrink(self.vertex, other)
            else:
                yield from self.augment(self.vertex, other, meter.work - revived < patience)
                self.vertex = 0
        self.finished = not (self.vertex or self.waiting or self.dissolved)

        for vertex in range(1, n + 1):
            self.problem.sites[vertex].mate = self.members[vertex].mate
            if spent(meter, 1):
                yield

    cdef void unlabel(self, int vertex) noexcept:
        cdef Member* member = &self.members[vertex]
        member.label, member.up, member.base = UNLABELLED, -1, vertex
        self.enqueue(vertex)

    cdef void enqueue(self, int vertex) noexcept:
        cdef int back = self.front + self.waiting, n = self.problem.vertex_count
        if not self.members[vertex].queued:
            self.members[vertex].queued = True
            self.queue[back - n if back >= n else back] = vertex
            self.waiting += 1

    cdef void attach(self, int inner, int outer) noexcept:
        """Hang an unlabelled vertex and its mate below an outer one."""
        cdef Member* members = self.members
        cdef int root = members[outer].root, mate = members[inner].mate
        members[inner].label, members[mate].label = INNER, OUTER
        members[inner].root = members[mate].root = root
        members[inner].link = outer
        members[inner].next, members[mate].next = mate, members[root].next
        members[root].next = inner
        self.enqueue(mate)

    cdef int grow(self) noexcept:
        """Read arcs until one joins `vertex` to another outer blossom, and return its head.

        Returns 0 when the meter or the queue runs out. An unlabelled vertex in the queue has lost
        its tree, and looks for a new one.
        """
        cdef Member* members = self.members
        cdef Site* sites = self.problem.sites
        cdef int* heads = self.problem.heads
        cdef int64_t fuel = max(self.problem.meter.limit - self.problem.meter.work, 1), work = 0
        cdef int head, stop, found = 0, vertex = self.vertex, slot = self.slot
        while work < fuel and not found and (vertex or self.waiting):
            if not vertex:
                vertex = self.queue[self.front]
                self.front = self.front + 1 if self.front + 1 < self.problem.vertex_count else 0
                self.waiting -= 1
                members[vertex].queued = False
                slot = sites[vertex - 1].stop
                work += 1
            stop = sites[vertex].stop
            while slot < stop and work < fuel and members[vertex].label < INNER:
                head = heads[slot]
                slot += 1
                work += 1
                if members[vertex].label == UNLABELLED:
                    if members[head].label == OUTER:
                        self.attach(vertex, head)
                elif members[head].label == UNLABELLED:
                    self.attach(head, vertex)
                elif members[head].label == OUTER:
                    if leader_of(members, head) != leader_of(members, vertex):
                        found = head
                        break
            if not found and (slot == stop or members[vertex].label >= INNER):
                vertex = 0
        self.vertex, self.slot = vertex, slot
        self.problem.meter.work += work
        return found

    def augment(self, int u, int v, bint at_once):
        """Flip the path between the roots of `u` and `v`, and dissolve both trees."""
        cdef Member* members = self.members
        cdef int side, outer, inner, mate, vertex, following
        for side in range(2):
            outer, mate = (u, v) if side else (v, u)
            vertex = members[outer].root
            while outer:
                inner = members[outer].mate
                members[outer].mate = mate
                outer = members[inner].link if inner else 0
                if inner:
                    members[inner].mate, mate = outer, inner
                if spent(&self.problem.meter, 1):
                    yield
            while vertex:
                following = members[vertex].next
                if at_once:
                    self.unlabel(vertex)
                else:
                    members[vertex].label, members[vertex].next = DISSOLVED, self.dissolved
                    self.dissolved = vertex
                vertex = following
                if spent(&self.problem.meter, 1):
                    yield

    def revive(self):
        while self.dissolved:
            self.unlabel(self.dissolved)
            self.dissolved = self.members[self.dissolved].next
            if spent(&self.problem.meter, 1):
                yield

    def shrink(self, int u, int v):
        """Make a blossom of the cycle that the edge closes in its tree."""
        cdef Member* members = self.members
        cdef Meter* meter = &self.problem.meter
        cdef int side, outer, across
        cdef int first = members[leader_of(members, u)].base
        cdef int second = members[leader_of(members, v)].base
        cdef int base = first, rival = second
        while not base or not members[base].climbed:
            if base:
                members[base].climbed = True
                base = self.step_up(base)
            base, rival = rival, base
            if spent(meter, 1):
                yield
        for side in range(2):
            outer = second if side else first
            while outer and members[outer].climbed:
                members[outer].climbed = False
                outer = self.step_up(outer)
                if spent(meter, 1):
                    yield

        for side in range(2):
            outer, across = (u, v) if side else (v, u)
            while members[leader_of(members, outer)].base != base:
                members[outer].link = across
                across = members[outer].mate
                self.absorb(outer, base)
                self.absorb(across, base)
                outer = members[across].link
                if spent(meter, 1):
                    yield

    cdef int step_up(self, int base) noexcept:
        """The base of the next outer blossom towards the root; 0 above the root."""
        cdef Member* members = self.members
        cdef int mate = members[base].mate
        return members[leader_of(members, members[mate].link)].base if mate else 0

    cdef void absorb(self, int vertex, int base) noexcept:
        """A blossom joins only when the path reaches its base, so the path is relinked whole."""
        cdef Member* members = self.members
        cdef int small = leader_of(members, vertex), large = leader_of(members, base)
        if members[vertex].label == INNER:
            members[vertex].label = OUTER
            self.enqueue(vertex)
        if members[small].base == vertex:
            if members[small].up < members[large].up:
                small, large = large, small
            members[large].up += members[small].up
            members[small].up, members[large].base = large, base
