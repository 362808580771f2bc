from libc.stdint cimport int64_t

from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.static.problem cimport Problem

# Nodes 1..n are the vertices, and higher ones are blossoms.
cdef struct Node:
    # Union-find over vertices. A leader points to its outermost node, and that blossom back to it.
    int up
    int mate, mate_slot
    int begin, stop  # the slots of its arcs that are still in use
    int mark  # 0, INNER, or when the node became outer
    int via_tail, via_slot  # the arc that made it inner


cdef struct Link:
    int tail, head, slot


cdef struct Ring:
    int parent, next
    Link link  # from this child to the next
    int base, child, size


cdef struct Frame:
    int node, cursor, tag


cdef class Blossoms:
    cdef Problem problem
    cdef Block node_block, ring_block, price_block, stack_block
    cdef int n
    cdef Node* nodes
    cdef Ring* rings
    cdef int64_t* prices  # y of a vertex, z of a blossom
    cdef Frame* stack
    cdef int depth, last_blossom, spare_blossom
    cdef int tag  # that the walk's last node inherited
    cdef int rebasing, new_base, entered, pairing

    cdef int reserve_nodes(self) except -1
    cdef int open_blossom(self, int first_child) noexcept
    cdef void adopt(self, int blossom, int child, int following, Link link) noexcept
    cdef void enter(self, int blossom, int tag) noexcept
    cdef int walk(self) noexcept
    cdef void regroup(self, int node, int owner) noexcept
    cdef void plan_rebase(self, int node, int vertex) noexcept
    cdef bint rebase_step(self) noexcept


cdef inline int outermost(Node* nodes, int n, int vertex) noexcept:
    cdef int up = nodes[vertex].up
    while up != vertex and up <= n:
        vertex = up
        up = nodes[vertex].up
    return up


cdef inline int base_of(Ring* rings, int n, int node) noexcept:
    return node if node <= n else rings[node].base


cdef inline void pair(Node* nodes, int u, int v, int slot) noexcept:
    nodes[u].mate = v
    nodes[v].mate = u
    nodes[u].mate_slot = nodes[v].mate_slot = slot
