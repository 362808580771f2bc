cimport cython

from matchcheck_impl.containers.memory cimport Block


@cython.final
cdef class Cover:
    cdef Block member_block, flag_block
    cdef int* members
    cdef char* holds
    cdef int count

    cdef inline void cover(self, int u, int v) noexcept:
        """Take note of an inserted edge."""
        if not self.holds[u] and not self.holds[v]:
            self.add(u)
            self.add(v)

    cdef int reserve(self, int vertex_top) except -1
    cdef void add(self, int vertex) noexcept
    cdef bint pop(self) noexcept
