cimport cython


cdef extern from "pages.h":
    void prefetch(const void* address)


@cython.final
cdef class Block:
    cdef char* data
    cdef size_t used, capacity

    cdef inline void* reserve(self, size_t size) except NULL:
        """Make the first `size` bytes usable and return their start, which may have moved."""
        return self.data if size < self.used else self.grow(size)

    cdef void* grow(self, size_t size) except NULL
    cdef bint trim(self) noexcept
