"""What a static solve returns."""

from fractions import Fraction
from typing import Generic, NamedTuple, TypeVar

V = TypeVar("V")


class Solution(NamedTuple, Generic[V]):
    """A matching, and prices in multiples of `unit` that cover every edge."""

    pairs: list[tuple[V, V]]
    prices: dict[V, int]
    odd_sets: list[tuple[list[V], int]]
    unit: Fraction
    work: int

    @property
    def upper_bound(self) -> Fraction:
        sets = sum(price * (len(members) // 2) for members, price in self.odd_sets)
        return (sum(self.prices.values()) + sets) * self.unit

    @property
    def barrier(self) -> list[V]:
        """After an exact solve without weights: a Tutte–Berge set that proves it."""
        whole = int(1 / self.unit)
        return [vertex for vertex, price in self.prices.items() if price == whole]
