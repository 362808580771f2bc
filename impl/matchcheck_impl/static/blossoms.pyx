"""Nested blossoms: each is an odd ring of nodes, matched in pairs but for the one with the base.

Nothing here recurses or loops over a ring. Long jobs advance one step a call, from a stack.
"""

from libc.stdint cimport int64_t

from matchcheck_impl.static.problem cimport Problem


cdef class Blossoms:
    def __cinit__(self, Problem problem):
        self.problem = problem
        self.node_block, self.ring_block = problem.new_block(), problem.new_block()
        self.price_block, self.stack_block = problem.new_block(), problem.new_block()

    cdef int reserve_nodes(self) except -1:
        """Make room for the problem, with no blossom in use."""
        self.n = self.last_blossom = self.problem.vertex_count
        self.depth = self.spare_blossom = self.rebasing = 0
        cdef size_t count = self.n + self.n // 2 + 1
        self.nodes = <Node*>self.node_block.reserve(count * sizeof(Node))
        self.rings = <Ring*>self.ring_block.reserve(count * sizeof(Ring))
        self.prices = <int64_t*>self.price_block.reserve(count * sizeof(int64_t))
        self.stack = <Frame*>self.stack_block.reserve(count * sizeof(Frame))
        return 0

    cdef int open_blossom(self, int first_child) noexcept:
        """A blossom with no price and, until they are adopted, no children."""
        cdef int blossom = self.spare_blossom
        if blossom:
            self.spare_blossom = self.rings[blossom].child
        else:
            self.last_blossom += 1
            blossom = self.last_blossom
        self.rings[blossom].base = base_of(self.rings, self.n, first_child)
        self.rings[blossom].child = first_child
        self.rings[blossom].size = 0
        self.prices[blossom] = 0
        return blossom

    cdef void adopt(self, int blossom, int child, int following, Link link) noexcept:
        cdef Ring* ring = &self.rings[child]
        cdef int leader = child if child <= self.n else self.nodes[child].up
        cdef int size = 1 if child <= self.n else ring.size
        ring.parent, ring.next, ring.link = blossom, following, link
        self.nodes[child].mark = 0
        # Union by size keeps `outermost` logarithmic in the worst case.
        if size > self.rings[blossom].size:
            if self.rings[blossom].size:
                self.nodes[self.nodes[blossom].up].up = leader
            self.nodes[leader].up = blossom
            self.nodes[blossom].up = leader
        else:
            self.nodes[leader].up = self.nodes[blossom].up
        self.rings[blossom].size += size

    cdef void enter(self, int blossom, int tag) noexcept:
        """Have `walk` visit the blossom's children next, each with `tag`."""
        self.stack[self.depth] = Frame(self.rings[blossom].child, self.rings[blossom].child, tag)
        self.depth += 1

    cdef int walk(self) noexcept:
        """The next child of the blossom entered last. The stack must not be empty."""
        cdef Frame* frame = &self.stack[self.depth - 1]
        cdef int node = frame.cursor
        self.tag = frame.tag
        frame.cursor = self.rings[node].next
        if frame.cursor == frame.node:
            self.depth -= 1
        return node

    cdef void regroup(self, int node, int owner) noexcept:
        """One step of a walk that dissolves the outermost blossoms without a price.

        `owner` is the outermost blossom above `node` that stays, if there is one.
        """
        cdef int leader
        if node <= self.n:
            leader = self.rings[owner].base if owner else node
            self.nodes[node].up = owner if owner and node == leader else leader
        elif owner:
            self.enter(node, owner)
        elif self.prices[node]:
            self.nodes[node].up = self.rings[node].base
            self.enter(node, node)
        else:
            self.enter(node, 0)
            self.rings[node].child = self.spare_blossom
            self.spare_blossom = node

    cdef void plan_rebase(self, int node, int vertex) noexcept:
        if node > self.n and self.rings[node].base != vertex:
            self.stack[self.depth] = Frame(node, vertex, 0)
            self.depth += 1

    cdef bint rebase_step(self) noexcept:
        """Make each planned vertex the base of its blossom. False when done. O(size) in all.

        From the vertex outwards, every ring is paired anew, starting after the child that holds it.
        """
        cdef Link link
        cdef int second
        if not self.rebasing:
            if not self.depth:
                return False
            self.depth -= 1
            self.rebasing = self.stack[self.depth].node
            self.new_base = self.entered = self.stack[self.depth].cursor
            self.pairing = self.rings[self.entered].next
        elif self.pairing != self.entered:
            link, second = self.rings[self.pairing].link, self.rings[self.pairing].next
            pair(self.nodes, link.tail, link.head, link.slot)
            self.plan_rebase(self.pairing, link.tail)
            self.plan_rebase(second, link.head)
            self.pairing = self.rings[second].next
        else:
            self.entered = self.rings[self.entered].parent
            self.rings[self.entered].base = self.new_base
            self.pairing = self.rings[self.entered].next
            if self.entered == self.rebasing:
                self.rebasing = 0
        return True
