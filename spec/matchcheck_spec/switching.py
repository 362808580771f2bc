"""Changing one matching into a better one an edge at a time, without losing much on the way.

The two differ by alternating paths and cycles. Only those that gain weight are switched, each from
the place that keeps its running gain from falling below zero.
"""

from collections.abc import Iterator, Set
from fractions import Fraction
from itertools import accumulate

from matchcheck_spec.graphs import Edge, Graph, Vertex, weight_of


def with_edge(matching: Set[Edge], e: Edge) -> set[Edge]:
    """One step of a switch: `e` evicts the edges that touch it."""
    return {(u, v) for u, v in matching if u not in e and v not in e} | {e}


def components(old: Set[Edge], new: Set[Edge]) -> Iterator[list[Edge]]:
    """The paths and cycles in which two matchings differ, each with its edges in order."""
    unwalked: dict[Vertex, list[Edge]] = {}
    for e in sorted(old ^ new):
        for vertex in e:
            unwalked.setdefault(vertex, []).append(e)
    # The ends of paths come first, so that no walk starts in the middle of one.
    for vertex in sorted(unwalked, key=lambda v: len(unwalked[v])):
        walk = []
        while unwalked[vertex]:
            u, v = e = unwalked[vertex].pop()
            vertex = v if vertex == u else u
            unwalked[vertex].remove(e)
            walk.append(e)
        if walk:
            yield walk


def switch_order(graph: Graph, old: Set[Edge], new: Set[Edge]) -> list[Edge]:
    """The edges of `new` to bring in, in order. The result is as heavy as either matching."""
    order = []
    for walk in components(old, new):
        if weight_of(graph, new & set(walk)) > weight_of(graph, old & set(walk)):
            gains = [Fraction(graph[e]) * (1 if e in new else -1) for e in walk]
            running = list(accumulate(gains, initial=Fraction(0)))
            lowest = running.index(min(running))
            order += [e for e in walk[lowest:] + walk[:lowest] if e in new]
    return order
