"""Graphs, matchings and vertex covers, as plain data.

A graph maps each edge to its weight, which is positive. An edge is a pair with the smaller vertex
first. A graph without weights has weight 1 everywhere.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Set
from fractions import Fraction

Vertex = int
Edge = tuple[Vertex, Vertex]
Weight = int | float | Fraction  # a float stands for the rational that it is exactly
Graph = Mapping[Edge, Weight]

# ApproxMCM and ApproxMWM (Lemmas 2.1 and 2.2): from a graph and ε to a (1+ε)-approximate matching.
Solver = Callable[[Graph, Fraction], Iterable[Edge]]


def edge(u: Vertex, v: Vertex) -> Edge:
    return (u, v) if u < v else (v, u)


def ends(edges: Iterable[Edge]) -> set[Vertex]:
    return {vertex for pair in edges for vertex in pair}


def total(weights: Iterable[Weight]) -> Fraction:
    return Fraction(sum(Fraction(w) if isinstance(w, float) else w for w in weights))


def weight_of(graph: Graph, edges: Iterable[Edge]) -> Fraction:
    return total(graph[e] for e in edges)


def is_matching(graph: Graph, edges: Collection[Edge]) -> bool:
    return all(e in graph for e in edges) and len(ends(edges)) == 2 * len(edges)


def is_cover(graph: Graph, vertices: Set[Vertex]) -> bool:
    return all(u in vertices or v in vertices for u, v in graph)


def is_maximal(graph: Graph, edges: Collection[Edge]) -> bool:
    return is_matching(graph, edges) and is_cover(graph, ends(edges))


def greedy_matching(edges: Iterable[Edge]) -> set[Edge]:
    """Each edge, in order, whose ends are still free."""
    matching: set[Edge] = set()
    taken: set[Vertex] = set()
    for e in edges:
        if taken.isdisjoint(e):
            matching.add(e)
            taken.update(e)
    return matching


class DynamicGraph:
    """A graph under updates. An algorithm adds what it does after each."""

    def __init__(self) -> None:
        self.graph: dict[Edge, Weight] = {}

    def insert(self, u: Vertex, v: Vertex, weight: Weight = 1) -> None:
        """Insert an edge. A change of weight is two updates: a deletion and an insertion."""
        if u == v:
            raise ValueError(f"the edge ({u}, {v}) is a self-loop")
        if not 0 < weight < float("inf"):
            raise ValueError(f"the weight {weight} is not positive and finite")
        e = edge(u, v)
        if e in self.graph:
            self.delete(u, v)
        self.graph[e] = weight
        self.inserted(e, weight)

    def delete(self, u: Vertex, v: Vertex) -> None:
        e = edge(u, v)
        self.deleted(e, self.graph.pop(e))

    def inserted(self, e: Edge, weight: Weight) -> None:
        raise NotImplementedError

    def deleted(self, e: Edge, weight: Weight) -> None:
        raise NotImplementedError

    def matching(self) -> set[Edge]:
        raise NotImplementedError

    @property
    def weight(self) -> Fraction:
        return weight_of(self.graph, self.matching())
