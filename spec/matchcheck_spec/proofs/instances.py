"""The guarantee of one choice of constants: the general proofs behind it, and its numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import z3

from matchcheck_spec import bounds
from matchcheck_spec.constants import LazyConstants
from matchcheck_spec.enclosures import Enclosure
from matchcheck_spec.proofs import chains, schedules, sums
from matchcheck_spec.proofs.obligations import Obligation, Term, number

# A stated ratio must be this near the true one, or the obligation's control fails.
TOLERANCE = Fraction(1, 10**9)


@dataclass(frozen=True)
class Guarantee:
    """If `given`, then `conditions` hold, and with them the `general` obligations give `ratio`."""

    ratio: Term
    conditions: Sequence[Term]
    general: Sequence[Obligation]
    given: Sequence[Term] = ()

    def obligations(self, stated: Fraction) -> list[Obligation]:
        ratio = z3.Real("ratio")
        instance = Obligation(
            "instance",
            "these constants",
            "the constants are admissible, and give the stated ratio",
            [*self.given, ratio == self.ratio],
            z3.And(*self.conditions, ratio <= number(stated)),
            too_strong=ratio <= number(stated * (1 - TOLERANCE)),
        )
        return [*self.general, instance]

    def at_least(self, ratio: Fraction) -> "Guarantee":
        """The weaker of this guarantee and `ratio`."""
        weaker = z3.If(self.ratio >= number(ratio), self.ratio, number(ratio))
        return replace(self, ratio=z3.simplify(weaker))


def _chains(*names: str) -> list[Obligation]:
    by_name = {obligation.name: obligation for obligation in chains.obligations()}
    return [by_name[name] for name in names]


def lazy(constants: LazyConstants, certified: bool, worst_case: bool) -> Guarantee:
    eps, static, fraction = map(number, (constants.eps, constants.static_eps, constants.fraction))
    general = _chains("free_neighbour", "window_in_weight", "whole_updates")
    if worst_case:
        ratio = bounds.round_ratio(static, fraction)
        admissible = schedules.rounds_are_admissible(static, fraction)
        general += [*chains.switch(), *schedules.rounds()]
        if certified:
            # When N grows, the ratio rests on the rebuild of the amortized schedule.
            general += [*schedules.certified_rounds(), *schedules.certified()]
            return Guarantee(1 + eps, [admissible, ratio <= 1 + eps], general)
        return Guarantee(ratio, [admissible], general)
    if certified:
        admissible = schedules.certified_is_admissible(static, eps)
        return Guarantee(1 + eps, [admissible], [*general, *schedules.certified()])
    return Guarantee(
        bounds.tight_stable_ratio(static, fraction),
        [schedules.counter_is_admissible(static, fraction)],
        [*general, *schedules.counter()],
    )


def levels(level: Guarantee, alpha: Fraction, copies: int, root: Enclosure) -> Guarantee:
    """`root` encloses α^(1/k)."""
    step = z3.Real("step")
    return Guarantee(
        bounds.levels_ratio(level.ratio - 1, number(alpha), number(copies), step),
        [*level.conditions, number(alpha) > 1, number(copies) >= 1, step > 1],
        [
            *level.general,
            *sums.level_charge(),
            *sums.rounding(),
            *_chains("level_optimum", "levels_ratio"),
        ],
        [number(root.low) <= step, step <= number(root.high)],
    )


def gaps(level: Guarantee, copies: int, power: Enclosure) -> Guarantee:
    """`power` encloses C^−C."""
    period = z3.Real("period")
    return Guarantee(
        bounds.tight_gaps_ratio(level.ratio - 1, number(copies), period),
        [*level.conditions, number(copies) >= 2, period < 1],
        [*level.general, *sums.gap_charge(), *sums.good_copy(), *_chains("tight_gaps_ratio")],
        [period > 0, number(power.low) <= period, period <= number(power.high)],
    )
