"""The lemmas as invariants: each takes plain data and says how it fared on that one case.

The spec solves nothing, so optima are arguments. `LEMMAS`, at the end, lists them all.
"""

from collections.abc import Callable, Collection, Mapping, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction

from matchcheck_spec import bounds, enclosures
from matchcheck_spec.core import is_core
from matchcheck_spec.covers import short_augmenting_path
from matchcheck_spec.graphs import (
    Edge,
    Graph,
    Vertex,
    Weight,
    ends,
    is_cover,
    is_matching,
    is_maximal,
    total,
    weight_of,
)
from matchcheck_spec.levels import Gaps, LevelMatchings, Offsets, combine, phi, rounded_weights


@dataclass(frozen=True)
class Outcome:
    hypothesis: bool
    conclusion: bool
    slack: Fraction  # the unused share of the bound: 0 is tight, and below 0 the conclusion fails
    nontrivial: bool  # the hypothesis held, and the conclusion did not hold for a dull reason

    @property
    def violated(self) -> bool:
        return self.hypothesis and not self.conclusion


def at_most(
    value: Weight, bound: Weight, *, given: bool, nontrivial: bool, also: bool = True
) -> Outcome:
    """The outcome of: if `given`, then `value` ≤ `bound` and `also`."""
    value, bound = Fraction(value), Fraction(bound)
    slack = (bound - value) / (max(abs(value), abs(bound)) or 1) if also else Fraction(-1)
    return Outcome(given, slack >= 0, slack, given and nontrivial)


# Guarantees


def approximation(
    graph: Graph, matching: Collection[Edge], optimum: Weight, ratio: Fraction
) -> Outcome:
    """`matching` is a matching within `ratio` of the optimum. Non-trivial if it is not optimal."""
    valid = is_matching(graph, matching)
    weight = weight_of(graph, matching) if valid else Fraction(0)
    return at_most(optimum, ratio * weight, given=True, also=valid, nontrivial=weight < optimum)


def three_halves(graph: Graph, matching: Collection[Edge], optimum_size: int) -> Outcome:
    """A matching with no augmenting path of length one or three is within 3/2 of the largest."""
    return at_most(
        optimum_size,
        bounds.THREE_HALVES * len(matching),
        given=is_matching(graph, matching) and not short_augmenting_path(graph, matching),
        nontrivial=len(matching) < optimum_size,
    )


# Stability


def weighted_stability(
    *,
    static_eps: Fraction,
    fraction: Fraction,
    heaviest: Weight,
    rebuilt_weight: Weight,
    rebuilt_optimum: Weight,
    age: int,
    weight: Weight,
    optimum: Weight,
) -> Outcome:
    """A good matching stays good for a window. The `rebuilt_*` are from `age` updates ago."""
    then = Fraction(rebuilt_weight)
    return at_most(
        optimum,
        bounds.stable_ratio(static_eps, fraction) * Fraction(weight),
        given=max(static_eps, fraction) <= Fraction(1, 2)
        and rebuilt_optimum <= (1 + static_eps) * then
        and (age == 0 or age <= bounds.window(fraction, then, Fraction(heaviest))),
        nontrivial=age > 0 and weight < optimum,
    )


def stability(
    *,
    static_eps: Fraction,
    fraction: Fraction,
    rebuilt_size: int,
    rebuilt_optimum: int,
    age: int,
    size: int,
    optimum: int,
) -> Outcome:
    """`weighted_stability` where every weight is 1."""
    return weighted_stability(
        static_eps=static_eps,
        fraction=fraction,
        heaviest=1,
        rebuilt_weight=rebuilt_size,
        rebuilt_optimum=rebuilt_optimum,
        age=age,
        weight=size,
        optimum=optimum,
    )


def rebuild_spacing(
    *,
    eps: Fraction,
    static_eps: Fraction,
    heaviest: Weight,
    rebuilt_weight: Weight,
    rebuilt_upper_bound: Weight,
    age: int,
) -> Outcome:
    """A rebuild under `certified` comes `age` = Ω(ε·w(M)/N) updates after the last."""
    then = Fraction(rebuilt_weight)
    least = bounds.window(bounds.rebuild_spacing(eps, static_eps), then, Fraction(heaviest))
    return at_most(
        least, age, given=rebuilt_upper_bound <= (1 + static_eps) * then, nontrivial=least > 1
    )


# The core. `core` is whatever the algorithm took for it, so a wrong one breaks the conclusion.


def core_definition(graph: Graph, cover: Set[Vertex], core: Graph) -> Outcome:
    """`core` is the core subgraph. Like the next two, non-trivial if it lacks an edge."""
    return at_most(
        0,
        0,
        given=is_cover(graph, cover),
        also=is_core(graph, cover, core),
        nontrivial=len(core) < len(graph),
    )


def core_preservation(
    graph: Graph, cover: Set[Vertex], core: Graph, core_optimum: Weight, optimum: Weight
) -> Outcome:
    """The core has the optimum of the graph."""
    return at_most(
        optimum,
        core_optimum,
        given=is_cover(graph, cover),
        also=core.items() <= graph.items(),
        nontrivial=len(core) < len(graph),
    )


def cover_renewal(
    graph: Graph, cover: Set[Vertex], core: Graph, matching: Collection[Edge]
) -> Outcome:
    """A maximal matching of the core is maximal in the graph, so its ends are a cover."""
    matched = ends(matching)
    return at_most(
        sum(1 for e in graph if matched.isdisjoint(e)),
        0,
        given=is_cover(graph, cover) and is_maximal(core, matching),
        nontrivial=len(core) < len(graph),
    )


def cover_stability(
    graph: Graph, cover: Set[Vertex], renewed_size: int, age: int, optimum_size: int
) -> Outcome:
    """`age` updates after it was the ends of `renewed_size` edges, the cover is a small cover.

    `optimum_size` is the size of the least cover, or of the largest matching: the bound holds
    against either, and only the second is easy to find.
    """
    return at_most(
        len(cover),
        bounds.COVER_RATIO * optimum_size,
        given=age <= bounds.cover_window(Fraction(renewed_size)),
        also=is_cover(graph, cover),
        nontrivial=age > 0,
    )


# Rounds


def round_work(edges: int, cover_size: int, core_edges: int, optimum_size: int) -> Outcome:
    """With a small cover, a solve of the core costs O(√m) for each edge of the largest matching."""
    return at_most(
        core_edges**2,
        bounds.squared_core_size(Fraction(edges), Fraction(optimum_size)),
        given=cover_size <= bounds.ROUND_COVER_RATIO * optimum_size,
        nontrivial=core_edges > optimum_size,
    )


def round_length(fraction: Fraction, heaviest: Weight, start_optimum: Weight, age: int) -> Outcome:
    """A round that has run for `age` updates is within its allowance, ε·w(OPT)/8N."""
    allowance = bounds.window(fraction, Fraction(start_optimum), Fraction(heaviest))
    return at_most(age, allowance, given=True, nontrivial=age > 0)


def switch_dip(heaviest: Weight, start_weight: Weight, deletions: int, weight: Weight) -> Outcome:
    """During a round the matching loses N for each deletion, and at most N besides."""
    loss = Fraction(start_weight) - Fraction(weight)
    allowed = deletions * Fraction(heaviest) + bounds.switch_dip(Fraction(heaviest))
    return at_most(loss, allowed, given=True, nontrivial=loss > 0)


# Levels. `matchings` are those of one copy, and `optimum` maps the edges of an optimum to weights.


def _are_matchings(matchings: LevelMatchings) -> bool:
    return all(len(ends(edges)) == 2 * len(edges) for edges in matchings.values())


def _lie_on_their_levels(
    graph: Graph, matchings: LevelMatchings, scheme: Offsets | Gaps, copy: int
) -> bool:
    return _are_matchings(matchings) and all(
        e in graph and scheme.level(graph[e], copy) == level
        for level, edges in matchings.items()
        for e in edges
    )


def _has_conflict(matchings: LevelMatchings) -> bool:
    return len(combine(matchings)) < sum(len(edges) for edges in matchings.values())


def _worst_charge(matchings: LevelMatchings, weights: Graph) -> Fraction:
    charges = (charge / Fraction(weights[e]) for e, charge in phi(matchings, weights).items())
    return max(charges, default=Fraction(1))


def combining(before: LevelMatchings, after: LevelMatchings) -> Outcome:
    """Each edge that changes on a level changes the combined matching by O(levels) edges."""
    levels = before.keys() | after.keys()
    changes = sum(len(set(before.get(n, ())) ^ set(after.get(n, ()))) for n in levels)
    effect = len(combine(before) ^ combine(after))
    return at_most(
        effect,
        changes * bounds.combined_changes(len(levels)),
        given=_are_matchings(before) and _are_matchings(after),
        nontrivial=effect > changes,
    )


def level_charge(matchings: LevelMatchings, alpha: Fraction) -> Outcome:
    """Φ(e) ≤ (α+1)/(α−1)·w_r(e) for each edge of the combined matching."""
    return at_most(
        _worst_charge(matchings, rounded_weights(matchings, alpha)),
        bounds.level_charge(alpha),
        given=_are_matchings(matchings),
        nontrivial=_has_conflict(matchings),
    )


def level_optimum(
    graph: Graph,
    matchings: LevelMatchings,
    scheme: Offsets,
    copy: int,
    inner_eps: Fraction,
    optimum: Graph,
) -> Outcome:
    """The combined matching is within (1+ε)(α+1)/(α−1) of the rounded optimum.

    Both sides are rounded here, which is the stronger form and keeps them rational.
    """
    levels = [scheme.level(weight, copy) for weight in optimum.values()]
    rounded = weight_of(rounded_weights(matchings, scheme.alpha), combine(matchings))
    return at_most(
        total(scheme.alpha**level for level in levels),
        bounds.level_copy_ratio(inner_eps, scheme.alpha) * rounded,
        given=_lie_on_their_levels(graph, matchings, scheme, copy)
        and all(
            levels.count(level) <= (1 + inner_eps) * len(matchings.get(level, ()))
            for level in set(levels)
        ),
        nontrivial=_has_conflict(matchings),
    )


def rounding(scheme: Offsets, optimum: Graph) -> Outcome:
    """On average over the copies, rounding keeps its share of the optimum."""
    alpha, copies = scheme.alpha, scheme.copies
    # For each copy, w_r(OPT) in units of α^r.
    sums = [
        total(alpha ** scheme.level(w, copy) for w in optimum.values()) for copy in range(copies)
    ]

    def outcome(side: int, digits: int) -> Outcome:
        step = enclosures.power(alpha, Fraction(1, copies), digits)[side]
        units = (enclosures.power(alpha, Fraction(j, copies), digits)[side] for j in range(copies))
        return at_most(
            bounds.rounding_share(alpha, Fraction(copies), step) * total(optimum.values()),
            total(unit * rounded for unit, rounded in zip(units, sums, strict=True)) / copies,
            given=True,
            nontrivial=bool(optimum),
        )

    return _decided(outcome)


def logarithm(eps: Fraction, x: Fraction) -> Outcome:
    """ln(1+x) ≥ (1−ε)·x for 0 ≤ x ≤ ε < 1."""
    return _decided(
        lambda side, digits: at_most(
            bounds.log_lower_bound(eps, x),
            enclosures.log(1 + x, digits)[side],
            given=0 <= x <= eps < 1,
            nontrivial=x > 0,
        )
    )


def _decided(outcome: Callable[[int, int], Outcome]) -> Outcome:
    """Narrow the enclosures until their low side (0) and their high side (1) agree."""
    digits = enclosures.DIGITS
    while not (low := outcome(0, digits)).conclusion and outcome(1, digits).conclusion:
        digits *= 2
    return low


def mean_of_copies(copy_weights: Sequence[Weight], optimum: Weight, ratio: Fraction) -> Outcome:
    """The combined matchings are within `ratio` on average, and so the heaviest is."""
    mean = total(copy_weights) / len(copy_weights)
    return at_most(optimum, ratio * mean, given=True, nontrivial=mean < optimum)


def gap_charge(graph: Graph, matchings: LevelMatchings, scheme: Gaps, copy: int) -> Outcome:
    """Φ(e) ≤ (1+3ε)·w(e) for each edge of the combined matching, where ε = 1/C."""
    given = _lie_on_their_levels(graph, matchings, scheme, copy)
    return at_most(
        _worst_charge(matchings, graph) if given else 1,
        bounds.gap_charge(Fraction(1, scheme.copies)),
        given=given,
        nontrivial=_has_conflict(matchings),
    )


def gap_optimum(
    graph: Graph,
    matchings: LevelMatchings,
    scheme: Gaps,
    copy: int,
    level_optima: Mapping[int, Weight],
    copy_optimum: Weight,
) -> Outcome:
    """If each level is within 1+ε, the combined matching is within 1+7ε of the copy's optimum."""
    gap = Fraction(1, scheme.copies)
    placed = _lie_on_their_levels(graph, matchings, scheme, copy)
    levels = {scheme.level(weight, copy) for weight in graph.values()}
    return at_most(
        copy_optimum,
        bounds.gap_copy_ratio(gap) * weight_of(graph, combine(matchings) if placed else ()),
        given=placed
        and all(
            level_optima[level] <= (1 + gap) * weight_of(graph, matchings.get(level, ()))
            for level in levels
            if level is not None
        ),
        nontrivial=_has_conflict(matchings),
    )


def good_copy(copy_optima: Sequence[Weight], optimum: Weight) -> Outcome:
    """On average, and so in some copy, the kept edges hold 1 − 1/C of the optimum."""
    copies = Fraction(len(copy_optima))
    return at_most(
        bounds.kept_share(copies) * Fraction(optimum),
        total(copy_optima) / copies,
        given=True,
        nontrivial=min(copy_optima) < optimum,
    )


@dataclass(frozen=True)
class Lemma:
    source: str  # its number in the paper, or where else it comes from
    check: Callable[..., Outcome]


LEMMAS = {
    "static_cardinality": Lemma("Lemma 2.1", approximation),
    "static_weight": Lemma("Lemma 2.2", approximation),
    "stability": Lemma("Lemma 3.1", stability),
    "core_definition": Lemma("Definition 3.2", core_definition),
    "core_preservation": Lemma("Lemma 3.3", core_preservation),
    "three_halves": Lemma("Section 3.2", three_halves),
    "lazy_ratio": Lemma("Theorem 3.4", approximation),
    "weighted_lazy_ratio": Lemma("Theorem 3.5", approximation),
    "combining": Lemma("Lemma 4.1", combining),
    "level_charge": Lemma("Lemma 4.2", level_charge),
    "level_optimum": Lemma("Lemma 4.3", level_optimum),
    "rounding": Lemma("Lemma 4.4", rounding),
    "logarithm": Lemma("Fact 4.5", logarithm),
    "levels_ratio": Lemma("Theorem 4.6", mean_of_copies),
    "gap_charge": Lemma("Lemma 4.7", gap_charge),
    "gap_optimum": Lemma("Lemma 4.8", gap_optimum),
    "good_copy": Lemma("Lemma 4.9", good_copy),
    "gaps_ratio": Lemma("Theorem 4.10", mean_of_copies),
    "cover_stability": Lemma("Lemma A.1", cover_stability),
    "cover_renewal": Lemma("Lemma A.2", cover_renewal),
    "weighted_stability": Lemma("Lemma A.3", weighted_stability),
    "weighted_core_preservation": Lemma("Lemma A.4", core_preservation),
    "round_work": Lemma("Lemma A.5", round_work),
    "round_length": Lemma("Lemma A.5", round_length),
    "switch_dip": Lemma("gradual switch", switch_dip),
    "rebuild_spacing": Lemma("certified schedule", rebuild_spacing),
}
