"""Exact numbers, written for people."""

from decimal import ROUND_CEILING, ROUND_HALF_EVEN, Context
from fractions import Fraction

DIGITS = 6


def numeral(value: Fraction | int, digits: int = DIGITS, up: bool = False) -> str:
    context = Context(digits, ROUND_CEILING if up else ROUND_HALF_EVEN)
    rounded = context.divide(value.numerator, value.denominator).normalize(context)
    return f"{rounded:f}" if -7 < rounded.adjusted() < 15 else f"{rounded:e}"


def apart(first: Fraction, second: Fraction) -> tuple[str, str]:
    """Both, with as many digits as it takes to tell them apart."""
    digits = DIGITS
    while first != second and numeral(first, digits) == numeral(second, digits):
        digits *= 2
    return numeral(first, digits), numeral(second, digits)


def exactly(value: Fraction) -> str:
    """Text that reads back as the same number."""
    decimal = numeral(value, 40)
    return decimal if Fraction(decimal) == value else str(value)
