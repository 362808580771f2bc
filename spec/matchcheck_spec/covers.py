"""Two ways to keep a vertex cover within a constant factor of the least."""

from collections.abc import Collection, Set
from typing import Protocol

from matchcheck_spec.bounds import core_width, cover_window
from matchcheck_spec.core import core_subgraph
from matchcheck_spec.graphs import Edge, Graph, Vertex, edge, ends, exact, greedy_matching, size


class Cover(Protocol):
    vertices: set[Vertex]

    def update(self, graph: Graph, added: Set[Vertex]) -> None:
        """Follow one update. `added` covers the inserted edge, and is empty after a deletion."""


def approx_cover(graph: Graph) -> set[Vertex]:
    """ApproxCover: the ends of a maximal matching, at most twice the least cover."""
    return ends(greedy_matching(graph))


class LazyCover:
    """Appendix A.1: add the ends of inserted edges, and now and then start afresh on the core."""

    def __init__(self) -> None:
        self.vertices: set[Vertex] = set()
        self.renewed_size = 0  # |M(i)|, the maximal matching of the last renewal
        self.age = 0  # updates since then

    def update(self, graph: Graph, added: Set[Vertex]) -> None:
        self.vertices |= added
        self.age += 1
        if self.age > cover_window(exact(self.renewed_size)):
            core = core_subgraph(graph, self.vertices, core_width(size(self.vertices)))
            self.vertices = approx_cover(core)
            self.renewed_size = size(self.vertices) // 2
            self.age = 0


def short_augmenting_path(graph: Graph, matching: Collection[Edge]) -> set[Edge]:
    """The edges of an augmenting path of length one or three, or none if there is no such path."""
    matched = ends(matching)
    free_neighbours: dict[Vertex, list[Vertex]] = {vertex: [] for vertex in matched}
    for u, v in graph:
        if u not in matched and v not in matched:
            return {(u, v)}
        if (u in matched) != (v in matched):
            inside, outside = (u, v) if u in matched else (v, u)
            free_neighbours[inside].append(outside)
    for u, v in matching:
        for x in free_neighbours[u]:
            for y in free_neighbours[v]:
                if x != y:
                    return {edge(x, u), (u, v), edge(v, y)}
    return set()


class ThreeHalvesCover:
    """Section 3.2: the ends of a matching with no augmenting path of length one or three.

    That is the invariant of Neiman and Solomon's 3/2-approximation, without their data structure.
    """

    def __init__(self) -> None:
        self.vertices: set[Vertex] = set()
        self.matched: set[Edge] = set()

    def update(self, graph: Graph, added: Set[Vertex]) -> None:
        self.matched &= graph.keys()
        while path := short_augmenting_path(graph, self.matched):
            self.matched ^= path
        self.vertices = ends(self.matched)
