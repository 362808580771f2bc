"""The vertices whose mates may differ from those last reported."""

cimport cython

from matchcheck_impl.containers.memory cimport Block


@cython.final
cdef class Watch:
    def __cinit__(self):
        self.report_block, self.touched_block = Block(), Block()

    cdef int reserve(self, int vertex_top) except -1:
        self.reports = <Report*>self.report_block.reserve((vertex_top + 1) * sizeof(Report))
        self.touched = <int*>self.touched_block.reserve(vertex_top * sizeof(int))
        self.vertex_top = max(self.vertex_top, vertex_top)
        return 0
