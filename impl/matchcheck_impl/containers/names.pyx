"""Vertex ids for any hashable names, which compare as the keys of a dict do.

An integer that is its own hash needs no Python object: the stored hash is the name.
"""

cimport cython
from cpython.object cimport Py_EQ, PyObject_RichCompareBool
from libc.stdint cimport int64_t, uint32_t

from matchcheck_impl.containers.table cimport Table, bucket_of, scramble

import sys

cdef int64_t HASH_MODULUS = sys.hash_info.modulus


cdef inline bint is_own_hash(int64_t number) noexcept:
    return -HASH_MODULUS < number < HASH_MODULUS and number != -1


@cython.final
cdef class Names:
    def __cinit__(self):
        self.table = Table(sizeof(Name))
        self.objects = []

    cdef int find(self, object name) except -1:
        cdef int64_t key = hash(name)
        cdef int vertex = bucket_of(&self.table.buckets, scramble(key))[0]
        while vertex:
            if self.number(vertex) == key:
                if not self.has_object(vertex) and is_plain(name):
                    return vertex
                if PyObject_RichCompareBool(self.name(vertex), name, Py_EQ):
                    return vertex
            vertex = (<Name*>self.table.records)[vertex].entry.chain
        return 0

    cdef int find_number(self, int64_t number) except -1:
        if self.objects or not is_own_hash(number):
            return self.find(number)
        cdef Name* names = <Name*>self.table.records
        cdef int vertex = bucket_of(&self.table.buckets, scramble(number))[0]
        while vertex and names[vertex].hash != number:
            vertex = names[vertex].entry.chain
        return vertex

    cdef int add(self, object name) except -1:
        """The id for a name that is not there yet."""
        cdef int64_t key = hash(name)
        cdef int vertex = self.table.add(scramble(key))
        (<Name*>self.table.records)[vertex].hash = key
        if not is_plain(name):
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
        return vertex

    cdef int release(self, int vertex) except -1:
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


cdef inline bint is_plain(object name) noexcept:
    cdef int overflow
    # An overflow reads as -1, which is not its own hash.
    return type(name) is int and is_own_hash(PyLong_AsLongLongAndOverflow(name, &overflow))
