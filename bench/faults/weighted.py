"""Weighted matchers: exact, greedy and lazy."""

import math
import struct

from faults.graph import Matcher, Pair

Edge = tuple[int, int, int]


class Exact(Matcher):
    claim = "--static --ratio 1 --max-weight 2^62"
    most_pairs_first = False

    def matching(self) -> list[Pair]:
        return self.solve()

    def solve(self) -> list[Pair]:
        import rustworkx

        graph: rustworkx.PyGraph[None, int] = rustworkx.PyGraph()
        graph.extend_from_weighted_edge_list([(u, v, self.stored(w)) for u, v, w in self.edges()])
        return list(rustworkx.max_weight_matching(graph, self.most_pairs_first, weight_fn=int))

    def stored(self, weight: int) -> int:
        return weight


class CardinalityFirst(Exact):
    """The solver is asked for the heaviest among the largest matchings."""

    most_pairs_first = True


class WeightsInFloat32(Exact):
    """Weights pass through a 32-bit float."""

    claim = "--static --ratio 1 --max-weight 10^8"

    def stored(self, weight: int) -> int:
        return int(struct.unpack("f", struct.pack("f", weight))[0])


class WeightsInDouble(Exact):
    """Weights pass through a 64-bit float."""

    def stored(self, weight: int) -> int:
        return int(float(weight))


class DoubledWeightOverflows(Exact):
    """Twice a weight, as the duals need it, overflows 32 bits."""

    claim = "--static --ratio 1 --max-weight 2^30"

    def stored(self, weight: int) -> int:
        return (2 * weight + 2**31) % 2**32 - 2**31


class HeaviestFirst(Matcher):
    claim = "--ratio 2 --max-weight 1000"

    def matching(self) -> list[Pair]:
        self.mate = {}
        for u, v, _ in self.ordered(self.edges()):
            if u not in self.mate and v not in self.mate:
                self.match(u, v)
        return super().matching()

    def ordered(self, edges: list[Edge]) -> list[Edge]:
        return sorted(edges, key=lambda edge: -edge[2])


class TiesCollide(HeaviestFirst):
    """Edges are kept in a map by weight, so one of equal weight replaces another."""

    def ordered(self, edges: list[Edge]) -> list[Edge]:
        return super().ordered(list({edge[2]: edge for edge in edges}.values()))


class ClassesOfTenPercent(HeaviestFirst):
    """Edges are sorted by weight classes 10% wide, which gives ratio 2.2."""

    def ordered(self, edges: list[Edge]) -> list[Edge]:
        return sorted(edges, key=lambda edge: -int(math.log(edge[2], 1.1)))


class OldWeightReturns(HeaviestFirst):
    """An edge that is inserted again keeps its first weight."""

    def __init__(self) -> None:
        super().__init__()
        self.first: dict[frozenset[int], int] = {}

    def insert(self, u: int, v: int, weight: int = 1) -> None:
        super().insert(u, v, self.first.setdefault(frozenset((u, v)), weight))


class LazyExact(Exact):
    """Each update moves the answer or the optimum by 8 at most, so w(M) / (5 · 8) are safe."""

    claim = "--ratio 5/4 --max-weight 8"
    heaviest = 8
    updates_left = 0

    def matching(self) -> list[Pair]:
        self.updates_left -= 1
        if self.updates_left < 0:
            self.mate = {}
            for u, v in self.solve():
                self.match(u, v)
            weight = sum(self.neighbours[u][v] for u, v in self.mate.items()) // 2
            self.updates_left = weight // (5 * self.heaviest)
        return Matcher.matching(self)


class WindowFromMeanWeight(LazyExact):
    """The window allows for updates of weight 5, though they reach 8."""

    heaviest = 5


CORRECT = (Exact, HeaviestFirst, LazyExact)
FAULTS = (
    CardinalityFirst,
    WeightsInFloat32,
    WeightsInDouble,
    DoubledWeightOverflows,
    TiesCollide,
    ClassesOfTenPercent,
    OldWeightReturns,
    WindowFromMeanWeight,
)
