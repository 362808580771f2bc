"""Real data for the contracts: every small graph, and the way between its two forms.

The code has dictionaries and sets. A formula has functions: a weight for each pair, which is 0 for
no edge, and a mate for each vertex, which is itself if it is free.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from typing import Any

from matchcheck_spec.graphs import Edge, Graph, Vertex, Weight


@dataclass(frozen=True)
class Shown:
    """A function, which a counterexample shows as the data behind it."""

    data: Any
    function: Callable[..., Any]

    def __call__(self, *indices: int) -> Any:
        return self.function(*indices)

    def __str__(self) -> str:
        return str(self.data)


def weights(graph: Graph) -> Shown:
    if not all(u < v and weight > 0 for (u, v), weight in graph.items()):
        raise ValueError(f"{graph} is no graph")
    both = {**graph, **{(v, u): weight for (u, v), weight in graph.items()}}
    return Shown(dict(graph), lambda x, y: both.get((x, y), 0))


def mates(matching: Collection[Edge]) -> Shown:
    mate = {x: y for u, v in matching if u < v for x, y in ((u, v), (v, u))}
    if len(mate) != 2 * len(matching):
        raise ValueError(f"{sorted(matching)} is no matching")
    return Shown(sorted(matching), lambda x: mate.get(x, x))


def members(vertices: Iterable[Vertex]) -> Shown:
    kept = set(vertices)
    return Shown(sorted(kept), kept.__contains__)


def graph_of(weight: Callable[[int, int], Weight], n: int) -> dict[Edge, Weight]:
    return {e: w for e in combinations(range(n), 2) if (w := weight(*e))}


def matching_of(mate: Callable[[int], int], n: int) -> set[Edge]:
    return {(x, y) for x in range(n) if x < (y := mate(x))}


def set_of(holds: Callable[[int], bool], n: int) -> set[Vertex]:
    return set(filter(holds, range(n)))


def every_graph(edges: Iterable[Edge], values: Sequence[Weight] = (1,)) -> Iterator[Graph]:
    """Each of `edges` is absent or has one of `values`."""
    edges = list(edges)
    for chosen in product((0, *values), repeat=len(edges)):
        yield {e: weight for e, weight in zip(edges, chosen, strict=True) if weight}


def pairs(n: int) -> list[Edge]:
    return list(combinations(range(n), 2))


def every_matching(edges: Iterable[Edge]) -> list[set[Edge]]:
    found: list[set[Edge]] = [set()]
    for u, v in edges:
        found += [m | {(u, v)} for m in found if not any(u in e or v in e for e in m)]
    return found


def every_subset(n: int) -> Iterator[set[Vertex]]:
    return (set(chosen) for size in range(n + 1) for chosen in combinations(range(n), size))


def heaviest(graph: Graph) -> Weight:
    """The optimum, by trying each matching with and without an edge."""
    if not graph:
        return 0
    ((u, v), weight), *rest = graph.items()
    apart = {e: w for e, w in rest if u not in e and v not in e}
    if len(apart) == len(rest):
        return weight + heaviest(apart)
    return max(heaviest(dict(rest)), weight + heaviest(apart))
