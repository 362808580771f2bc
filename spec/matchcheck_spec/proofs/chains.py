"""The paper's chains of inequalities, for all real values that their hypotheses admit."""

from collections.abc import Iterator
from fractions import Fraction

import z3

from matchcheck_spec import bounds
from matchcheck_spec.constants import DEFAULT_ALPHA, lazy_constants
from matchcheck_spec.enclosures import log
from matchcheck_spec.proofs.obligations import Obligation, Term, number

LEVELS_FLOOR = Fraction("3.00897")
SERIES_TERMS = 16

eps, static, fraction, inner = z3.Reals("eps static fraction inner")
alpha, copies, step, gap, period = z3.Reals("alpha copies step gap period")
optimum, weight, heaviest = z3.Reals("optimum weight heaviest")
then_optimum, then_weight = z3.Reals("then_optimum then_weight")
insertions, deletions = z3.Reals("insertions deletions")
small_eps = z3.And(eps > 0, 2 * eps <= 1)


def obligations() -> Iterator[Obligation]:
    for group in (stability, covers, lazy, rounds, switch, levels, levels_floor, gaps):
        yield from group()


def in_weight(updates: Term, share: Term, measure: Term, most: Term) -> Term:
    """`updates` fit in a window. Both sides are times N, since solvers are poor at division."""
    return updates * most <= bounds.window(share, measure, number(1))


def _stale(most: Term) -> list[Term]:
    """A (1+static)-matching, after a window in which no weight exceeds `most`."""
    return [
        z3.And(static >= 0, fraction >= 0, then_weight >= 0, insertions >= 0, deletions >= 0),
        then_optimum <= (1 + static) * then_weight,
        in_weight(insertions + deletions, fraction, then_weight, most),
        optimum <= then_optimum + insertions * most,
        weight >= then_weight - deletions * most,
    ]


def stability() -> Iterator[Obligation]:
    stable = optimum <= bounds.stable_ratio(static, fraction) * weight
    tight = bounds.tight_stable_ratio(static, fraction)
    yield Obligation(
        "stability",
        "Lemma 3.1",
        "for ε′ ≤ 1/2, a (1+ε)-matching is within 1 + 2ε + 2ε′ after ε′|M| updates",
        [*_stale(1), 2 * fraction <= 1],
        stable,
        too_strong=optimum <= (1 + static + fraction) * weight,
    )
    yield Obligation(
        "tight_stability",
        "Lemma 3.1",
        "for any ε′ < 1 it is within (1+ε)/(1−ε′), and no less",
        [*_stale(heaviest), heaviest > 0, then_weight > 0, fraction < 1],
        optimum <= tight * weight,
        too_strong=optimum < tight * weight,
    )
    weighted = [*_stale(heaviest), heaviest > 0]
    yield Obligation(
        "weighted_stability",
        "Lemma A.3",
        "for ε′ ≤ 1/2 the same holds after ε′·w(M)/N updates",
        [*weighted, 2 * fraction <= 1],
        stable,
        too_strong=stable,
        too_strong_given=[*weighted, 4 * fraction == 3],
    )
    size = z3.Real("size")
    by_size, by_weight = (bounds.window(fraction, m, heaviest) for m in (size, then_weight))
    yield Obligation(
        "window_by_size",
        "Lemma A.3",
        "and so after ε′·|M|/N, since no weight is below 1",
        [fraction >= 0, heaviest > 0, size <= then_weight],
        by_size <= by_weight,
        too_strong=by_size >= by_weight,
    )


def covers() -> Iterator[Obligation]:
    paths = z3.Real("paths")
    yield Obligation(
        "three_halves",
        "Section 3.2",
        "if each augmenting path holds two matched edges, the matching is within 3/2",
        [paths >= 0, optimum == weight + paths, weight >= 2 * paths],
        optimum <= number(bounds.THREE_HALVES) * weight,
        too_strong=3 * optimum <= 4 * weight,
    )
    cover, taken = z3.Reals("cover taken")
    yield Obligation(
        "free_neighbour",
        "Lemma 3.3",
        "the other vertices of the cover cannot take all the core's neighbours of one",
        [cover >= 1, taken <= cover - 1],
        taken < bounds.core_width(cover),
        too_strong=taken < cover - 1,
    )
    aged = [
        z3.And(insertions >= 0, deletions >= 0),
        insertions + deletions <= bounds.cover_window(then_weight),
        cover <= 2 * then_weight + 2 * insertions,
        optimum >= then_weight - deletions,
    ]
    yield Obligation(
        "cover_stability",
        "Lemma A.1",
        "with both ends of each inserted edge, the cover stays within 5, and even 8/3",
        aged,
        z3.And(cover <= bounds.COVER_RATIO * optimum, 3 * cover <= 8 * optimum),
        too_strong=2 * cover <= 5 * optimum,
    )
    core, edges = z3.Reals("core edges")
    yield Obligation(
        "core_size",
        "Lemma A.5",
        "a cover within 10 of the optimum has a core of at most √(200m) edges for each matched one",
        [
            z3.And(cover >= 1, cover <= bounds.ROUND_COVER_RATIO * optimum),
            z3.And(core >= 0, core <= edges),
            core <= cover * (cover - 1) / 2 + cover * bounds.core_width(cover),
        ],
        core * core <= bounds.squared_core_size(edges, optimum),
        too_strong=core * core <= edges * optimum * optimum,
    )


def lazy() -> Iterator[Obligation]:
    chosen = lazy_constants(eps)
    ratio = bounds.stable_ratio(chosen.static_eps, chosen.fraction)
    yield Obligation(
        "lazy_constants",
        "Theorem 3.4",
        "a static ε/4 and a window of ε/4 give 1+ε",
        [small_eps],
        z3.And(
            bounds.tight_stable_ratio(chosen.static_eps, chosen.fraction) <= ratio, ratio <= 1 + eps
        ),
        too_strong=bounds.tight_stable_ratio(eps / 2, eps / 2) <= 1 + eps,
    )
    spacing = bounds.rebuild_spacing(eps, chosen.static_eps)
    yield Obligation(
        "certified_constants",
        "certified schedule",
        "with a static ε/4, rebuilds are ε/2·w(M)/N updates apart: twice the paper's window",
        [small_eps],
        spacing >= 2 * chosen.fraction,
        too_strong=spacing >= 3 * chosen.fraction,
    )
    updates, window = z3.Real("updates"), bounds.window(fraction, weight, heaviest)
    yield Obligation(
        "window_in_weight",
        "Theorem 3.4",
        "the models may measure a window in weight, where each update counts N",
        [heaviest > 0],
        in_weight(updates, fraction, weight, heaviest) == (updates <= window),
        too_strong=in_weight(updates, fraction, weight, number(1)) == (updates <= window),
    )
    age, floor, ceiling = z3.Ints("age floor ceiling")
    allowance = z3.Real("allowance")
    yield Obligation(
        "whole_updates",
        "Theorem 3.4",
        "rounding a window up, and a round down, to whole updates gives the tests of the models",
        [
            age >= 1,
            z3.And(floor <= allowance, allowance < floor + 1),
            z3.And(ceiling - 1 < allowance, allowance <= ceiling),
        ],
        z3.And(
            (age >= z3.If(ceiling > 1, ceiling, 1)) == (age >= allowance),
            (age <= floor) == (age <= allowance),
        ),
        too_strong=(age >= floor) == (age >= allowance),
        logic="QF_LIRA",
    )


def rounds() -> Iterator[Obligation]:
    chosen = lazy_constants(eps, worst_case=True)
    size, maximal = z3.Reals("size maximal")
    length = bounds.window(chosen.fraction, optimum, heaviest)
    yield Obligation(
        "round_within_cover_window",
        "Lemma A.5",
        "a round is shorter than the window of the cover",
        [small_eps, heaviest > 0, size >= 0, optimum <= size * heaviest, size <= 2 * maximal],
        length <= bounds.cover_window(maximal),
        too_strong=4 * length <= bounds.cover_window(maximal),
    )
    first = bounds.window(chosen.fraction, then_optimum, heaviest)
    yield Obligation(
        "two_rounds",
        "Theorem 3.5",
        "two rounds in a row last at most 3ε/8·w(M)/N updates",
        [
            z3.And(small_eps, heaviest > 0, then_optimum >= 0),
            then_optimum <= (1 + eps / 4) * then_weight,
            optimum <= then_optimum + first * heaviest,
        ],
        first + length <= bounds.window(3 * eps / 8, then_weight, heaviest),
        too_strong=first + length <= bounds.window(eps / 4, then_weight, heaviest),
    )
    yield Obligation(
        "paper_round_constants",
        "Theorem 3.5",
        "Lemma A.3 then gives 1+ε for a static ε/8; a static ε/4 needs the tight bound",
        [small_eps],
        z3.And(
            bounds.stable_ratio(chosen.static_eps, 3 * eps / 8) <= 1 + eps,
            bounds.tight_stable_ratio(eps / 4, 3 * eps / 8) <= 1 + eps,
        ),
        too_strong=bounds.stable_ratio(eps / 4, 3 * eps / 8) <= 1 + eps,
    )
    yield Obligation(
        "round_constants",
        "Theorem 3.5",
        "a static ε/8 and rounds of ε/8 give 1+ε, with the dip of a gradual switch",
        [small_eps],
        bounds.round_ratio(chosen.static_eps, chosen.fraction) <= 1 + eps,
        too_strong=bounds.round_ratio(eps / 4, eps / 4) <= 1 + eps,
    )
    upper, span = z3.Reals("upper span")
    yield Obligation(
        "certified_round_spacing",
        "certified schedule",
        "after a round, the next is not due for ε/4·w(M)/N − 3 updates (weights in units of N)",
        [
            z3.And(small_eps, then_weight >= 0, insertions >= 0, deletions >= 0),
            upper
            <= bounds.round_end_ratio(chosen.static_eps, chosen.fraction) * then_weight
            + insertions,
            weight >= then_weight - deletions,
            span <= bounds.window(chosen.fraction, weight, number(1)),
            (1 + eps) * weight - upper < bounds.round_margin(eps, span, number(1)),
        ],
        insertions + deletions + 3 > eps / 4 * then_weight,
        too_strong=insertions + deletions + 3 > eps * then_weight,
    )


def switch() -> Iterator[Obligation]:
    """Gains run from the start of a path or cycle: to its `lowest` point, to `here`, to its end."""
    lowest, here, whole, evicted = z3.Reals("lowest here whole evicted")
    gained = weight - then_weight + evicted  # the first step evicts one old edge ahead of its turn
    yield Obligation(
        "switch_dip",
        "gradual switch",
        "switched from its lowest point, and round to it, a path or cycle that gains dips by ≤ N",
        [
            z3.And(lowest <= here, whole > 0, evicted <= heaviest),
            z3.Or(gained == here - lowest, gained == whole - lowest + here),
        ],
        weight >= then_weight - bounds.switch_dip(heaviest),
        too_strong=weight > then_weight - bounds.switch_dip(heaviest),
    )


def levels() -> Iterator[Obligation]:
    rounded, on_levels, charged = z3.Reals("rounded_optimum on_levels charged")
    yield Obligation(
        "level_optimum",
        "Lemma 4.3",
        "the combined matching is within (1+ε)(α+1)/(α−1) of the rounded optimum",
        [
            z3.And(inner >= 0, alpha > 1),
            rounded <= (1 + inner) * on_levels,
            on_levels <= charged,
            charged <= bounds.level_charge(alpha) * weight,
        ],
        rounded <= bounds.level_copy_ratio(inner, alpha) * weight,
        too_strong=rounded <= bounds.level_charge(alpha) * weight,
    )
    x, log_step = z3.Reals("x log_step")
    yield Obligation(
        "logarithm",
        "Fact 4.5",
        "ln(1+x) ≥ (1−ε)x for 0 ≤ x ≤ ε < 1, from ln(1+x) ≥ x/(1+x)",
        [x >= 0, x <= eps, eps < 1, log_step >= x / (1 + x), log_step <= x],
        log_step >= bounds.log_lower_bound(eps, x),
        too_strong=log_step >= (1 - eps / 4) * x,
    )
    share = bounds.rounding_share(alpha, copies, step)
    limit = bounds.limit_rounding_share(alpha, copies * log_step)
    yield Obligation(
        "rounding_share",
        "Lemma 4.4",
        "for α^(1/k) = 1+ε, rounding keeps between 1−ε and 1 times (α−1)/(α ln α)",
        [
            z3.And(alpha > 1, copies >= 1, eps > 0, eps < 1, step == 1 + eps),
            z3.And(log_step >= bounds.log_lower_bound(eps, eps), log_step <= eps),
        ],
        z3.And(share >= (1 - eps) * limit, share <= limit),
        too_strong=share >= limit,
    )
    yield Obligation(
        "levels_ratio",
        "Theorem 4.6",
        "the mean over the copies, and so the heaviest, is within Lemma 4.3's ratio over the share",
        [
            z3.And(inner >= 0, alpha > 1, copies >= 1, step > 1),
            rounded >= share * optimum,
            rounded <= bounds.level_copy_ratio(inner, alpha) * weight,
        ],
        optimum <= bounds.levels_ratio(inner, alpha, copies, step) * weight,
        too_strong=optimum <= bounds.level_copy_ratio(inner, alpha) * weight,
    )
    yield Obligation(
        "levels_slack",
        "Theorem 4.6",
        "(1+ε)/(1−ε) ≤ 1 + 4ε for ε ≤ 1/2",
        [small_eps],
        bounds.tight_stable_ratio(eps, eps) <= 1 + 4 * eps,
        too_strong=bounds.tight_stable_ratio(eps, eps) <= 1 + 3 * eps,
    )


def levels_floor() -> Iterator[Obligation]:
    def limit_ratio(base: Term, log_base: Term) -> Term:
        return bounds.level_charge(base) / bounds.limit_rounding_share(base, log_base)

    # With α = (1+t)/(1−t), ln α = 2(t + t³/3 + t⁵/5 + …). Each term is positive and the ratio
    # grows with ln α, so a part of the series gives a lower bound.
    def exceeds(floor: Fraction | str, log_over_t: Term) -> Term:
        return (1 + t) * log_over_t > 2 * t * number(floor)

    t, log_alpha, partial_sum = z3.Reals("t log_alpha partial_sum")
    series = number(0)
    for term in reversed(range(SERIES_TERMS)):
        series = number(Fraction(2, 2 * term + 1)) + t * t * series
    yield Obligation(
        "levels_floor_series",
        "Theorem 4.6",
        f"for α = (1+t)/(1−t), the series of ln α keeps (1+t)·ln α/2t² above {float(LEVELS_FLOOR)}",
        [t > 0, t < 1],
        exceeds(LEVELS_FLOOR, series),
        too_strong=exceeds("3.01", series),
    )
    ratio = limit_ratio(alpha, log_alpha)
    yield Obligation(
        "levels_floor",
        "Theorem 4.6",
        "so no α brings the ratio of this analysis down to that floor",
        [
            z3.And(t > 0, t < 1, alpha * (1 - t) == 1 + t),
            z3.And(exceeds(LEVELS_FLOOR, partial_sum), log_alpha >= t * partial_sum),
        ],
        ratio > number(LEVELS_FLOOR),
        too_strong=ratio > number("3.01"),
    )
    low, high = log(DEFAULT_ALPHA)
    yield Obligation(
        "levels_best_alpha",
        "Theorem 4.6",
        f"α = {float(DEFAULT_ALPHA)} comes within 0.00002 of that floor",
        [alpha == number(DEFAULT_ALPHA), number(low) <= log_alpha, log_alpha <= number(high)],
        ratio < number(LEVELS_FLOOR + Fraction("0.00002")),
        too_strong=ratio <= 3,
    )


def gaps() -> Iterator[Obligation]:
    # C ≥ 2 makes period = gap^C at most gap².
    admissible = z3.And(gap > 0, 2 * gap <= 1, period > 0, period <= gap * gap)
    charge = bounds.tight_gap_charge(gap, period)
    yield Obligation(
        "gap_charge",
        "Lemma 4.7",
        "1 + 2ε/(1−ε^C) ≤ 1 + 3ε for ε ≤ 1/2",
        [admissible],
        charge <= bounds.gap_charge(gap),
        too_strong=charge <= 1 + 2 * gap,
    )
    kept, on_levels = z3.Reals("kept_optimum on_levels")
    yield Obligation(
        "gap_optimum",
        "Lemma 4.8",
        "the combined matching is within 1 + 7ε of the optimum of its copy",
        [
            z3.And(gap > 0, gap <= 1, weight >= 0),
            kept <= (1 + gap) * on_levels,
            on_levels <= bounds.gap_charge(gap) * weight,
        ],
        kept <= bounds.gap_copy_ratio(gap) * weight,
        too_strong=kept <= (1 + 4 * gap) * weight,
    )
    yield Obligation(
        "gaps_ratio",
        "Theorem 4.10",
        "with C ≥ 1/ε copies, their mean is within 1 + 16ε for ε ≤ 1/2",
        [
            z3.And(gap > 0, 2 * gap <= 1, copies * gap >= 1, optimum >= 0),
            kept >= bounds.kept_share(copies) * optimum,
            kept <= bounds.gap_copy_ratio(gap) * weight,
        ],
        optimum <= bounds.gaps_ratio(gap) * weight,
        too_strong=optimum <= (1 + 15 * gap) * weight,
    )
    yield Obligation(
        "tight_gaps_ratio",
        "Theorem 4.10",
        "unrounded, the mean is within (1+ε)(1 + 2/C/(1−C^−C))/(1−1/C)",
        [
            z3.And(inner >= 0, copies >= 2, period > 0, period < 1),
            kept >= bounds.kept_share(copies) * optimum,
            kept <= (1 + inner) * on_levels,
            on_levels <= bounds.tight_gap_charge(1 / copies, period) * weight,
        ],
        optimum <= bounds.tight_gaps_ratio(inner, copies, period) * weight,
        too_strong=optimum <= (1 + inner + 3 / copies) * weight,
    )
