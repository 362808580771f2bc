"""Changing one matching into a better one an edge at a time, without losing much on the way.

The two differ by alternating paths and cycles. Only those that gain weight are switched, each from
the place that keeps its running gain from falling below zero.
"""

from collections.abc import Iterator, Set
from fractions import Fraction
from functools import singledispatch as loop
from itertools import accumulate

from matchcheck_spec.graphs import Edge, Graph, Vertex, ends, weight_of

Plan = dict[Edge, Fraction]  # each edge to bring in, and the share of the switch that precedes it


@loop
def switched(matching: Set[Edge], plan: Plan, share: Fraction) -> set[Edge]:
    """After this share of a switch. An edge that comes in evicts those that touch it."""
    due = {e for e, turn in plan.items() if turn < share}
    taken = ends(due)
    return {e for e in matching if taken.isdisjoint(e)} | due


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


@loop
def plan_switch(graph: Graph, old: Set[Edge], new: Set[Edge]) -> Plan:
    """The edges of `new` to bring in, in order. The result is as heavy as either matching."""
    order = []
    for walk in components(old, new):
        if weight_of(graph, new & set(walk)) > weight_of(graph, old & set(walk)):
            gains = [Fraction(graph[e]) * (1 if e in new else -1) for e in walk]
            running = list(accumulate(gains, initial=Fraction(0)))
            lowest = running.index(min(running))
            order += [e for e in walk[lowest:] + walk[:lowest] if e in new]
    return {e: Fraction(place, len(order)) for place, e in enumerate(order)}
