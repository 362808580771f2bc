"""Lemma 4.1: the combined matching, and how little one edge changes it.

Levels are numbered from 0 here. `combine` looks only at their order.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial, reduce
from itertools import product
from typing import Any, NamedTuple

from matchcheck_spec import bounds, graphs
from matchcheck_spec import levels as reference
from matchcheck_spec.graphs import Edge
from matchcheck_spec.proofs import samples
from matchcheck_spec.proofs.kernel.logic import (
    Function,
    Opaque,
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
    Case,
    Claim,
    Proof,
    Whole,
    contract,
    induction,
    instances,
    lemma,
)
from matchcheck_spec.proofs.kernel.terms import INT, Term
from matchcheck_spec.proofs.stability import Matchings
from matchcheck_spec.proofs.sums import (
    compare,
    constant,
    edge_by_edge,
    is_pairing,
    ones,
    only_at,
    plus,
    sum_at,
    sum_grows,
    sum_of_constant,
    sums_swap,
    turned,
)

LOWEST = -1  # where the real levels begin in a check, since they may be negative


def level_matchings(mates: Any, levels: int, size: int) -> dict[int, set[Edge]]:
    """Not in order, as levels that come and go are not."""
    order = sorted(range(levels), key=lambda level: level % 2 == 0)
    return {LOWEST + level: samples.matching_of(partial(mates, level), size) for level in order}


def _top_levels(mates: Any, levels: int, mate: Any, size: int) -> Callable[[int], int]:
    def top(x: int) -> int:
        return max((i for i in range(levels) if x != mate(x) == mates(i, x)), default=-1)

    return [top(x) for x in range(size)].__getitem__


_COMBINED = Opaque(
    "combine", INT, lambda *args: samples.mates(reference.combine(level_matchings(*args))), arity=1
)
_TOP = Opaque("level_in_combination", INT, _top_levels, arity=1)


def combine(mates: Function, levels: Term) -> tuple[Function, Function]:
    """The combined matching, and for each vertex the level of its edge there, or −1."""
    mate = _COMBINED(mates, levels, n)
    return mate, _TOP(mates, levels, mate, n)


@notion
def are_matchings(mates: Function, levels: Term) -> Term:
    return every(lambda i, x: all_of(below(mates(i, x)), mates(i, mates(i, x)) == x), levels)


@notion
def is_combination(mates: Function, levels: Term, mate: Function, top: Function) -> Term:
    """Its edges come from the levels. It lacks one only for an edge of a higher level."""

    def comes_from_its_level(x: Term) -> Term:
        on_level = all_of(below(top(x), levels), mates(top(x), x) == mate(x))
        return all_of(top(mate(x)) == top(x), when(mate(x) == x, top(x) == -1, on_level))

    def is_in_or_blocked(i: Term, x: Term) -> Term:
        return implies(mates(i, x) != x, any_of(top(x) >= i, top(mates(i, x)) > i))

    return all_of(
        all_of(are_matchings(mates, levels), is_pairing(mate, n)),
        all_of(every(comes_from_its_level), every(is_in_or_blocked, levels)),
    )


def stacks(vertices: int, levels: int) -> Iterator[tuple[set[Edge], ...]]:
    return product(samples.every_matching(samples.pairs(vertices)), repeat=levels)


def stacked(stack: Sequence[set[Edge]]) -> samples.Shown:
    mates = [samples.mates(matching) for matching in stack]
    return samples.Shown(stack, lambda level, x: mates[level](x))


def _stacks() -> Iterator[Case]:
    for size, levels in ((4, 3), (5, 2)):
        for stack in stacks(size, levels):
            yield {"n": size, "levels": levels, "mates": stacked(stack)}


@contract(
    "Lemma 4.1",
    "all matchings of up to 4 vertices on 3 levels, and of up to 5 on 2",
    _stacks,
    code=[reference.combine, graphs.greedy_matching],
)
def combine_is_greedy(mates: Matchings, levels: Whole) -> Proof:
    """`combine` takes each edge that no edge of a higher level in its result touches."""
    mate, top = combine(mates, levels)
    yield Claim(
        [are_matchings(mates, levels)],
        is_combination(mates, levels, mate, top),
        too_strong=every(lambda i, x: implies(mates(i, x) != x, top(x) >= i), levels),
    )


class Change(NamedTuple):
    """The matchings of the levels without and with the edge (u, v) on one of them."""

    without: Matchings
    having: Matchings
    levels: Whole
    level: Whole
    u: Whole
    v: Whole

    def is_new(self, level: Term, x: Term) -> Term:
        return all_of(level == self.level, any_of(x == self.u, x == self.v))

    def combinations(self) -> list[tuple[Function, Function]]:
        return [combine(mates, self.levels) for mates in (self.without, self.having)]

    def disputed(self, level: Term) -> Function:
        """The vertices that just one combination has matched on this level or above."""
        (_, one), (_, other) = self.combinations()
        return lambda x: (one(x) >= level) != (other(x) >= level)

    def changed(self, level: Term) -> Function:
        """Those that just one has matched on this level."""
        (_, one), (_, other) = self.combinations()
        return lambda x: (one(x) == level) != (other(x) == level)


@notion
def is_one_edge(change: Change) -> Term:
    without, having, levels, level, u, v = change
    return all_of(
        all_of(are_matchings(without, levels), are_matchings(having, levels)),
        all_of(below(level, levels), below(u), below(v), u != v, having(level, u) == v),
        every(lambda i, x: without(i, x) == when(change.is_new(i, x), x, having(i, x)), levels),
    )


@lemma("Lemma 4.1", vertices=2)
def level_decides(mates: Matchings, levels: Whole, level: Whole, x: Whole) -> Proof:
    """A level's edge is in the combination just if no higher level has taken one of its ends."""
    top, y = combine(mates, levels)[1], mates(level, x)
    wins = all_of(y != x, top(x) <= level, top(y) <= level)
    yield Claim(
        [are_matchings(mates, levels), below(level, levels), below(x)],
        all_of((top(x) == level) == wins, below(y), mates(level, y) == x),
        too_strong=(top(x) == level) == (y != x),
    )
    fact = combine_is_greedy(mates, levels)
    yield fact
    yield from instances(fact.then, [x], [y], [level, x], [level, y])


@lemma("Lemma 4.1", vertices=2)
def one_level_of_change(change: Change, level: Whole) -> Proof:
    """A level adds to the disputed vertices only with the new edge, and each changes one edge."""
    above, new = count(change.disputed(level + 1)), when(level == change.level, 1)
    here, changed = count(change.disputed(level)), count(change.changed(level))
    yield Claim(
        [is_one_edge(change), below(level, change.levels)],
        all_of(here <= above + 2 * new, changed <= 2 * above + 2 * new),
        too_strong=here <= above + new,
    )
    mate, earlier = partial(change.having, level), ones(change.disputed(level + 1))
    ends = [only_at(change.u, new), only_at(change.v, new)]
    for counted, parts in (
        (change.disputed(level), [earlier, *ends]),
        (change.changed(level), [earlier, earlier, *ends]),
    ):
        allowed = reduce(plus, parts)
        fact = edge_by_edge(ones(counted), allowed, mate)
        yield fact
        x = arbitrary(fact.given[0])
        yield from instances(is_one_edge(change), [level, x], [level, mate(x)], [level, change.u])
        for mates, end in product((change.without, change.having), (x, mate(x))):
            yield level_decides(mates, change.levels, level, end)
        yield from compare([allowed], parts)
    yield from (sum_at(end, new, n) for end in (change.u, change.v))


@lemma("Lemma 4.1", vertices=2)
def few_disputed(change: Change, depth: Whole) -> Proof:
    """No vertex is disputed above the new edge's level, and at most two from there down."""

    def are_few(down: Term) -> Term:
        level = change.levels - down
        return count(change.disputed(level)) <= when(level <= change.level, 2)

    yield Claim(
        [is_one_edge(change), depth <= change.levels],
        are_few(depth),
        too_strong=count(change.disputed(change.levels - depth)) <= 1,
    )
    yield from (combine_is_greedy(m, change.levels) for m in (change.without, change.having))
    k = yield from induction(are_few, depth)
    level = change.levels - k
    yield one_level_of_change(change, level)
    yield from (sum_grows(ones(change.disputed(level)), constant(0), n), sum_of_constant(0, n))


def _only_in(one: Function, other: Function) -> Function:
    return lambda x: all_of(one(x) != x, one(x) != other(x))


@lemma("Lemma 4.1", code=[bounds.combined_changes])
def combining(change: Change) -> Proof:
    """One edge more on one of L levels changes at most 2L − 1 edges of the combined matching."""
    (one, one_top), (other, other_top) = change.combinations()
    lost, gained, levels = _only_in(one, other), _only_in(other, one), change.levels
    changes = (count(lost) + count(gained)) / 2
    yield Claim(
        [is_one_edge(change)],
        changes <= bounds.combined_changes(levels),
        too_strong=changes < bounds.combined_changes(levels),
    )
    yield from (combine_is_greedy(m, levels) for m in (change.without, change.having))

    def cell(x: Term, level: Term) -> Term:
        return when(change.changed(level)(x), 1)

    yield sums_swap(cell, n, levels)
    x = yield from compare([ones(lost), ones(gained)], [lambda x: total(partial(cell, x), levels)])
    marks = [(top(x), when(one_top(x) != other_top(x), 1)) for top in (one_top, other_top)]
    yield from compare([only_at(*mark) for mark in marks], [partial(cell, x)], levels)
    yield from (sum_at(*mark, levels) for mark in marks)

    on_level = [lambda level: total(partial(turned(cell), level)), only_at(change.level, 2)]
    level = yield from compare(on_level, [constant(4)], levels)
    yield from (sum_at(change.level, 2, levels), sum_of_constant(4, levels))
    yield from (one_level_of_change(change, level), few_disputed(change, levels - level - 1))
