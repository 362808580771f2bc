"""The edges inserted since a round began.

A round needs no snapshot of the graph. It skips these edges, so what it reads is the graph of its
start less some deletions, and it covers them last. An id in here stays in here if it is reused.
"""

cimport cython

from matchcheck_impl.containers.memory cimport Block


@cython.final
cdef class Journal:
    def __cinit__(self):
        self.edge_block, self.flag_block = Block(), Block()

    cdef int add(self, int edge) except -1:
        if not self.holds(edge):
            (<char*>self.flag_block.reserve(edge + 1))[edge] = True
            (<int*>self.edge_block.reserve((self.count + 1) * sizeof(int)))[self.count] = edge
            self.count += 1
        return 0

    cdef int pop(self) noexcept:
        """Take an edge id out; 0 if there is none."""
        if not self.count:
            return 0
        self.count -= 1
        cdef int edge = (<int*>self.edge_block.data)[self.count]
        self.flag_block.data[edge] = False
        return edge
