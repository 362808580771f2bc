cimport cython


@cython.final
cdef class Block:
    cdef char* data
    cdef size_t used, capacity

    cdef void* reserve(self, size_t size) except NULL
    cdef bint trim(self) noexcept
