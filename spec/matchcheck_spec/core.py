"""The core subgraph (Definition 3.2): a graph of O(|cover|²) edges with the same optimum."""

from collections.abc import Set

from matchcheck_spec.bounds import core_width
from matchcheck_spec.graphs import Edge, Graph, Vertex, Weight


def inner_edges(graph: Graph, cover: Set[Vertex]) -> set[Edge]:
    return {(u, v) for u, v in graph if u in cover and v in cover}


def outer_edges(graph: Graph, cover: Set[Vertex]) -> dict[Vertex, list[Edge]]:
    """For each vertex of the cover, its edges that leave the cover, heaviest first."""
    leaving: dict[Vertex, list[Edge]] = {vertex: [] for vertex in sorted(cover)}
    for u, v in sorted(graph, key=graph.__getitem__, reverse=True):
        if (u in cover) != (v in cover):
            leaving[u if u in cover else v].append((u, v))
    return leaving


def core_subgraph(graph: Graph, cover: Set[Vertex], width: int | None = None) -> dict[Edge, Weight]:
    """The edges inside the cover, and the `width` heaviest that leave it at each of its vertices.

    >>> core_subgraph({(0, 1): 5, (0, 2): 9, (0, 3): 7}, {0})
    {(0, 2): 9, (0, 3): 7}
    """
    if width is None:
        width = core_width(len(cover))
    kept = inner_edges(graph, cover)
    for edges in outer_edges(graph, cover).values():
        kept.update(edges[:width])
    return {e: weight for e, weight in graph.items() if e in kept}


def is_core(graph: Graph, cover: Set[Vertex], core: Graph) -> bool:
    """Whether `core` is the core subgraph, for some way to break ties between equal weights."""

    def outer_weights(subgraph: Graph) -> list[list[Weight]]:
        return [[subgraph[e] for e in edges] for edges in outer_edges(subgraph, cover).values()]

    return (
        core.items() <= graph.items()
        and inner_edges(core, cover) == inner_edges(graph, cover)
        and outer_weights(core) == outer_weights(core_subgraph(graph, cover))
    )
