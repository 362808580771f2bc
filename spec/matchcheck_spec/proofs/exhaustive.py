"""The lemmas about cores, covers and the switch, on every graph of up to seven vertices.

The graphs are networkx's atlas: one for each class of isomorphic graphs. Nothing depends on how the
vertices are numbered, since every cover, every core and every matching of each is tried.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from itertools import chain, combinations, product

from matchcheck_spec import bounds, lemmas
from matchcheck_spec.core import core_subgraph, inner_edges, outer_edges
from matchcheck_spec.graphs import Edge, Graph, Vertex, edge, ends, is_cover, is_maximal, weight_of
from matchcheck_spec.lemmas import Outcome
from matchcheck_spec.proofs.obligations import EXHAUSTIVE, FAILED_CONTROL, Result
from matchcheck_spec.switching import components, switch_order, with_edge

SWITCH_WEIGHTS = (1, 2, 4)


def matchings(edges: Iterable[Edge]) -> list[tuple[Edge, ...]]:
    """Every matching, the empty one included."""
    found: list[tuple[Edge, ...]] = [()]
    for e in edges:
        found += [(*matching, e) for matching in found if ends(matching).isdisjoint(e)]
    return found


@cache
def largest_matching(edges: frozenset[Edge]) -> int:
    if not edges:
        return 0
    first = min(edges)
    apart = frozenset(e for e in edges if first[0] not in e and first[1] not in e)
    return max(largest_matching(edges - {first}), 1 + largest_matching(apart))


@dataclass(frozen=True)
class SmallGraph:
    vertices: Sequence[Vertex]
    graph: Graph

    @cached_property
    def optimum(self) -> int:
        return largest_matching(frozenset(self.graph))

    @cached_property
    def covers(self) -> list[set[Vertex]]:
        """Every vertex cover, smallest first."""
        sizes = range(len(self.vertices) + 1)
        subsets = chain.from_iterable(combinations(self.vertices, size) for size in sizes)
        return [cover for cover in map(set, subsets) if is_cover(self.graph, cover)]

    def cores(self, width: Callable[[int], int]) -> Iterator[tuple[set[Vertex], Graph]]:
        """Each cover with each of its cores: without weights, the choice of edges is free."""
        for cover in self.covers:
            choices = (
                combinations(edges, min(len(edges), max(0, width(len(cover)))))
                for edges in outer_edges(self.graph, cover).values()
            )
            for outer in product(*choices):
                yield cover, dict.fromkeys(chain(inner_edges(self.graph, cover), *outer), 1)


@cache
def small_graphs() -> list[SmallGraph]:
    import networkx

    return [
        SmallGraph(list(graph), {edge(u, v): 1 for u, v in graph.edges})
        for graph in networkx.graph_atlas_g()
    ]


Cases = Callable[[SmallGraph], Iterable[Outcome]]


@dataclass(frozen=True)
class Enumeration:
    """An obligation that is decided by trying every case."""

    name: str
    source: str
    statement: str
    claim: Cases
    too_strong: Cases
    method: str = EXHAUSTIVE
    scope: str = "every graph of up to 7 vertices"

    def check(self) -> Result:
        cases = nontrivial = 0
        for small in small_graphs():
            for outcome in self.claim(small):
                if outcome.violated:
                    return Result("fail", f"counterexample: the graph {sorted(small.graph)}")
                cases += outcome.hypothesis
                nontrivial += outcome.nontrivial
        if not nontrivial:
            return Result("inconclusive", FAILED_CONTROL["hypotheses"])
        if not any(case.violated for small in small_graphs() for case in self.too_strong(small)):
            return Result("inconclusive", FAILED_CONTROL["too-strong"])
        return Result("pass", f"{cases:,} cases, {nontrivial:,} non-trivial")


def too_narrow(cover_size: int) -> int:
    return max(1, cover_size - 1)


def constructs_core(width: Callable[[int], int]) -> Cases:
    return lambda small: (
        lemmas.core_definition(
            small.graph, cover, core_subgraph(small.graph, cover, width(len(cover)))
        )
        for cover in small.covers
    )


def preserves_optimum(width: Callable[[int], int]) -> Cases:
    return lambda small: (
        lemmas.core_preservation(
            small.graph, cover, core, largest_matching(frozenset(core)), small.optimum
        )
        for cover, core in small.cores(width)
    )


def renews_cover(width: Callable[[int], int]) -> Cases:
    def cases(small: SmallGraph) -> Iterator[Outcome]:
        # Covers that give the same core have the same cases.
        for cover, core in {frozenset(c): (cover, c) for cover, c in small.cores(width)}.values():
            for matching in matchings(core):
                if is_maximal(core, matching):
                    yield lemmas.cover_renewal(small.graph, cover, core, matching)

    return cases


def maximal_matching_covers(ratio: Fraction) -> Cases:
    return lambda small: (
        lemmas.at_most(
            len(ends(matching)),
            ratio * len(small.covers[0]),
            given=True,
            also=lemmas.cover_stability(
                small.graph, ends(matching), len(matching), 0, small.optimum
            ).conclusion,
            nontrivial=len(ends(matching)) > len(small.covers[0]),
        )
        for matching in matchings(small.graph)
        if is_maximal(small.graph, matching)
    )


def one_update_moves(most: int) -> Cases:
    def cases(small: SmallGraph) -> Iterator[Outcome]:
        for e in small.graph:
            change = small.optimum - largest_matching(frozenset(small.graph) - {e})
            yield lemmas.at_most(change, most, given=True, also=change >= 0, nontrivial=change > 0)

    return cases


def three_halves(small: SmallGraph) -> Iterator[Outcome]:
    for matching in matchings(small.graph):
        yield lemmas.three_halves(small.graph, matching, small.optimum)


def any_maximal_is_three_halves(small: SmallGraph) -> Iterator[Outcome]:
    for matching in matchings(small.graph):
        if is_maximal(small.graph, matching):
            yield lemmas.approximation(small.graph, matching, small.optimum, bounds.THREE_HALVES)


def switches(order: Callable[[Graph, set[Edge], set[Edge]], list[Edge]]) -> Cases:
    def cases(small: SmallGraph) -> Iterator[Outcome]:
        if len(small.graph) > len(small.vertices):
            return
        halves = matchings(small.graph)
        for old, new in product(map(set, halves), repeat=2):
            if old ^ new == small.graph.keys() and len(list(components(old, new))) == 1:
                for weights in product(SWITCH_WEIGHTS, repeat=len(small.graph)):
                    yield from steps(dict(zip(small.graph, weights, strict=True)), old, new)

    def steps(graph: Graph, old: set[Edge], new: set[Edge]) -> Iterator[Outcome]:
        live, start = old, weight_of(graph, old)
        for e in order(graph, old, new):
            live = with_edge(live, e)
            yield lemmas.switch_dip(max(graph.values()), start, 0, weight_of(graph, live))
        better = max(start, weight_of(graph, new))
        yield lemmas.at_most(better, weight_of(graph, live), given=True, nontrivial=False)

    return cases


def switch_in_any_order(graph: Graph, old: set[Edge], new: set[Edge]) -> list[Edge]:
    return sorted(switch_order(graph, old, new), key=graph.__getitem__)


def obligations() -> Iterator[Enumeration]:
    yield Enumeration(
        "one_update",
        "Lemma 3.1",
        "one edge more raises the optimum by 0 or 1",
        one_update_moves(1),
        too_strong=one_update_moves(0),
    )
    yield Enumeration(
        "core_definition",
        "Definition 3.2",
        "the reference builds a core subgraph from every cover",
        constructs_core(bounds.core_width),
        too_strong=constructs_core(too_narrow),
    )
    yield Enumeration(
        "core_preservation",
        "Lemma 3.3",
        "every core of every cover has the optimum of the graph",
        preserves_optimum(bounds.core_width),
        too_strong=preserves_optimum(too_narrow),
    )
    yield Enumeration(
        "three_halves_matchings",
        "Section 3.2",
        "every matching with no augmenting path of length one or three is within 3/2",
        three_halves,
        too_strong=any_maximal_is_three_halves,
    )
    yield Enumeration(
        "fresh_cover",
        "Lemma A.1",
        "the ends of every maximal matching are a cover within 2 of the least",
        maximal_matching_covers(Fraction(2)),
        too_strong=maximal_matching_covers(Fraction(3, 2)),
    )
    yield Enumeration(
        "cover_renewal",
        "Lemma A.2",
        "every maximal matching of every core of every cover is maximal in the graph",
        renews_cover(bounds.core_width),
        too_strong=renews_cover(too_narrow),
    )
    yield Enumeration(
        "switch_order",
        "gradual switch",
        "the reference's switch dips by at most N, and ends as heavy as either matching",
        switches(switch_order),
        too_strong=switches(switch_in_any_order),
        scope=f"every path and cycle of up to 7 vertices, with weights in {SWITCH_WEIGHTS}",
    )
