"""Sections 2 and 3.1, and Appendix A.3: ratios, stability and rounds."""

from collections.abc import Collection
from fractions import Fraction

from matchcheck_spec import bounds
from matchcheck_spec.graphs import Edge, Graph, Weight, weight_of
from matchcheck_spec.lemmas.outcomes import Outcome, at_most
from matchcheck_spec.lemmas.predicates import is_matching


def approximation(
    graph: Graph, matching: Collection[Edge], optimum: Weight, ratio: Fraction
) -> Outcome:
    """`matching` is a matching within `ratio` of the optimum. Non-trivial if it is not optimal."""
    valid = is_matching(graph, matching)
    weight = weight_of(graph, matching) if valid else Fraction(0)
    return at_most(optimum, ratio * weight, given=True, also=valid, nontrivial=weight < optimum)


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
