"""Maximal matchings, and those without an augmenting path of three edges."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import islice

from faults.graph import Matcher


class Greedy(Matcher):
    claim = "--maximal --ratio 2"

    def inserted(self, u: int, v: int) -> None:
        if self.is_free(u) and self.is_free(v):
            self.match(u, v)

    def deleted(self, u: int, v: int, was_matched: bool) -> None:
        if was_matched:
            self.settle(u)
            self.settle(v)

    def settle(self, u: int) -> None:
        for v in self.candidates(u):
            if self.is_free(v):
                self.match(u, v)
                return

    def candidates(self, u: int) -> Iterable[int]:
        return self.neighbours[u]

    def is_free(self, u: int) -> bool:
        return u not in self.mate


class OneEndRematched(Greedy):
    """Only one end of a deleted edge looks for a new mate."""

    def deleted(self, u: int, v: int, was_matched: bool) -> None:
        if was_matched:
            self.settle(u)


class VertexZeroIsFalse(Greedy):
    """`not mate[u]` takes the mate of vertex 0 for free."""

    def is_free(self, u: int) -> bool:
        return not self.mate.get(u)


class TombstoneStays(Greedy):
    """An edge that comes back is still marked as deleted."""

    def __init__(self) -> None:
        super().__init__()
        self.dead: set[frozenset[int]] = set()

    def deleted(self, u: int, v: int, was_matched: bool) -> None:
        self.dead.add(frozenset((u, v)))
        super().deleted(u, v, was_matched)

    def candidates(self, u: int) -> Iterable[int]:
        return (v for v in self.neighbours[u] if frozenset((u, v)) not in self.dead)


class StaleSpare(Greedy):
    """A cached free neighbour outlives its edge."""

    def __init__(self) -> None:
        super().__init__()
        self.spare: dict[int, list[int]] = defaultdict(list)

    def inserted(self, u: int, v: int) -> None:
        super().inserted(u, v)
        if self.is_free(v):
            self.spare[u] = [v]

    def candidates(self, u: int) -> Iterable[int]:
        return [*self.spare[u], *self.neighbours[u]]


class ScanStopsAt16(Greedy):
    """A freed vertex looks at its first 16 neighbours only."""

    def candidates(self, u: int) -> Iterable[int]:
        return islice(self.neighbours[u], 16)


class DegreeInEightBits(Greedy):
    """A signed byte holds the degree, so a hub seems to have no edge."""

    def candidates(self, u: int) -> Iterable[int]:
        return self.neighbours[u] if (len(self.neighbours[u]) + 128) % 256 - 128 > 0 else ()


class RoomFor1024(Greedy):
    """A fixed array has room for 1,024 vertices."""

    def __init__(self) -> None:
        super().__init__()
        self.seen = [False] * 1024

    def inserted(self, u: int, v: int) -> None:
        self.seen[u] = self.seen[v] = True
        super().inserted(u, v)


class ThreePaths(Greedy):
    claim = "--ratio 1.5"

    def inserted(self, u: int, v: int) -> None:
        self.settle(u)
        self.settle(v)

    def settle(self, u: int) -> None:
        if self.is_free(u):
            super().settle(u)
        if not self.is_free(u):
            return
        for v in self.neighbours[u]:
            w = self.mate[v]
            if (x := self.far_end(u, w)) is not None:
                self.match(u, v)
                self.match(w, x)
                return

    def far_end(self, u: int, w: int) -> int | None:
        return next((x for x in self.neighbours[w] if self.is_free(x) and x != u), None)


class TriangleGivesUp(ThreePaths):
    """The search ends when the first free neighbour is its own start."""

    def far_end(self, u: int, w: int) -> int | None:
        x = next((x for x in self.neighbours[w] if self.is_free(x)), None)
        return None if x == u else x


class DeletionsOnlyGreedy(ThreePaths):
    """Paths of three edges are sought after insertions, but not after deletions."""

    def deleted(self, u: int, v: int, was_matched: bool) -> None:
        if was_matched:
            Greedy.settle(self, u)
            Greedy.settle(self, v)


CORRECT = (Greedy, ThreePaths)
FAULTS = (
    OneEndRematched,
    VertexZeroIsFalse,
    TombstoneStays,
    StaleSpare,
    ScanStopsAt16,
    DegreeInEightBits,
    RoomFor1024,
    TriangleGivesUp,
    DeletionsOnlyGreedy,
)
