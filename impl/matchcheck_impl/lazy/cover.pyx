"""A vertex cover that only grows until it is renewed (Appendix A.1)."""

cimport cython

from matchcheck_impl.containers.memory cimport Block


@cython.final
cdef class Cover:
    def __cinit__(self):
        self.member_block, self.flag_block = Block(), Block()

    cdef int reserve(self, int vertex_top) except -1:
        self.members = <int*>self.member_block.reserve(vertex_top * sizeof(int))
        self.holds = <char*>self.flag_block.reserve(vertex_top + 1)
        return 0

    cdef void add(self, int vertex) noexcept:
        self.holds[vertex] = True
        self.members[self.count] = vertex
        self.count += 1

    cdef bint pop(self) noexcept:
        """Drop a member. False if there was none."""
        if not self.count:
            return False
        self.count -= 1
        self.holds[self.members[self.count]] = False
        return True
