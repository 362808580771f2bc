"""Graphs, matchings, covers and the optimum (Section 2), on the vertices 0 to n − 1.

A graph gives each pair a weight, which is 0 for no edge. A matching gives each vertex its mate, and
a free vertex is its own.
"""

from collections.abc import Callable
from functools import partial
from typing import Annotated

from matchcheck_spec.proofs import samples
from matchcheck_spec.proofs.kernel.logic import (
    Function,
    Opaque,
    all_of,
    any_of,
    below,
    count,
    every,
    implies,
    n,
    notion,
    total,
    when,
)
from matchcheck_spec.proofs.kernel.statements import (
    Claim,
    Kind,
    Mapped,
    Proof,
    Real,
    Subset,
    Table,
    Whole,
    definition,
    inequality,
    instance,
    lemma,
)
from matchcheck_spec.proofs.kernel.terms import INT, REAL, Term, term
from matchcheck_spec.proofs.sums import (
    compare,
    is_pairing,
    ones,
    sum_agrees,
    sum_grows,
    sum_is_not_negative,
    sum_over_mates,
    sums_swap,
    turned,
)

SOURCE = "matchings"


@notion
def is_graph(graph: Function) -> Term:
    return every(
        lambda x, y: all_of(
            graph(x, y) == graph(y, x), graph(x, y) >= 0, implies(x == y, graph(x, y) == 0)
        )
    )


def has_only_edges(graph: Function, mate: Function) -> Term:
    return every(lambda x: implies(mate(x) != x, graph(x, mate(x)) > 0))


@notion
def is_matching(graph: Function, mate: Function) -> Term:
    return all_of(is_pairing(mate, n), has_only_edges(graph, mate))


@notion
def is_cover(graph: Function, cover: Function) -> Term:
    return every(lambda x, y: implies(graph(x, y) > 0, any_of(cover(x), cover(y))))


@notion
def weights_at_most(graph: Function, heaviest: Term) -> Term:
    return every(lambda x, y: graph(x, y) <= heaviest)


def matched(mate: Function) -> Function:
    return lambda x: mate(x) != x


def unweighted(graph: Function) -> Function:
    return lambda x, y: when(graph(x, y) > 0, 1)


def matched_weights(graph: Function, mate: Function) -> Function:
    return lambda x: graph(x, mate(x))


def surviving(graph: Function, mate: Function) -> Function:
    """The matching, less the pairs that are no edges of the graph."""
    return lambda x: when(graph(x, mate(x)) > 0, mate(x), x)


def is_pair(x: Term, y: Term, u: Term, v: Term) -> Term:
    return any_of(all_of(x == u, y == v), all_of(x == v, y == u))


@notion
def weight(graph: Function, mate: Function) -> Term:
    return total(matched_weights(graph, mate)) / 2


def _heaviest_of_all(most: int, limit: Callable[[Term], None], graph: Function, size: Term) -> Term:
    limit(size)
    best = term(0)
    for matching in samples.every_matching(samples.pairs(most))[1:]:
        candidate = sum(when(below(v, size), graph(u, v)) for u, v in sorted(matching))
        best = when(candidate > best, candidate, best)
    return best


_OPTIMUM = Opaque(
    "optimum",
    REAL,
    lambda graph, size: samples.heaviest(samples.graph_of(graph, size)),
    spelled_out=_heaviest_of_all,
)
_BEST = Opaque("best_matching", INT, arity=1)


def optimum(graph: Function) -> Term:
    return _OPTIMUM(graph, n)


def largest(graph: Function) -> Term:
    """The size of a largest matching."""
    return optimum(unweighted(graph))


def best_matching(graph: Function) -> Term:
    return _BEST(graph, n)


@notion
def is_within(graph: Function, mate: Function, ratio: Term) -> Term:
    return all_of(is_matching(graph, mate), optimum(graph) <= ratio * weight(graph, mate))


@definition(SOURCE)
def optimum_is_greatest(graph: Table, mate: Mapped) -> Proof:
    """No matching outweighs the optimum."""
    yield Claim([is_graph(graph), is_matching(graph, mate)], weight(graph, mate) <= optimum(graph))


@definition(SOURCE)
def optimum_is_attained(graph: Table) -> Proof:
    """Some matching weighs as much as the optimum."""
    best = best_matching(graph)
    attained = weight(graph, best) == optimum(graph)
    yield Claim([is_graph(graph)], all_of(is_matching(graph, best), attained))


@lemma(SOURCE)
def weight_within_optimum(graph: Table, mate: Mapped) -> Proof:
    """Any pairing of the vertices weighs from 0 to the optimum."""
    pairing = is_pairing(mate, n)
    yield Claim(
        [is_graph(graph), pairing],
        all_of(weight(graph, mate) >= 0, weight(graph, mate) <= optimum(graph)),
        needs=pairing,
    )
    real = surviving(graph, mate)
    yield optimum_is_greatest(graph, real)
    yield sum_grows(matched_weights(graph, mate), matched_weights(graph, real), n)
    yield sum_is_not_negative(matched_weights(graph, mate), n)


@lemma(SOURCE)
def optimum_grows(less: Table, more: Table) -> Proof:
    """More edges, and heavier ones, lower no optimum."""
    yield Claim(
        [is_graph(less), is_graph(more), every(lambda x, y: less(x, y) <= more(x, y))],
        optimum(less) <= optimum(more),
        too_strong=optimum(less) == optimum(more),
    )
    best = best_matching(less)
    yield optimum_is_attained(less)
    yield sum_grows(matched_weights(less, best), matched_weights(more, best), n)
    yield weight_within_optimum(more, best)


@lemma(SOURCE)
def unweighted_graph(graph: Table, mate: Mapped) -> Proof:
    """Without its weights a graph has the same matchings, and each weighs its number of edges."""
    plain = unweighted(graph)
    yield Claim(
        [is_graph(graph), is_matching(graph, mate)],
        all_of(
            is_graph(plain),
            is_matching(plain, mate),
            2 * weight(plain, mate) == count(matched(mate)),
            count(matched(mate)) <= 2 * largest(graph),
        ),
        too_strong=count(matched(mate)) <= largest(graph),
    )
    yield sum_agrees(matched_weights(plain, mate), ones(matched(mate)), n)
    yield optimum_is_greatest(plain, mate)


@lemma(SOURCE)
def matched_in_twos(inside: Subset, mate: Mapped) -> Proof:
    """A set of vertices that consists of matched pairs has an even size."""
    paired = every(lambda x: implies(inside(x), mate(x) != x, inside(mate(x))))
    yield Claim([is_pairing(mate, n), paired], count(inside) % 2 == 0, needs=paired)

    def first(x: Term) -> Term:
        return all_of(inside(x), x < mate(x))

    yield from compare([ones(inside)], [ones(first), lambda x: ones(first)(mate(x))], equal=True)
    yield sum_over_mates(ones(first), mate, n)


Graphs = Annotated[Function, Kind(REAL, 3)]


@lemma(SOURCE)
def optimum_of_parts(graph: Table, share: Real, parts: Graphs, number: Whole) -> Proof:
    """If some graphs together hold a share of each edge's weight, their optima hold it too."""
    held = every(lambda x, y: share * graph(x, y) <= total(lambda j: parts(j, x, y), number))
    each = every(lambda j: is_graph(partial(parts, j)), number)
    optima = total(lambda j: optimum(partial(parts, j)), number)
    yield Claim(
        [is_graph(graph), each, held],
        share * optimum(graph) <= optima,
        too_strong=share * optimum(graph) == optima,
        sample=[share == 2],
    )
    best = best_matching(graph)

    def cell(x: Term, j: Term) -> Term:
        return parts(j, x, best(x))

    def part_optimum(j: Term) -> Term:
        return optimum(partial(parts, j))

    yield optimum_is_attained(graph)
    yield sums_swap(cell, n, number)
    rows = [lambda x: total(partial(cell, x), number)]
    x = yield from compare([(share, matched_weights(graph, best))], rows)
    yield instance(held, x, best(x))
    j = yield from compare([lambda j: total(partial(turned(cell), j))], [(2, part_optimum)], number)
    yield instance(each, j)
    yield weight_within_optimum(partial(parts, j), best)


@lemma(SOURCE)
def scaled_ratio(graph: Table, scaled: Table, factor: Real, mate: Mapped, ratio: Real) -> Proof:
    """A matching keeps its ratio when all weights are multiplied alike."""
    alike = every(lambda x, y: scaled(x, y) == factor * graph(x, y))
    yield Claim(
        [is_graph(graph), is_graph(scaled), factor > 0, alike, is_within(graph, mate, ratio)],
        is_within(scaled, mate, ratio),
        needs=alike,
        sample=[factor == 2, ratio == 1],
    )
    best = best_matching(scaled)
    yield optimum_is_attained(scaled)
    yield weight_within_optimum(graph, best)
    for m in (best, mate):
        same = [(factor, matched_weights(graph, m))]
        x = yield from compare([matched_weights(scaled, m)], same, equal=True)
        yield instance(alike, x, m(x))
    yield times_keeps_order(factor, weight(graph, best), ratio * weight(graph, mate))


@inequality(SOURCE)
def times_keeps_order(factor: Real, less: Real, more: Real) -> Proof:
    """A factor of 0 or more keeps the order of two numbers."""
    ordered = less <= more
    yield Claim([factor >= 0, ordered], factor * less <= factor * more, needs=ordered)
