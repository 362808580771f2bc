cimport cython
from libc.stdint cimport uint32_t, uint64_t

from matchcheck_impl.containers.memory cimport Block

# The first field of every record in a table.
cdef struct Entry:
    int chain
    uint32_t hash


cdef struct Buckets:
    int* first
    uint32_t count, mask


@cython.final
cdef class Table:
    cdef Block record_block, bucket_block
    cdef char* records
    cdef size_t stride
    cdef Buckets buckets
    cdef int count, top, spare
    cdef bint doubles  # set only while it is empty

    cdef int reserve(self, int more) except -1
    cdef int add(self, uint32_t hash) except -1
    cdef void remove(self, int record) noexcept
    cdef int rehash(self) except -1
    cdef int split_bucket(self) except -1
    cdef Entry* entry(self, int record) noexcept


cdef inline uint32_t scramble(uint64_t key) noexcept:
    key *= 0x9E3779B97F4A7C15ULL
    key ^= key >> 32
    return <uint32_t>((key * 0xD6E8FEB86659FD93ULL) >> 32)


cdef inline int* bucket_of(Buckets* buckets, uint32_t hash) noexcept:
    cdef uint32_t index = hash & buckets.mask
    return &buckets.first[index if index < buckets.count else index & (buckets.mask >> 1)]
