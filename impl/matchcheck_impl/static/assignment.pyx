"""The heaviest matching of a bipartite graph, with exact prices, for whole weights of any size.

A round runs the Hungarian method on the leading bits of the weights. Its prices are then right up
to the bits that were left out. So most of each price can be paid in advance, and what remains of
the weights is a shorter problem with the same optimal matchings.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport INT64_MAX, int64_t

from matchcheck_impl.containers.memory cimport Block

cdef enum:
    BITS = 58  # a distance is a sum of a few weights
    NONE = -1


cdef struct Arc:
    int64_t weight
    int column, edge


cdef struct Vertex:
    int64_t price, distance
    Py_ssize_t first, end  # a row's arcs
    int mate, parent, place  # `place` is that in the heap


def solve_assignment(list edges, is_row):
    """Every edge joins a row to a column. It is quickest with no more rows than columns."""
    cdef Py_ssize_t vertices = len(is_row)
    cdef list paid = [0] * vertices, advance
    cdef bytes rows = bytes(is_row)
    cdef _Round leading
    while True:
        heaviest = 0
        for _, _, weight in edges:
            if weight > heaviest:
                heaviest = weight
        shift = max(0, heaviest.bit_length() - BITS)
        leading = _Round(edges, rows, shift)
        pairs, prices = leading.solve()
        if not shift:
            return pairs, [a + b for a, b in zip(paid, prices)]
        advance = [(<object>leading.advance(v)) << shift for v in range(vertices)]
        paid = [a + b for a, b in zip(paid, advance)]
        edges = [(u, v, w - advance[u] - advance[v]) for u, v, w in leading.unpaid(edges)]
        edges = [edge for edge in edges if edge[2] > 0]


@cython.final
cdef class _Round:
    cdef list blocks
    cdef bytes rows
    cdef Vertex* at
    cdef Arc* arcs
    cdef int* heap
    cdef int* seen  # the columns that have a distance
    cdef int vertices, waiting, seen_count

    def __init__(self, list edges, bytes rows, shift):
        """Weights lose `shift` bits, and are rounded up."""
        cdef int u, v, edge
        cdef int64_t leading, rounding = shift > 0
        cdef Py_ssize_t start = 0
        cdef const char* is_row = rows
        self.blocks, self.rows, self.vertices = [], rows, len(rows)
        self.at = <Vertex*>self.room(self.vertices * sizeof(Vertex))
        self.arcs = <Arc*>self.room(len(edges) * sizeof(Arc))
        self.heap = <int*>self.room(self.vertices * sizeof(int))
        self.seen = <int*>self.room(self.vertices * sizeof(int))
        for u in range(self.vertices):
            self.at[u] = Vertex(0, INT64_MAX, 0, 0, NONE, NONE, NONE)
        for u, v, _ in edges:
            if not (0 <= u < self.vertices and 0 <= v < self.vertices) or is_row[u] == is_row[v]:
                raise ValueError(f"({u}, {v}) does not join a row to a column")
            self.at[u if is_row[u] else v].first += 1
        for u in range(self.vertices):
            self.at[u].end = start
            start += self.at[u].first
            self.at[u].first = self.at[u].end
        for edge in range(len(edges)):
            u, v, weight = edges[edge]
            if is_row[v]:
                u, v = v, u
            leading = weight >> shift
            self.arcs[self.at[u].end] = Arc(leading + rounding, v, edge)
            self.at[u].end += 1

    cdef void* room(self, size_t size) except NULL:
        cdef Block block = Block()
        self.blocks.append(block)
        return block.reserve(size + 1)

    def solve(self):
        cdef int u
        for u in range(self.vertices):
            if self.at[u].end > self.at[u].first:
                PyErr_CheckSignals()
                self.add_row(u)
        pairs = [(u, self.at[u].mate) for u in range(self.vertices) if self.at[u].mate > u]
        return pairs, [self.at[u].price for u in range(self.vertices)]

    cdef inline int64_t advance(self, int v) noexcept:
        """The matching falls short of the prices by less than the number of vertices. So a vertex
        that keeps so much of its price is matched in every optimum of the rest.
        """
        return max(0, self.at[v].price - self.vertices)

    cdef list unpaid(self, list edges):
        """Those that the advances of their ends may not pay for."""
        cdef list found = []
        cdef int row
        cdef Py_ssize_t arc
        for row in range(self.vertices):
            for arc in range(self.at[row].first, self.at[row].end):
                if self.arcs[arc].weight > self.advance(row) + self.advance(self.arcs[arc].column):
                    found.append(edges[self.arcs[arc].edge])
        return found

    cdef void add_row(self, int root) noexcept:
        """Dijkstra's search for the cheapest way to a free column, or to a row that gives up."""
        cdef Vertex* at = self.at
        cdef int row = root, last = root, column, place
        cdef int64_t best = 0, base = 0, distance
        cdef Py_ssize_t arc
        self.waiting = self.seen_count = 0
        while True:
            if base < best:
                best, last = base, row
            for arc in range(at[row].first, at[row].end):
                column = self.arcs[arc].column
                distance = base + at[column].price - self.arcs[arc].weight
                if distance < best and distance < at[column].distance:
                    self.reach(column, distance, row)
                    if at[column].mate == NONE:
                        best, last = distance, column
            if not self.waiting or at[self.heap[0]].distance >= best:
                break
            column = self.pop()
            row = at[column].mate
            base = at[column].distance + at[row].price

        for place in range(self.seen_count):
            column = self.seen[place]
            if at[column].distance < best:
                at[column].price += best - at[column].distance
                at[at[column].mate].price -= best - at[column].distance
            at[column].distance, at[column].place = INT64_MAX, NONE
        at[root].price = -best
        column = last
        if at[last].end > at[last].first:  # a row
            column, at[last].mate = at[last].mate, NONE
        while column != NONE:
            row = at[column].mate = at[column].parent
            column, at[row].mate = at[row].mate, column

    cdef inline void reach(self, int column, int64_t distance, int row) noexcept:
        cdef Vertex* at = self.at
        cdef int place = at[column].place
        if place == NONE:
            self.seen[self.seen_count] = column
            self.seen_count += 1
            place = self.waiting
            self.waiting += 1
        at[column].distance, at[column].parent = distance, row
        while place and at[self.heap[(place - 1) // 2]].distance > distance:
            self.put(self.heap[(place - 1) // 2], place)
            place = (place - 1) // 2
        self.put(column, place)

    cdef inline int pop(self) noexcept:
        cdef Vertex* at = self.at
        cdef int nearest = self.heap[0], moved, place = 0, child = 1
        self.waiting -= 1
        moved = self.heap[self.waiting]
        while child < self.waiting:
            if child + 1 < self.waiting:
                child += at[self.heap[child + 1]].distance < at[self.heap[child]].distance
            if at[self.heap[child]].distance >= at[moved].distance:
                break
            self.put(self.heap[child], place)
            place, child = child, 2 * child + 1
        self.put(moved, place)
        return nearest

    cdef inline void put(self, int column, int place) noexcept:
        self.heap[place] = column
        self.at[column].place = place
