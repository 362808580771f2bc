"""Ever dearer ways to narrow down the optimum of a graph."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from matchcheck_fuzz.stream import Pair
from matchcheck_oracle import BoundedGraph


def better_bounds(
    graph: BoundedGraph, start: Mapping[int, int], room: Fraction
) -> Iterator[list[Pair]]:
    yield graph.solve_exactly()
