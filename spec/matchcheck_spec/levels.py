"""Levels (Section 4): edges sorted by weight, a matching for each level, and their combination.

Both schemes keep several copies of the graph that cut the weights at different places. Copies are
numbered from 0, and levels may be negative.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction

from matchcheck_spec.enclosures import floor_log
from matchcheck_spec.graphs import Edge, Graph, Vertex, Weight, greedy_matching, weight_of

LevelMatchings = Mapping[int, Collection[Edge]]


@dataclass(frozen=True)
class Offsets:
    """Section 4.1: copy j of k rounds weights down to α^(level + j/k)."""

    alpha: Fraction
    copies: int

    def level(self, weight: Weight, copy: int) -> int:
        """⌊log_α w − j/k⌋."""
        return (floor_log(Fraction(weight), self.alpha, self.copies) - copy) // self.copies


@dataclass(frozen=True)
class Gaps:
    """Section 4.2: buckets are powers of C, and copy c drops the buckets that are c modulo C."""

    copies: int

    def bucket(self, weight: Weight) -> int:
        return floor_log(Fraction(weight), Fraction(self.copies))

    def level(self, weight: Weight, copy: int) -> int | None:
        """None for a weight that the copy drops."""
        level, place = divmod(self.bucket(weight) - copy, self.copies)
        return level if place else None


def combine(matchings: LevelMatchings) -> set[Edge]:
    """The combined matching: from the top level down, each edge whose ends are still free."""
    return greedy_matching(e for level in sorted(matchings, reverse=True) for e in matchings[level])


def rounded_weights(matchings: LevelMatchings, alpha: Fraction) -> dict[Edge, Fraction]:
    """w_r of each matched edge, in units of α^r, which keeps it rational."""
    return {e: alpha**level for level, edges in matchings.items() for e in edges}


def charged_edges(matchings: LevelMatchings) -> dict[Edge, set[Edge]]:
    """R(e) for each edge e of the combined matching: e, and what touches it on lower levels."""
    level_of = {e: level for level, edges in matchings.items() for e in edges}
    touching: dict[Vertex, set[Edge]] = {}
    for e in level_of:
        for vertex in e:
            touching.setdefault(vertex, set()).add(e)
    return {
        (u, v): {(u, v)} | {f for f in touching[u] | touching[v] if level_of[f] < level_of[u, v]}
        for u, v in combine(matchings)
    }


def phi(matchings: LevelMatchings, weights: Graph) -> dict[Edge, Fraction]:
    """Φ(e), the weight of R(e): by `rounded_weights` in Section 4.1, by the graph's in 4.2."""
    return {e: weight_of(weights, charged) for e, charged in charged_edges(matchings).items()}
