"""The oracle's certificates are sound: no matching outweighs the bound that one of them gives."""

from functools import partial
from typing import Annotated, NamedTuple

from matchcheck_spec.proofs.kernel.logic import (
    Function,
    all_of,
    any_of,
    arbitrary,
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
    Numbers,
    Proof,
    Subset,
    Table,
    Whole,
    instance,
    lemma,
)
from matchcheck_spec.proofs.kernel.terms import BOOL, Term
from matchcheck_spec.proofs.matchings import (
    best_matching,
    is_graph,
    largest,
    matched_in_twos,
    matched_weights,
    optimum,
    optimum_is_attained,
    times_keeps_order,
    unweighted,
)
from matchcheck_spec.proofs.sums import (
    compare,
    constant,
    is_pairing,
    ones,
    sum_agrees,
    sum_grows,
    sum_of_one,
    sum_over_mates,
    sum_over_set,
    sums_swap,
    turned,
)

SOURCE = "certificates"


class Prices(NamedTuple):
    """A price for each vertex, and for each of some sets of vertices."""

    vertex: Numbers
    sets: Whole
    holds: Annotated[Function, Kind(BOOL, 2)]
    of_set: Numbers

    def shared(self, x: Term, y: Term) -> Function:
        return lambda s: when(all_of(x != y, self.holds(s, x), self.holds(s, y)), self.of_set(s))

    def paid(self, s: Term) -> Term:
        return self.of_set(s) * (count(partial(self.holds, s)) // 2)

    def bound(self) -> Term:
        return total(self.vertex) + total(lambda s: self.paid(s), self.sets)

    def pays_for(self, graph: Function) -> Term:
        def is_paid(x: Term, y: Term) -> Term:
            sets = total(self.shared(x, y), self.sets)
            return graph(x, y) <= self.vertex(x) + self.vertex(y) + sets

        return every(is_paid)


@notion
def is_certificate(graph: Function, prices: Prices) -> Term:
    positive = (
        every(lambda x: prices.vertex(x) >= 0),
        every(lambda s: prices.of_set(s) >= 0, prices.sets),
    )
    return all_of(is_graph(graph), *positive, prices.pays_for(graph))


@lemma(SOURCE)
def odd_set(prices: Prices, s: Whole, mate: Mapped) -> Proof:
    """A matching has at most ⌊k/2⌋ edges inside a set of k vertices."""
    paid = total(lambda x: prices.shared(x, mate(x))(s))
    yield Claim(
        [is_pairing(mate, n), prices.of_set(s) >= 0],
        paid <= 2 * prices.paid(s),
        too_strong=paid <= prices.paid(s),
        sample=[prices.of_set(s) == 1],
    )

    def inside(x: Term) -> Term:
        return all_of(x != mate(x), prices.holds(s, x), prices.holds(s, mate(x)))

    members = partial(prices.holds, s)
    yield sum_over_set(inside, prices.of_set(s), n)
    yield from (matched_in_twos(inside, mate), sum_grows(ones(inside), ones(members), n))
    yield times_keeps_order(prices.of_set(s), count(inside), 2 * (count(members) // 2))


@lemma(SOURCE)
def prices_bound_optimum(graph: Table, prices: Prices) -> Proof:
    """If prices of vertices and sets pay for every edge, the optimum is at most Σy + Σz·⌊k/2⌋."""
    yield Claim(
        [is_certificate(graph, prices)],
        optimum(graph) <= prices.bound(),
        too_strong=optimum(graph) <= total(prices.vertex),
        sample=[prices.sets == 1, prices.of_set(0) == 1],
    )
    best = best_matching(graph)

    def cell(x: Term, s: Term) -> Term:
        return prices.shared(x, best(x))(s)

    yield optimum_is_attained(graph)
    at_ends = [prices.vertex, lambda x: prices.vertex(best(x))]
    in_sets = [lambda x: total(partial(cell, x), prices.sets)]
    x = yield from compare([matched_weights(graph, best)], [*at_ends, *in_sets])
    yield instance(prices.pays_for(graph), x, best(x))
    yield from (sum_over_mates(prices.vertex, best, n), sums_swap(cell, n, prices.sets))
    by_set = [lambda s: total(partial(turned(cell), s))]
    s = yield from compare(by_set, [(2, lambda s: prices.paid(s))], prices.sets)
    yield odd_set(prices, s, best)


class Barrier(NamedTuple):
    """A set of vertices, and the others in parts that no edge joins."""

    holds: Subset
    parts: Whole
    part: Mapped

    def is_in_part(self, s: Term, x: Term) -> Term:
        return all_of(~self.holds(x), self.part(x) == s)

    def pairs_in(self, s: Term) -> Term:
        return count(lambda x: self.is_in_part(s, x)) // 2

    def bound(self) -> Term:
        return count(self.holds) + total(lambda s: self.pairs_in(s), self.parts)


@notion
def separates(graph: Function, barrier: Barrier) -> Term:
    holds, parts, part = barrier

    def stays_inside(x: Term, y: Term) -> Term:
        inside = all_of(below(part(x), parts), part(x) == part(y))
        return implies(graph(x, y) > 0, any_of(holds(x), holds(y), inside))

    return all_of(is_graph(graph), every(stays_inside))


@lemma(SOURCE)
def tutte_berge(graph: Table, barrier: Barrier) -> Proof:
    """No matching exceeds the size of a barrier, plus ⌊k/2⌋ for each part of the rest."""
    yield Claim(
        [separates(graph, barrier)],
        largest(graph) <= barrier.bound(),
        too_strong=largest(graph) <= count(barrier.holds),
    )
    plain, parts = unweighted(graph), barrier.parts
    prices = Prices(ones(barrier.holds), parts, lambda s, x: barrier.is_in_part(s, x), constant(1))
    yield prices_bound_optimum(plain, prices)
    x, y = arbitrary(prices.pays_for(plain))
    yield sum_of_one(prices.shared(x, y), barrier.part(x), parts)
    yield sum_agrees(lambda s: prices.paid(s), lambda s: barrier.pairs_in(s), parts)
