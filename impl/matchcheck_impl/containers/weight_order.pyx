"""Where a new arc belongs among its vertex's arcs, heaviest first: an AVL tree for each vertex.

The core takes a vertex's heaviest edges, which needs this order. It costs O(log degree) an update.
The recursion is as deep as a tree, so below 45 calls.
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from matchcheck_impl.containers.memory cimport Block


@cython.final
cdef class WeightOrder:
    def __cinit__(self):
        self.branch_block, self.root_block = Block(), Block()

    cdef int reserve(self, int vertex_top, int edge_top, double* weights) except -1:
        self.roots = <int*>self.root_block.reserve((vertex_top + 1) * sizeof(int))
        self.branches = <Branch*>self.branch_block.reserve((edge_top + 1) * (2 * sizeof(Branch)))
        self.weights = weights
        return 0

    cdef int add(self, int vertex, int arc) noexcept:
        """Returns the arc just before the new one."""
        cdef uint64_t bits = 0
        if self.weights[arc >> 1] > 0:
            memcpy(&bits, &self.weights[arc >> 1], sizeof(double))
        self.branches[arc].key = bits >> 32
        self.predecessor, self.resized = 0, True
        self.roots[vertex] = self.with_arc(self.roots[vertex], arc)
        return self.predecessor

    cdef void remove(self, int vertex, int arc) noexcept:
        self.resized = True
        self.roots[vertex] = self.without_arc(self.roots[vertex], arc)

    cdef bint follows(self, int arc, int other) noexcept:
        if self.branches[arc].key != self.branches[other].key:
            return self.branches[arc].key < self.branches[other].key
        cdef double weight = self.weights[arc >> 1], other_weight = self.weights[other >> 1]
        return weight < other_weight or (weight == other_weight and arc > other)

    cdef int with_arc(self, int root, int arc) noexcept:
        if not root:
            self.branches[arc].child[0] = self.branches[arc].child[1] = 0
            self.branches[arc].height = 1
            return arc
        cdef int side = self.follows(arc, root)
        if side:
            self.predecessor = root
        self.branches[root].child[side] = self.with_arc(self.branches[root].child[side], arc)
        return self.balanced(root)

    cdef int without_arc(self, int root, int arc) noexcept:
        cdef int* children = self.branches[root].child
        cdef int side, heir
        if root != arc:
            side = self.follows(arc, root)
            children[side] = self.without_arc(children[side], arc)
            return self.balanced(root)
        if not children[0] or not children[1]:
            return children[0] or children[1]
        heir = children[1]
        while self.branches[heir].child[0]:
            heir = self.branches[heir].child[0]
        self.branches[heir].child[1] = self.without_arc(children[1], heir)
        self.branches[heir].child[0] = children[0]
        self.branches[heir].height = self.branches[root].height
        return self.balanced(heir)

    cdef int balanced(self, int root) noexcept:
        self.work += 1
        if not self.resized:
            return root
        cdef int before = self.branches[root].height
        cdef int lean = self.height(root, 1) - self.height(root, 0)
        cdef int side = lean > 0
        cdef int tall = self.branches[root].child[side]
        if -2 < lean < 2:
            self.measure(root)
        else:
            if self.height(tall, 1 - side) > self.height(tall, side):
                self.branches[root].child[side] = self.rotated(tall, 1 - side)
            root = self.rotated(root, side)
        self.resized = self.branches[root].height != before
        return root

    cdef int rotated(self, int root, int side) noexcept:
        """The subtree with the child on `side` lifted to its top."""
        cdef int lifted = self.branches[root].child[side]
        self.branches[root].child[side] = self.branches[lifted].child[1 - side]
        self.branches[lifted].child[1 - side] = root
        self.measure(root)
        self.measure(lifted)
        return lifted

    cdef int height(self, int root, int side) noexcept:
        return self.branches[self.branches[root].child[side]].height

    cdef void measure(self, int root) noexcept:
        self.branches[root].height = 1 + max(self.height(root, 0), self.height(root, 1))
