"""Growable zeroed memory.

On Linux a large block grows by remapping its pages, so no single update copies a whole array.
Under AddressSanitizer all that lies past the reserved size is poisoned, which bounds-checks the
raw pointers into a block. Small blocks come from Python's allocator, which the tests make fail.
"""

cimport cython
from cpython.mem cimport PyMem_RawFree, PyMem_RawRealloc
from libc.string cimport memcpy, memset


cdef extern from "pages.h":
    const size_t MAPPED_FROM, READY_AHEAD
    void* resize_pages(void* start, size_t old_size, size_t size)
    void free_pages(void* start, size_t size)
    void forbid(void* start, size_t size)
    void allow(void* start, size_t size)

cdef enum:
    SMALLEST = 64
    PIECE = 1 << 20


@cython.final
cdef class Block:
    def __dealloc__(self):
        if self.capacity >= MAPPED_FROM:
            free_pages(self.data, self.capacity)
        else:
            PyMem_RawFree(self.data)

    cdef void* grow(self, size_t size) except NULL:
        cdef size_t capacity = max(self.capacity, <size_t>SMALLEST)
        cdef void* data
        if size > self.capacity or self.data == NULL:
            while capacity < size:
                capacity *= 2
            if self.capacity >= MAPPED_FROM:
                data = resize_pages(self.data, self.capacity, capacity)
            elif capacity >= MAPPED_FROM:
                data = resize_pages(NULL, 0, capacity)
                if data != NULL and self.data != NULL:
                    memcpy(data, self.data, self.used)
                    PyMem_RawFree(self.data)
            else:
                data = PyMem_RawRealloc(self.data, capacity)
            if data == NULL:
                raise MemoryError(f"cannot get {capacity} bytes")
            self.data, self.capacity = <char*>data, capacity
            forbid(self.data + self.used, capacity - self.used)
        size = min(size + READY_AHEAD, self.capacity)
        if size > self.used:
            allow(self.data, size)
            if self.capacity < MAPPED_FROM:
                memset(self.data + self.used, 0, size - self.used)
            self.used = size
        return self.data

    cdef bint trim(self) noexcept:
        """Give back a bounded piece of a block whose contents are spent. False when done.

        A smaller block is cheaper to keep than to get again.
        """
        if self.capacity < max(MAPPED_FROM, <size_t>PIECE):
            return False
        self.capacity -= PIECE
        self.used = min(self.used, self.capacity)
        free_pages(self.data + self.capacity, PIECE)
        if not self.capacity:
            self.data = NULL
        return True
