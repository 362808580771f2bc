"""Enclosures hold the true value, as exact arithmetic shows."""

from fractions import Fraction
from random import Random

import pytest

from matchcheck_spec.enclosures import floor_log, log, power, root

TINY = Fraction(1, 10**100)


@pytest.mark.parametrize("x", ["1/3", "0.999", "1", "1.001", "2", "5.704"])
def test_a_logarithm_agrees_with_its_series(x):
    t = (Fraction(x) - 1) / (Fraction(x) + 1)
    series = sum(2 * t**n / n for n in range(1, 500, 2))  # within 10^−70
    low, high = log(Fraction(x))
    assert low <= series <= high
    assert high - low < Fraction(1, 10**37)


def test_powers_enclose():
    random = Random(1)
    for _ in range(200):
        base = Fraction(random.randint(1, 10**6), random.randint(1, 10**6))
        top, bottom = random.randint(-40, 40), random.randint(1, 20)
        low, high = power(base, Fraction(top, bottom))
        assert low**bottom < base**top < high**bottom
        assert high / low < 1 + Fraction(1, 10**35)


def test_a_huge_exponent_keeps_the_enclosure_narrow():
    low, high = power(1 + TINY, 1 / TINY)
    assert Fraction("2.718281828") < low < high < Fraction("2.718281829")


def test_only_a_rational_root_is_exact():
    assert root(Fraction(27, 8), 3) == (Fraction(3, 2), Fraction(3, 2))
    low, high = root(Fraction(2), 2)
    assert low**2 < 2 < high**2


@pytest.mark.parametrize("base", ["2", "10", "5.704", "1.0001"])
@pytest.mark.parametrize("parts", [1, 18])
def test_floor_log_at_and_beside_each_boundary(base, parts):
    base = Fraction(base)
    for exponent in (-30, -1, 0, 1, 3, 30):
        x = base**exponent
        found = [floor_log(x * (1 + nudge), base, parts) for nudge in (-TINY, 0, TINY)]
        assert found == [exponent * parts - 1, exponent * parts, exponent * parts]
    assert floor_log(Fraction(8), Fraction(4), 2) == 3
