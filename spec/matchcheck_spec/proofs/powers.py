"""Powers, logarithms and division with a remainder: how a weight finds its level."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import product
from typing import NamedTuple

from matchcheck_spec import bounds, enclosures
from matchcheck_spec.proofs.kernel.logic import Function, Opaque, all_of, arbitrary, below, every
from matchcheck_spec.proofs.kernel.statements import (
    Case,
    Claim,
    Proof,
    Real,
    Whole,
    assumption,
    contract,
    definition,
    inequality,
)
from matchcheck_spec.proofs.kernel.terms import REAL, Term, term
from matchcheck_spec.proofs.standins import floor_log
from matchcheck_spec.proofs.sums import is_pairing

SOURCE = "logarithm"


@cache
def _root(base: Fraction, parts: int) -> Fraction:
    """Exact where it is rational, and else a hair too large."""
    return enclosures.root(Fraction(base), parts).high


_POWER = Opaque("power", REAL, lambda base, parts, steps: _root(base, parts) ** steps)
ln = Opaque("ln", REAL)


class Root(NamedTuple):
    """base^(1/parts)."""

    base: Real
    parts: Whole

    def power(self, steps: Term) -> Term:
        return _POWER(self.base, self.parts, steps)

    def floor_log(self, x: Term) -> Term:
        return floor_log(x, self.base, self.parts)

    def exceeds_one(self) -> Term:
        return all_of(term(self.base) > 1, term(self.parts) >= 1)


@assumption(SOURCE)
def powers_multiply(root: Root, a: Whole, b: Whole, both: Whole) -> Proof:
    """Powers of a root multiply as their exponents add."""
    yield Claim(
        [root.exceeds_one(), both == a + b], root.power(both) == root.power(a) * root.power(b)
    )


@assumption(SOURCE)
def powers_grow(root: Root, a: Whole, b: Whole) -> Proof:
    """They are positive, and grow with the exponent."""
    one, other = root.power(a), root.power(b)
    order = all_of((a < b) == (one < other), (b < a) == (other < one))
    yield Claim([root.exceeds_one()], all_of(one > 0, other > 0, order))


@assumption(SOURCE)
def powers_of_root(root: Root) -> Proof:
    """The 0-th power is 1, and the k-th power of a k-th root is the base."""
    yield Claim(
        [root.exceeds_one()], all_of(root.power(0) == 1, root.power(root.parts) == root.base)
    )


@assumption(SOURCE)
def logarithm_of_root(root: Root) -> Proof:
    """The logarithm of a k-th root is a k-th of the base's."""
    yield Claim([root.exceeds_one()], ln(root.base) == root.parts * ln(root.power(1)))


@assumption(SOURCE)
def logarithm_bounds(x: Real) -> Proof:
    """1 − 1/x ≤ ln x ≤ x − 1."""
    yield Claim([x > 0], all_of(1 - 1 / x <= ln(x), ln(x) <= x - 1))


@inequality("Fact 4.5", code=[bounds.log_lower_bound])
def logarithm(eps: Real, x: Real) -> Proof:
    """ln(1+x) ≥ (1−ε)x for 0 ≤ x ≤ ε < 1."""
    yield Claim(
        [x >= 0, x <= eps, eps < 1],
        all_of(ln(1 + x) >= bounds.log_lower_bound(eps, x), bounds.log_lower_bound(eps, x) >= 0),
        too_strong=ln(1 + x) >= (1 - eps / 4) * x,
    )
    yield logarithm_bounds(1 + x)


def _near_powers() -> Iterator[Case]:
    hair = Fraction(1, 10**60)
    for step, parts in product((Fraction(3, 2), Fraction(2), Fraction(10)), (1, 2, 3)):
        for steps, factor in product(
            range(-4, 8), (1 - hair, Fraction(1), 1 + hair, Fraction(5, 4))
        ):
            yield {"root.base": step**parts, "root.parts": parts, "x": step**steps * factor}


@contract(
    SOURCE,
    "nine roots, at and beside their powers up to the seventh",
    _near_powers,
    code=[enclosures.floor_log],
)
def floor_log_is_exact(root: Root, x: Real) -> Proof:
    """`floor_log` finds the greatest power that is at most x."""
    steps = root.floor_log(x)
    yield Claim(
        [root.exceeds_one(), x > 0],
        all_of(root.power(steps) <= x, x < root.power(steps + 1)),
        too_strong=root.power(steps) < x,
    )


@definition("whole numbers")
def remainder_is_small(number: Whole, divisor: Whole) -> Proof:
    """Division of whole numbers rounds down."""
    yield Claim([divisor > 0], below(number % divisor, divisor))


@inequality("whole numbers")
def division_is_unique(number: Whole, divisor: Whole, times: Whole) -> Proof:
    """Only the quotient leaves a remainder that is small."""
    small = below(number - divisor * times, divisor)
    yield Claim([small], number // divisor == times, needs=small)
    yield remainder_is_small(number, divisor)


def places(steps: Term, copies: Term) -> Function:
    """For each copy, how many steps a weight lies above the start of its level."""
    return lambda copy: (steps - copy) % copies


@inequality("whole numbers")
def places_pair_up(steps: Whole, copies: Whole) -> Proof:
    """Over all copies a weight takes each place once: copy and place are each other's mates."""
    place = places(steps, copies)
    pairing = is_pairing(place, copies)
    copy = arbitrary(pairing)
    yield Claim([], pairing, too_strong=every(lambda copy: place(copy) == copy, copies))
    yield remainder_is_small(steps - copy, copies)
    yield division_is_unique(steps - place(copy), copies, (steps - copy) // copies)
