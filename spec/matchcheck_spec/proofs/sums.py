"""The sums of Section 4, by induction over the levels or the copies: for any number of them.

Each induction is a base, a step and the use of its invariant.
"""

from collections.abc import Iterator

import z3

from matchcheck_spec import bounds
from matchcheck_spec.proofs.obligations import Obligation, Term

alpha, gap, period, step, copies = z3.Reals("alpha gap period step copies")
total, next_total, weight = z3.Reals("total next_total weight")
unit, next_unit = z3.Reals("unit next_unit")


def obligations() -> Iterator[Obligation]:
    for group in (level_charge, rounding, gap_charge, good_copy):
        yield from group()


def level_charge() -> Iterator[Obligation]:
    """`unit` is the rounded weight of a level, and `total` what lower levels charge to an edge."""

    def invariant(below: Term, own: Term) -> Term:
        return own + below <= bounds.level_charge(alpha) * own

    given, scope = [alpha > 1, unit > 0], "any α and any number of levels"
    yield Obligation(
        "level_charge_base",
        "Lemma 4.2",
        "Φ(e) ≤ (α+1)/(α−1)·w_r(e) on the lowest level",
        [*given, total == 0],
        invariant(total, unit),
        too_strong=unit + total < unit,
        scope=scope,
    )
    yield Obligation(
        "level_charge_step",
        "Lemma 4.2",
        "and on the next, since a level charges at most two edges",
        [*given, invariant(total, unit), next_unit == alpha * unit, next_total <= total + 2 * unit],
        invariant(next_total, next_unit),
        too_strong=next_total <= next_unit / (alpha - 1),
        scope=scope,
    )


def rounding() -> Iterator[Obligation]:
    """Sorted, the k roundings of a weight exceed w/q, w/q², …, w/q^k = w/α. `unit` is q^−n."""

    def invariant(so_far: Term, last: Term) -> Term:
        return so_far * (step - 1) >= weight * (1 - last)

    given, scope = [step > 1, weight > 0], "any α and any number of copies"
    yield Obligation(
        "rounding_base",
        "Lemma 4.4",
        "the first n roundings of w sum to at least w(1−q^−n)/(q−1) for n = 0",
        [*given, total == 0, unit == 1],
        invariant(total, unit),
        too_strong=total > 0,
        scope=scope,
    )
    yield Obligation(
        "rounding_step",
        "Lemma 4.4",
        "and for n + 1",
        [
            *given,
            invariant(total, unit),
            z3.And(next_unit * step == unit, next_total >= total + weight * next_unit),
        ],
        invariant(next_total, next_unit),
        too_strong=invariant(next_total, next_unit / step),
        scope=scope,
    )
    yield Obligation(
        "rounding_mean",
        "Lemma 4.4",
        "so the mean of all k keeps (1−1/α)/(k(q−1)) of w",
        [*given, alpha > 1, copies >= 1, unit * alpha == 1, invariant(total, unit)],
        total / copies >= bounds.rounding_share(alpha, copies, step) * weight,
        too_strong=total / copies >= step * bounds.rounding_share(alpha, copies, step) * weight,
        scope=scope,
    )


def gap_charge() -> Iterator[Obligation]:
    """`unit` is the least weight of a level. The level below ends at `gap` times that."""

    def invariant(below: Term, own: Term) -> Term:
        return own + below <= bounds.tight_gap_charge(gap, period) * own

    given = [z3.And(gap > 0, period > 0, period < 1, unit > 0)]
    scope = "any C and any number of levels"
    yield Obligation(
        "gap_charge_base",
        "Lemma 4.7",
        "Φ(e) ≤ (1 + 2ε/(1−ε^C))·w(e) for the lightest edge of the lowest level",
        [*given, total == 0],
        invariant(total, unit),
        too_strong=unit + total < unit,
        scope=scope,
    )
    yield Obligation(
        "gap_charge_step",
        "Lemma 4.7",
        "and for every edge of the next",
        [
            *given,
            invariant(total, unit),
            z3.And(next_unit * period == unit, weight >= next_unit),
            next_total <= total + 2 * gap * next_unit,
        ],
        invariant(next_total, weight),
        too_strong=next_total <= 2 * gap * weight,
        scope=scope,
    )


def good_copy() -> Iterator[Obligation]:
    """`total` sums the optima of `count` copies, which drop `dropped` of the optimum in all."""
    count, dropped, bucket, optimum = z3.Reals("count dropped bucket optimum")

    def invariant(so_far: Term, number: Term, lost: Term) -> Term:
        return so_far >= number * optimum - lost

    scope = "any number of copies"
    yield Obligation(
        "good_copy_base",
        "Lemma 4.9",
        "n copies keep n optima, less the edges that they drop, for n = 0",
        [total == 0, count == 0, dropped == 0],
        invariant(total, count, dropped),
        too_strong=total > 0,
        scope=scope,
    )
    yield Obligation(
        "good_copy_step",
        "Lemma 4.9",
        "and for n + 1",
        [invariant(total, count, dropped), bucket >= 0, next_total >= total + optimum - bucket],
        invariant(next_total, count + 1, dropped + bucket),
        too_strong=invariant(next_total, count + 1, dropped),
        scope=scope,
    )
    yield Obligation(
        "good_copy_mean",
        "Lemma 4.9",
        "each edge is dropped once, so the mean copy keeps 1 − 1/C",
        [copies >= 1, optimum >= 0, invariant(total, copies, optimum)],
        total / copies >= bounds.kept_share(copies) * optimum,
        too_strong=total / copies >= bounds.kept_share(copies + 1) * optimum,
        scope=scope,
    )
