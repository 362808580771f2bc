"""The core subgraph (Definition 3.2): a graph of O(|cover|²) edges with the same optimum."""

from collections.abc import Set
from functools import singledispatch as loop

from matchcheck_spec.graphs import Edge, Graph, Vertex, Weight


def keeps(rank: int, width: int) -> bool:
    """Whether the core keeps an outer edge that has `rank` others before it at its vertex."""
    return rank < width


def outer_edges(graph: Graph, cover: Set[Vertex]) -> dict[Vertex, list[Edge]]:
    """For each vertex of the cover, its edges that leave the cover, heaviest first."""
    leaving: dict[Vertex, list[Edge]] = {vertex: [] for vertex in sorted(cover)}
    for u, v in sorted(graph, key=graph.__getitem__, reverse=True):
        if (u in cover) != (v in cover):
            leaving[u if u in cover else v].append((u, v))
    return leaving


@loop
def core_subgraph(graph: Graph, cover: Set[Vertex], width: int) -> dict[Edge, Weight]:
    """The edges inside the cover, and the `width` heaviest that leave it at each of its vertices.

    >>> core_subgraph({(0, 1): 5, (0, 2): 9, (0, 3): 7}, {0}, 2)
    {(0, 2): 9, (0, 3): 7}
    """
    kept = {(u, v) for u, v in graph if u in cover and v in cover}
    for edges in outer_edges(graph, cover).values():
        kept.update(e for rank, e in enumerate(edges) if keeps(rank, width))
    return {e: weight for e, weight in graph.items() if e in kept}
