"""The inner constants that a final ε calls for.

N, the `heaviest` weight, is the declared maximum. Without one it is the heaviest weight that the
graph held at the last rebuild or has been given since, and a window shrinks as soon as N grows.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from matchcheck_spec import bounds
from matchcheck_spec.enclosures import power
from matchcheck_spec.graphs import Weight, exact

# Both ends are allowed, except that ε = 0 and α = 1 are not.
EPS_RANGE = {
    "mcm": (Fraction(1, 10000), Fraction(1, 2)),
    "mwm": (Fraction(1, 10000), Fraction(1, 2)),
    "mwm-levels": (Fraction(0), Fraction(100)),
    "mwm-gaps": (Fraction(1, 1000), Fraction(1, 2)),
}
ALPHA_RANGE = (Fraction(1), Fraction(1000))
DEFAULT_ALPHA = Fraction("5.704")
MOST_COPIES = 2000
INNER_EPS_STEP = Fraction(1, 10**6)


@dataclass(frozen=True)
class LazyConstants:
    """The constants of `mcm` and `mwm`."""

    eps: Fraction
    static_eps: Fraction
    fraction: Fraction

    def window(self, weight: Weight, heaviest: Weight = 1) -> int:
        """Under `paper`, the next rebuild comes at this update after the last."""
        return max(1, math.ceil(bounds.window(self.fraction, exact(weight), exact(heaviest))))

    def round_length(self, weight: Weight, heaviest: Weight = 1) -> int:
        """T: the most updates that a round may last if it starts with this live weight."""
        return math.floor(bounds.window(self.fraction, exact(weight), exact(heaviest)))

    def round_is_due(self, weight: Weight, upper_bound: Weight, heaviest: Weight = 1) -> bool:
        """Under `certified`, whether a round must start."""
        length = exact(self.round_length(weight, heaviest))
        room = (1 + self.eps) * exact(weight) - exact(upper_bound)
        return room < bounds.round_margin(self.eps, length, exact(heaviest))


def lazy_constants(eps: Fraction, worst_case: bool = False) -> LazyConstants:
    share = eps / 8 if worst_case else eps / 4
    return LazyConstants(eps, static_eps=share, fraction=share)


class SchemeConstants(NamedTuple):
    """The constants of `mwm-levels` and `mwm-gaps`."""

    copies: int
    inner_eps: Fraction  # the ε of each level

    @property
    def cost(self) -> Fraction:
        """The time of an update, up to a factor that the constants do not change."""
        return self.copies / self.inner_eps**2


def levels_reach(ratio: Fraction, inner_eps: Fraction, alpha: Fraction, copies: int) -> bool:
    """Whether `bounds.levels_ratio` is at most `ratio`, exactly: solved for α^(1/k)."""
    per_step = bounds.levels_ratio(inner_eps, alpha, Fraction(copies), step=Fraction(2))
    return alpha <= (1 + ratio / per_step) ** copies


def levels_inner_eps(ratio: Fraction, alpha: Fraction, copies: int) -> Fraction | None:
    """e(k): the largest ε of a level, on a grid and in the range of `mcm`, that reaches `ratio`."""
    least, most = EPS_RANGE["mcm"]
    step = power(alpha, Fraction(1, copies))
    if step.low <= 1:  # α is so near 1 that the ratio exceeds 10^30
        return None
    high, low = (
        min(most, INNER_EPS_STEP * ((ratio / exact_levels - 1) // INNER_EPS_STEP))
        for exact_levels in (
            bounds.levels_ratio(Fraction(0), alpha, Fraction(copies), bound) for bound in step
        )
    )
    while high > low and high >= least and not levels_reach(ratio, high, alpha, copies):
        high -= INNER_EPS_STEP
    return high if high >= least else None


@lru_cache(maxsize=256)
def levels_constants(eps: Fraction, alpha: Fraction = DEFAULT_ALPHA) -> SchemeConstants | None:
    """The cheapest constants that give 3+ε, or None if there are none."""
    ceiling = levels_inner_eps(3 + eps, alpha, MOST_COPIES)  # e(k) grows with k
    if ceiling is None:
        return None
    best = None
    for copies in range(1, MOST_COPIES + 1):
        if best is not None and SchemeConstants(copies, ceiling).cost >= best.cost:
            break
        if inner_eps := levels_inner_eps(3 + eps, alpha, copies):
            choice = SchemeConstants(copies, inner_eps)
            if best is None or choice.cost < best.cost:
                best = choice
    return best


def gaps_ratio(copies: int, inner_eps: Fraction) -> Fraction:
    return bounds.tight_gaps_ratio(inner_eps, Fraction(copies), Fraction(1, copies**copies))


@lru_cache(maxsize=256)
def gaps_constants(eps: Fraction) -> SchemeConstants:
    """The fewest copies C that give 1+ε when each level has ε = 1/C."""
    copies = max(2, math.floor(4 / eps))  # the ratio exceeds 1 + 4/C
    while gaps_ratio(copies, Fraction(1, copies)) > 1 + eps:
        copies += 1
    return SchemeConstants(copies, Fraction(1, copies))
