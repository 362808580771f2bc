"""An algorithm's inner state as plain data, in the caller's vertex names, for the self-check."""

from fractions import Fraction
from typing import Any, NamedTuple

Edge = tuple[Any, Any]


class Counters(NamedTuple):
    work: int  # one unit is about one arc read or one vertex written
    rebuilds: int
    in_round: bool


class LazyState(NamedTuple):
    """Of `mcm`, `mwm` or one level of a scheme."""

    graph: dict[Edge, float]
    matching: list[Edge]
    cover: set[Any]
    cover_size: int  # with the members that have lost their edges since
    core: dict[Edge, float]  # what a rebuild would solve now
    prices: dict[Any, float]
    odd_sets: list[tuple[list[Any], Fraction]]
    price_total: Fraction


class CopyState(NamedTuple):
    levels: dict[int, LazyState]
    combined: list[Edge]
