"""Lemmas about graphs, with every edge and every weight an unknown, up to a stated size.

These cover all graphs of that size at once, but say nothing of larger ones: they are no proofs.
"""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import combinations

import z3

from matchcheck_spec import bounds
from matchcheck_spec.graphs import Edge, ends
from matchcheck_spec.proofs.exhaustive import matchings
from matchcheck_spec.proofs.obligations import BOUNDED, Obligation, Term, number

CORE_SIZES = ((1, 7), (2, 6), (3, 5))  # vertices in the cover, and outside it
VERTICES, LEVELS = 8, 4
GAP_COPIES = (2, 3, 42)

Chosen = Mapping[Edge, Term]  # for each possible edge, whether it is in a set


def obligations() -> Iterator[Obligation]:
    yield from (core_preservation(*size) for size in CORE_SIZES)
    yield from (combining(), charges_cover_levels(), level_charge())
    yield from (gap_charge(copies) for copies in GAP_COPIES)


def unknown_set(name: str, edges: Iterable[Edge]) -> Chosen:
    return {(u, v): z3.Bool(f"{name}_{u}_{v}") for u, v in edges}


def touch(e: Edge, f: Edge) -> bool:
    return len(ends([e, f])) == 3


def is_matching(chosen: Chosen) -> Term:
    pairs = combinations(chosen, 2)
    return z3.And(True, *(z3.Not(z3.And(chosen[e], chosen[f])) for e, f in pairs if touch(e, f)))


def sum_where(terms: Iterable[tuple[Term, Term]]) -> Term:
    return z3.Sum(number(0), *(z3.If(holds, value, number(0)) for holds, value in terms))


def count(conditions: Iterable[Term]) -> Term:
    return sum_where((holds, number(1)) for holds in conditions)


def core_preservation(inside: int, outside: int) -> Obligation:
    """The cover is the vertices below `inside`; numbering them first loses no generality."""
    edges = [(u, v) for u, v in combinations(range(inside + outside), 2) if u < inside]
    present, kept, chosen = (unknown_set(name, edges) for name in ("present", "kept", "chosen"))
    weight = {(u, v): z3.Real(f"weight_{u}_{v}") for u, v in edges}
    core_optimum = z3.Real("core_optimum")

    def hypotheses(width: int) -> list[Term]:
        given = [is_matching(chosen)]
        for e in edges:
            given += [weight[e] > 0, z3.Implies(z3.Or(kept[e], chosen[e]), present[e])]
            rivals = [f for f in edges if f[0] == e[0] and f[1] >= inside and f != e]
            beaten = z3.Or(
                False,
                *(
                    z3.And(True, *(z3.And(kept[f], weight[f] >= weight[e]) for f in heavier))
                    for heavier in combinations(rivals, width)
                ),
            )
            given.append(z3.Implies(present[e], z3.Or(kept[e], z3.And(e[1] >= inside, beaten))))
        for matching in matchings(edges):
            total = z3.Sum(number(0), *(weight[e] for e in matching))
            given.append(
                z3.Implies(z3.And(True, *(kept[e] for e in matching)), total <= core_optimum)
            )
        return given

    claim = sum_where((chosen[e], weight[e]) for e in edges) <= core_optimum
    return Obligation(
        f"core_preservation_{inside}",
        "Lemma A.4",
        "no matching outweighs the best of the core, however ties are broken",
        hypotheses(bounds.core_width(inside)),
        claim,
        too_strong=claim,
        too_strong_given=hypotheses(inside - 1),
        method=BOUNDED,
        scope=f"a cover of {inside} in up to {inside + outside} vertices, any weights",
        logic="QF_LRA",
    )


class Levels:
    """A matching on each level, and the combined matching."""

    def __init__(self, name: str = "level") -> None:
        self.edges = list(combinations(range(VERTICES), 2))
        self.on = [unknown_set(f"{name}{level}", self.edges) for level in range(LEVELS)]
        self.combined: list[Chosen] = []
        taken = dict.fromkeys(range(VERTICES), z3.BoolVal(False))
        for chosen in reversed(self.on):
            won = {(u, v): z3.And(chosen[u, v], ~taken[u], ~taken[v]) for u, v in self.edges}
            taken = {v: z3.Or(was, *(won[e] for e in won if v in e)) for v, was in taken.items()}
            self.combined.insert(0, won)

    def well_formed(self) -> list[Term]:
        once = (~z3.And(a[e], b[e]) for a, b in combinations(self.on, 2) for e in self.edges)
        return [*map(is_matching, self.on), *once]

    def charged(self, e: Edge, level: int) -> Iterator[tuple[int, Edge]]:
        """The places of R(e), but for e itself."""
        return ((lower, f) for lower in range(level) for f in self.edges if touch(e, f))


SCOPE = f"up to {VERTICES} vertices and {LEVELS} levels"
FIRST = (0, 1)  # one edge stands for all, since the vertices can be renumbered


def combining() -> Obligation:
    before, after = Levels("before"), Levels("after")
    toggled = count(old[FIRST] != new[FIRST] for old, new in zip(before.on, after.on, strict=True))
    changes = count(
        z3.Or(*(won[e] for won in before.combined)) != z3.Or(*(won[e] for won in after.combined))
        for e in before.edges
    )
    return Obligation(
        "combining",
        "Lemma 4.1",
        "one edge more on one of L levels changes at most 2L − 1 edges of the combined matching",
        [
            *before.well_formed(),
            *after.well_formed(),
            *(
                old[e] == new[e]
                for old, new in zip(before.on, after.on, strict=True)
                for e in before.edges
                if e != FIRST
            ),
            toggled == 1,
        ],
        changes <= bounds.combined_changes(LEVELS),
        too_strong=changes <= LEVELS,
        method=BOUNDED,
        scope=SCOPE,
        logic="QF_LRA",
    )


def charges_cover_levels() -> Obligation:
    levels = Levels()

    def charged_within(distance: int) -> Term:
        claims = []
        for level, chosen in enumerate(levels.on):
            above = levels.combined[level + 1 : level + 1 + distance]
            chargers = (won[e] for won in above for e in won if touch(e, FIRST))
            claims.append(
                z3.Implies(chosen[FIRST], z3.Or(levels.combined[level][FIRST], *chargers))
            )
        return z3.And(*claims)

    return Obligation(
        "charges_cover_levels",
        "Lemma 4.3",
        "each edge of each level's matching lies in R(e) for some combined edge e",
        levels.well_formed(),
        charged_within(LEVELS),
        too_strong=charged_within(1),
        method=BOUNDED,
        scope=SCOPE,
        logic="QF_LRA",
    )


def level_charge() -> Obligation:
    levels, alpha = Levels(), z3.Real("alpha")
    rounded = [number(1)]
    while len(rounded) < LEVELS:
        rounded.append(rounded[-1] * alpha)

    def charge_is_within(factor: Term) -> Term:
        claims = []
        for level, own in enumerate(rounded):
            # A matching has at most one edge at each end of e.
            below = sum_where(
                (z3.Or(*(levels.on[lower][f] for f in levels.edges if end in f)), rounded[lower])
                for lower in range(level)
                for end in FIRST
            )
            claims.append(z3.Implies(levels.combined[level][FIRST], own + below <= factor * own))
        return z3.And(*claims)

    return Obligation(
        "level_charge",
        "Lemma 4.2",
        "Φ(e) ≤ (α+1)/(α−1)·w_r(e) for each combined edge",
        [*levels.well_formed(), alpha > 1],
        charge_is_within(bounds.level_charge(alpha)),
        too_strong=charge_is_within(1 + 2 / alpha),
        method=BOUNDED,
        scope=f"{SCOPE}, any α",
    )


def gap_charge(copies: int) -> Obligation:
    """Copy 0 stands for all: the others are it with the weights scaled."""
    levels = Levels()
    weight = {(u, v): z3.Real(f"weight_{u}_{v}") for u, v in levels.edges}
    placed = [
        z3.Implies(
            chosen[e],
            z3.And(
                copies ** (n * copies + 1) <= weight[e], weight[e] < copies ** ((n + 1) * copies)
            ),
        )
        for n, chosen in enumerate(levels.on)
        for e in levels.edges
    ]

    def charge_is_within(factor: Fraction) -> Term:
        claims = []
        for level, won in enumerate(levels.combined):
            below = sum_where((levels.on[n][f], weight[f]) for n, f in levels.charged(FIRST, level))
            claims.append(
                z3.Implies(won[FIRST], weight[FIRST] + below <= number(factor) * weight[FIRST])
            )
        return z3.And(*claims)

    gap = Fraction(1, copies)
    return Obligation(
        f"gap_charge_{copies}",
        "Lemma 4.7",
        "Φ(e) ≤ (1 + 2ε/(1−ε^C))·w(e) for each combined edge",
        [*levels.well_formed(), *placed],
        charge_is_within(bounds.tight_gap_charge(gap, gap**copies)),
        too_strong=charge_is_within(1 + 2 * gap),
        method=BOUNDED,
        scope=f"{SCOPE}, C = {copies}, any weights",
        logic="QF_LRA",
    )
