"""What the lemmas say of plain data: matchings, covers and cores."""

from collections.abc import Collection, Set

from matchcheck_spec import bounds
from matchcheck_spec.graphs import Edge, Graph, Vertex, Weight, ends


def is_matching(graph: Graph, edges: Collection[Edge]) -> bool:
    return all(e in graph for e in edges) and len(ends(edges)) == 2 * len(edges)


def is_cover(graph: Graph, vertices: Set[Vertex]) -> bool:
    return all(u in vertices or v in vertices for u, v in graph)


def is_maximal(graph: Graph, edges: Collection[Edge]) -> bool:
    return is_matching(graph, edges) and is_cover(graph, ends(edges))


def is_core(graph: Graph, cover: Set[Vertex], core: Graph) -> bool:
    """Whether `core` is the core subgraph, for some way to break ties between equal weights."""
    width = bounds.core_width(len(cover))

    def outer_weights(subgraph: Graph, vertex: Vertex) -> list[Weight]:
        return sorted((w for e, w in subgraph.items() if cover & set(e) == {vertex}), reverse=True)

    return (
        core.items() <= graph.items()
        and all(e in core for e in graph if set(e) <= cover)
        and all(outer_weights(core, v) == outer_weights(graph, v)[:width] for v in cover)
    )
