"""Which vertices have another mate than when last asked.

It goes by names, as an id may have passed to another vertex meanwhile.
"""

cimport cython

from matchcheck_impl.containers.matching cimport Matching, Observer
from matchcheck_impl.containers.names cimport Names


@cython.final
cdef class ChangeLog(Observer):
    def __cinit__(self, Names names):
        self.names = names
        self.reported, self.touched = {}, set()
        self.lost_track = True

    cdef int matched(self, int u, int v) except -1:
        self.touch(u)
        return self.touch(v)

    cdef int unmatched(self, int u, int v) except -1:
        return self.matched(u, v)

    cdef int replaced(self) except -1:
        self.lost_track = True
        return 0

    cdef int touch(self, int vertex) except -1:
        if not self.lost_track:
            self.touched.add(self.names.name(vertex))
            # Names that came and went must not pile up for a caller who has stopped asking.
            self.lost_track = len(self.touched) > 64 + 2 * self.names.table.top
        return 0

    cdef dict report(self, Matching matching):
        cdef int index, vertex, mate
        cdef int* end
        changes = {}
        if self.lost_track:
            self.touched.update(self.reported)
            for index in range(matching.size):
                end = matching.graph.edges[matching.edges[index]].end
                self.touched.add(self.names.name(end[0]))
                self.touched.add(self.names.name(end[1]))
            self.lost_track = False
        if not self.touched:
            return changes
        for name in self.touched:
            vertex = self.names.find(name)
            mate = matching.mates[vertex].vertex
            if not mate:
                if self.reported.pop(name, None) is not None:
                    changes[name] = None
            elif name not in self.reported or self.names.find(self.reported[name]) != mate:
                changes[name] = self.reported[name] = self.names.name(mate)
        self.touched.clear()
        return changes
