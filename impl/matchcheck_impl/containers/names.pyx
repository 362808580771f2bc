"""Vertex ids for any hashable names, which compare as the keys of a dict do.

An integer that is its own hash needs no Python object: the stored hash is the name. Integers up
to twice the number of vertices are also found by position, which saves a cache miss.
"""

cimport cython
from cpython.object cimport Py_EQ, PyObject_RichCompareBool
from libc.stdint cimport int64_t, uint32_t

from matchcheck_impl.containers.memory cimport Block
from matchcheck_impl.containers.table cimport Table, bucket_of, scramble

import sys

cdef int64_t HASH_MODULUS = sys.hash_info.modulus


cdef inline bint is_own_hash(int64_t number) noexcept:
    return -HASH_MODULUS < number < HASH_MODULUS and number != -1


@cython.final
cdef class Names:
    def __cinit__(self):
        self.table = Table(sizeof(Name))
        self.objects, self.direct_block = [], Block()

    cdef int find(self, object name) except -1:
        cdef int64_t number = plain_number(name)
        return self.search(name) if number == -1 else self.find_number(number)

    cdef int search(self, object name) except -1:
        cdef int64_t key = hash(name)
        cdef int vertex = bucket_of(&self.table.buckets, scramble(key))[0]
        while vertex:
            if self.number(vertex) == key:
                if PyObject_RichCompareBool(self.name(vertex), name, Py_EQ):
                    return vertex
            vertex = (<Name*>self.table.records)[vertex].entry.chain
        return 0

    cdef int search_number(self, int64_t number) except -1:
        if self.objects or not is_own_hash(number):
            return self.search(number)
        cdef Name* names = <Name*>self.table.records
        cdef int vertex = bucket_of(&self.table.buckets, scramble(number))[0]
        while vertex and names[vertex].hash != number:
            vertex = names[vertex].entry.chain
        return self.remember(number, vertex) if vertex else 0

    cdef int remember(self, int64_t number, int vertex) except -1:
        if 0 <= number < 2 * <int64_t>self.table.top:
            self.direct = <int*>self.direct_block.reserve((number + 1) * sizeof(int))
            self.direct_count = max(self.direct_count, number + 1)
            self.direct[number] = vertex
        return vertex

    cdef int add(self, object name) except -1:
        """The id for a name that is not there yet."""
        if plain_number(name) != -1:
            return self.add_number(plain_number(name))
        cdef int64_t key = hash(name)
        cdef int vertex = self.table.add(scramble(key))
        (<Name*>self.table.records)[vertex].hash = key
        while len(self.objects) <= vertex:
            self.objects.append(None)
        self.objects[vertex] = name
        return vertex

    cdef int add_number(self, int64_t number) except -1:
        if not is_own_hash(number):
            return self.add(number)
        cdef uint32_t scrambled = scramble(number)
        cdef int vertex = self.table.add(scrambled)
        (<Name*>self.table.records)[vertex].hash = number
        return self.remember(number, vertex)

    cdef int release(self, int vertex) except -1:
        cdef int64_t number = self.number(vertex)
        if 0 <= number < self.direct_count:
            self.direct[number] = 0
        self.table.remove(vertex)
        if self.has_object(vertex):
            self.objects[vertex] = None
        return 0

    cdef object name(self, int vertex):
        if self.has_object(vertex):
            return self.objects[vertex]
        return self.number(vertex)

    cdef int64_t number(self, int vertex) noexcept:
        return (<Name*>self.table.records)[vertex].hash

    cdef bint has_object(self, int vertex) noexcept:
        return vertex < len(self.objects) and self.objects[vertex] is not None


cdef extern from "Python.h":
    long long PyLong_AsLongLongAndOverflow(object number, int* overflow)


cdef inline int64_t plain_number(object name) noexcept:
    """The value of an int that is its own hash, and -1 for any other name."""
    cdef int overflow  # which reads as -1
    cdef int64_t number = PyLong_AsLongLongAndOverflow(name, &overflow) if type(name) is int else -1
    return number if is_own_hash(number) else -1
