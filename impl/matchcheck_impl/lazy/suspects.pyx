"""A heap of the vertices near which much slack may lie, the most first.

It only guides a search, so when it is full it drops its lower half.
"""

cimport cython

from matchcheck_impl.containers.memory cimport Block


@cython.final
cdef class Suspects:
    def __cinit__(self):
        self.block = Block()

    cdef int push(self, int vertex, double slack) except -1:
        if self.count >= self.most:
            self.count //= 2
        self.heap = <Suspect*>self.block.reserve((self.count + 1) * sizeof(Suspect))
        cdef int hole = self.count
        while hole and self.heap[(hole - 1) // 2].slack < slack:
            self.heap[hole] = self.heap[(hole - 1) // 2]
            hole = (hole - 1) // 2
        self.heap[hole] = Suspect(slack, vertex)
        self.count += 1
        return 0

    cdef Suspect pop(self) noexcept:
        self.count -= 1
        cdef Suspect top = self.heap[0], last = self.heap[self.count]
        cdef int hole = 0, child = 1
        while child < self.count:
            child += child + 1 < self.count and self.heap[child + 1].slack > self.heap[child].slack
            if self.heap[child].slack <= last.slack:
                break
            self.heap[hole] = self.heap[child]
            hole, child = child, 2 * child + 1
        self.heap[hole] = last
        return top
