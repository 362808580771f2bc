cimport cython

from matchcheck_impl.containers.memory cimport Block


@cython.final
cdef class Journal:
    cdef Block edge_block, flag_block
    cdef int count

    cdef int add(self, int edge) except -1
    cdef int pop(self) noexcept

    cdef inline bint holds(self, int edge) noexcept:
        return self.count and <size_t>edge < self.flag_block.used and self.flag_block.data[edge]
