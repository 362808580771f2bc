"""The compiled half of `DynamicMatching`: names, checks and queries around an algorithm."""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport floor
from libc.stdint cimport int64_t

from matchcheck_impl.algorithm cimport Algorithm
from matchcheck_impl.changes cimport ChangeLog
from matchcheck_impl.containers.graph cimport Graph
from matchcheck_impl.containers.matching cimport Matching
from matchcheck_impl.containers.names cimport Names
from matchcheck_impl.lazy.matcher cimport Matcher
from matchcheck_impl.levels.scheme cimport Scheme
from matchcheck_impl.scout cimport LEAD, Scout
from matchcheck_impl.weights cimport as_weight, check_weight

import math
from array import array
from numbers import Integral


cdef class Engine:
    def __cinit__(self, *arguments, **keywords):
        # A subclass may call a method before `__init__`, which must not crash.
        self.names, self.algorithm = Names(), Algorithm()
        self.algorithm.graph = Graph(False, False)
        self.algorithm.matching = Matching(self.algorithm.graph)

    def __init__(self, constants, str algorithm, bint certified, bint worst_case, max_weight):
        self.names, self.change_log = Names(), None
        self.names.table.doubles = not worst_case
        self.weighted, self.integral = algorithm != "mcm", True
        self.max_weight = 0 if max_weight is None else as_weight(max_weight)
        if max_weight is not None and self.max_weight <= 0:
            raise ValueError(f"max_weight must be above 0, not {max_weight}")
        if algorithm in ("mcm", "mwm"):
            self.algorithm = Matcher(
                constants, self.weighted, certified, worst_case, self.max_weight
            )
        else:
            self.algorithm = Scheme(constants, algorithm == "mwm-gaps", certified, worst_case)

    def insert(self, u, v, weight=1):
        """Insert an edge, or set the weight of one that is present."""
        cdef double value = as_weight(weight)
        self.check_declared(value)
        if u is None or v is None:
            raise ValueError("None cannot be a vertex")
        cdef int first = self.names.find(u), second = self.names.find(v)
        if first == second and (first or u is v or hash(u) == hash(v) and u == v):
            raise ValueError(f"({u!r}, {v!r}) is a self-loop")
        if self.weighted and self.integral and type(weight) is not int:
            self.integral = isinstance(weight, Integral)
        self.put(first or self.names.add(u), second or self.names.add(v), value)

    def delete(self, u, v):
        """Delete an edge. Raises `KeyError` if it is absent."""
        if not self.remove(self.names.find(u), self.names.find(v)):
            raise KeyError((u, v))

    def apply(self, operations, us, vs, weights=None):
        """Apply many updates on integer vertices: operation 1 inserts and 0 deletes.

        The arguments are sequences of one length; arrays of int64, and float64 for the weights,
        are read in place. A bad update raises as it would alone, with a note of its index, and
        those before it stay applied.
        """
        cdef const int64_t[:] kinds = as_integers(operations)
        cdef const int64_t[:] tails = as_integers(us)
        cdef const int64_t[:] heads = as_integers(vs)
        cdef const double[:] floats = None
        cdef Py_ssize_t ahead, index = 0, count = len(kinds)
        cdef double weight = 1
        if any(len(column) != count for column in (us, vs, us if weights is None else weights)):
            raise ValueError("operations, us, vs and weights differ in length")
        if weights is not None and format_of(weights) == "d":
            floats = weights
        elif weights is not None:
            weights = list(weights)
        cdef Scout scout = None
        if type(self.algorithm) is Matcher and count > LEAD:
            scout = Scout(self.names, self.algorithm)
        try:
            for index in range(count):
                ahead = index + LEAD
                if scout is not None and ahead < count:
                    scout.announce(kinds[ahead] == 0, tails[ahead], heads[ahead])
                if weights is not None and kinds[index] == 1:
                    weight = as_weight(weights[index]) if floats is None else floats[index]
                    check_weight(weight)
                self.apply_one(kinds[index], tails[index], heads[index], weight)
                if index % 1024 == 1023:
                    PyErr_CheckSignals()
        except (KeyError, OverflowError, TypeError, ValueError) as error:
            error.add_note(f"at update {index} of the batch; those before it were applied")
            raise

    cdef int apply_one(self, int64_t operation, int64_t u, int64_t v, double weight) except -1:
        cdef int first = self.names.find_number(u), second = self.names.find_number(v)
        if operation == 0:
            if not self.remove(first, second):
                raise KeyError((u, v))
            return 0
        if operation != 1:
            raise ValueError(f"an operation is 1 (insert) or 0 (delete), not {operation}")
        if u == v:
            raise ValueError(f"({u}, {v}) is a self-loop")
        self.check_declared(weight)
        if self.weighted and weight != floor(weight):
            self.integral = False
        first = first or self.names.add_number(u)
        return self.put(first, second or self.names.add_number(v), weight)

    cdef int check_declared(self, double weight) except -1:
        if 0 < self.max_weight < weight:
            raise ValueError(f"the weight {weight:g} is above max_weight, {self.max_weight:g}")
        return 0

    cdef int put(self, int u, int v, double weight) except -1:
        cdef int edge = self.algorithm.graph.find(u, v)
        if edge:
            if not self.weighted or self.algorithm.graph.weights[edge] == weight:
                return 0
            self.algorithm.delete(edge)
        return self.algorithm.insert(u, v, weight)

    cdef int remove(self, int u, int v) except -1:
        """False if there is no such edge. A vertex left without edges is forgotten."""
        if not u or not v:
            return False
        cdef Graph graph = self.algorithm.graph
        cdef int edge = graph.find(u, v)
        if not edge:
            return False
        self.algorithm.delete(edge)
        if not graph.vertices[u].degree:
            self.names.release(u)
        if not graph.vertices[v].degree:
            self.names.release(v)
        return True

    def mate(self, vertex):
        """The vertex matched to this one, or None."""
        cdef int mate = self.algorithm.matching.mates[self.names.find(vertex)].vertex
        return self.names.name(mate) if mate else None

    def matching(self):
        """The matching as a set of pairs, as in networkx."""
        cdef Matching matching = self.algorithm.matching
        cdef int index
        cdef int* end
        pairs = set()
        for index in range(matching.size):
            end = matching.graph.edges[matching.edges[index]].end
            pairs.add((self.names.name(end[0]), self.names.name(end[1])))
        return pairs

    def changes(self):
        """Each vertex whose mate changed since the last call, with its new mate or None."""
        cdef Matching matching = self.algorithm.matching
        if self.change_log is None:
            matching.observer = self.change_log = ChangeLog(self.names)
        return self.change_log.report(matching)

    @property
    def size(self):
        """The number of matched edges."""
        return self.algorithm.matching.size

    @property
    def edge_count(self):
        """The number of edges in the graph."""
        return self.algorithm.graph.table.count

    @property
    def weight(self):
        """The matching's weight: an int while all weights have been. `mcm` counts each edge 1."""
        weight = self.algorithm.matching.weight.exact()
        return weight if self.integral else float(weight)

    @property
    def upper_bound(self):
        """No matching of the present graph weighs more than this."""
        bound = self.algorithm.upper_bound()
        if self.integral:
            return math.floor(bound)
        nearest = float(bound)
        return nearest if nearest >= bound else math.nextafter(nearest, math.inf)


cdef str format_of(column):
    try:
        with memoryview(column) as view:
            return view.format if view.itemsize == 8 and view.ndim == 1 else ""
    except (TypeError, ValueError):
        return ""


cdef object as_integers(column):
    return column if format_of(column) in ("q", "l") else array("q", iter(column))
