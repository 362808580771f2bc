"""The exact floor of a logarithm, which floating point misplaces at boundary weights."""

import math
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import lru_cache


@lru_cache(maxsize=4096)
def floor_log(weight: float, base: Fraction, steps: int) -> int:
    """The greatest t with base^(t/steps) ≤ weight.

    >>> floor_log(1000.0, Fraction(10), 1), floor_log(999.9999999999999, Fraction(10), 1)
    (3, 2)
    """
    with localcontext(prec=80):
        estimate = steps * Decimal(weight).ln() / (Decimal(base.numerator) / base.denominator).ln()
        nearest = round(estimate)
        if abs(estimate - nearest) > Decimal("1e-50"):
            return math.floor(estimate)
    common = math.gcd(nearest, steps)
    reached = base ** (nearest // common) <= Fraction(weight) ** (steps // common)
    return nearest if reached else nearest - 1
