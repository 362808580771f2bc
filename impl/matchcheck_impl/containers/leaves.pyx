"""The pieces of long lists of arcs. Those of one vertex form a linked list and an AVL tree."""

cimport cython

from matchcheck_impl.containers.memory cimport Block


@cython.final
cdef class Leaves:
    def __cinit__(self):
        self.block = Block()

    cdef int reserve(self, int more) except -1:
        self.at = <Leaf*>self.block.reserve((<size_t>self.top + more + 1) * sizeof(Leaf))
        return 0

    cdef int create(self, double weight, int head, int start, int count) noexcept:
        """A leaf that is a tree of its own."""
        cdef int leaf = self.spare
        if leaf:
            self.spare = self.at[leaf].next
        else:
            leaf = self.top = self.top + 1
        cdef Leaf* new = &self.at[leaf]
        new.weight, new.head, new.start, new.count, new.height = weight, head, start, count, 1
        new.child[0] = new.child[1] = new.previous = new.next = 0
        return leaf

    cdef int locate(self, int root, double weight, int head) noexcept:
        """The leaf in which this arc belongs."""
        cdef Leaf* at = self.at
        cdef int found = 0, node = root
        cdef bint right
        while node:
            right = not precedes(weight, head, at[node].weight, at[node].head)
            found = node if right else found
            node = at[node].child[right]
        return found

    cdef int link(self, int root, int leaf, int previous) noexcept:
        """Put a new leaf after `previous`. Returns the root, as do all that follow."""
        cdef int following = self.at[previous].next
        self.at[leaf].previous, self.at[leaf].next = previous, following
        self.at[previous].next = self.at[following].previous = leaf
        return self.attach(root, leaf)

    cdef int unlink(self, int root, int leaf) noexcept:
        cdef int previous = self.at[leaf].previous, following = self.at[leaf].next
        root = self.detach(root, leaf)
        # Record 0 absorbs the writes for "none".
        self.at[previous].next, self.at[following].previous = following, previous
        self.at[leaf].next, self.spare = self.spare, leaf
        return root

    cdef int attach(self, int node, int leaf) noexcept:
        if not node:
            return leaf
        cdef Leaf* at = self.at
        cdef bint right = precedes(at[node].weight, at[node].head, at[leaf].weight, at[leaf].head)
        at[node].child[right] = self.attach(at[node].child[right], leaf)
        return self.balance(node)

    cdef int detach(self, int node, int leaf) noexcept:
        cdef Leaf* at = self.at
        cdef bint right = precedes(at[node].weight, at[node].head, at[leaf].weight, at[leaf].head)
        if node != leaf:
            at[node].child[right] = self.detach(at[node].child[right], leaf)
        elif at[leaf].child[0] and at[leaf].child[1]:
            node = at[leaf].next
            at[node].child[1] = self.detach(at[leaf].child[1], node)
            at[node].child[0] = at[leaf].child[0]
        else:
            return at[leaf].child[0] or at[leaf].child[1]
        return self.balance(node)

    cdef int balance(self, int node) noexcept:
        cdef Leaf* at = self.at
        cdef int left = at[at[node].child[0]].height, right = at[at[node].child[1]].height
        cdef int side = right > left, tall = at[node].child[side]
        self.work += 1
        if abs(left - right) < 2:
            at[node].height = 1 + max(left, right)
            return node
        if at[at[tall].child[1 - side]].height > at[at[tall].child[side]].height:
            at[node].child[side] = self.rotate(tall, 1 - side)
        return self.rotate(node, side)

    cdef int rotate(self, int node, int side) noexcept:
        """Lift the child on that side."""
        cdef Leaf* at = self.at
        cdef int top = at[node].child[side]
        at[node].child[side] = at[top].child[1 - side]
        at[top].child[1 - side] = node
        at[node].height = 1 + max(at[at[node].child[0]].height, at[at[node].child[1]].height)
        at[top].height = 1 + max(at[at[top].child[side]].height, at[node].height)
        return top
