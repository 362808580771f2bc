"""Every short stream, through the real classes with their real dictionaries and sets."""

from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from fractions import Fraction
from functools import cache
from itertools import product
from typing import Any

from matchcheck_spec.constants import LazyConstants
from matchcheck_spec.graphs import DynamicGraph, Edge, Graph, Weight
from matchcheck_spec.proofs import samples
from matchcheck_spec.proofs.kernel.statements import Case
from matchcheck_spec.proofs.runs import Lazy, state_of

LAZY_SCOPE = "every stream of up to 3 updates of 4 edges, from no graph and from a longer path"
EDGES = ((0, 1), (1, 2), (2, 3), (1, 3))
# Enough weight for a round of two updates, and a vertex with more edges than the core keeps.
PATH = {(1, 2): 2, (3, 4): 2, (5, 6): 2, (7, 8): 2, (9, 10): 2}
STAR = {(1, leaf): 2 if leaf == 8 else 1 for leaf in range(2, 9)}


def after_every_stream(
    matcher: DynamicGraph, graph: Graph, edges: Sequence[Edge], values: Sequence[Weight], left: int
) -> Iterator[tuple[Any, Graph]]:
    """Each state, and the graph that it should have. An update sets an edge, or deletes it."""
    yield matcher, graph
    for e in edges if left else ():
        others = {f: weight for f, weight in graph.items() if f != e}
        for value in (0, *values):
            if value != graph.get(e, 0):
                copy = deepcopy(matcher)
                if value:
                    copy.insert(*(e[::-1] if left % 2 else e), value)
                else:
                    copy.delete(*(e if left % 2 else e[::-1]))
                after = {**others, e: value} if value else others
                yield from after_every_stream(copy, after, edges, values, left - 1)


def stingy_solver(graph: Graph, eps: Fraction) -> set[Edge]:
    """The lightest matching that its ε allows."""
    return set(_lightest(tuple(graph.items()), eps))


@cache
def _lightest(edges: tuple[tuple[Edge, Weight], ...], eps: Fraction) -> set[Edge]:
    graph = dict(edges)
    weighed = [(sum(graph[e] for e in m), m) for m in samples.every_matching(graph)]
    enough = max(weight for weight, _ in weighed) / (1 + eps)
    return min((pair for pair in weighed if pair[0] >= enough), key=lambda pair: pair[0])[1]


def lazy_states(kind: Lazy, examples: Iterable[LazyConstants], declared: bool) -> Iterator[Case]:
    values = (1, 2) if declared else (2, 3)
    for constants, (start, length) in product(examples, (({}, 2), (STAR, 1), (PATH, 3))):
        first = kind(stingy_solver, constants, 2 if declared else None)
        for e, weight in start.items():
            first.insert(*e, weight)
        for matcher, graph in after_every_stream(first, start, EDGES, values, length):
            state = state_of(
                matcher,
                samples.weights(matcher.graph),
                samples.mates(matcher.matching()),
                samples.members(matcher.cover.vertices),
            )
            yield {
                "n": 11,
                "graph": samples.weights(graph),
                "weighs": matcher.weight,
                **{f"constants.{name}": value for name, value in vars(constants).items()},
                **{f"state.{name}": value for name, value in state._asdict().items()},
            }
