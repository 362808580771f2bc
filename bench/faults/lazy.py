"""Ratio 1.1 by an exact rebuild after a window of updates.

The window is the longest that is safe: k updates after a rebuild of size M the ratio is at most
M / (M − k), so k may reach M / 11.
"""

from collections.abc import Iterable
from itertools import islice

from faults.blossom import Blossom


class Lazy(Blossom):
    claim = "--ratio 1.1"

    def __init__(self) -> None:
        super().__init__()
        self.updates_left = 0

    def inserted(self, u: int, v: int) -> None:
        self.tick()

    def deleted(self, u: int, v: int, was_matched: bool) -> None:
        self.tick()

    def tick(self) -> None:
        self.updates_left -= 1
        if self.updates_left < 0:
            self.rebuild()
            self.updates_left = self.window(len(self.mate) // 2)

    def rebuild(self) -> None:
        self.augment_all()

    def window(self, size: int) -> int:
        return size // 11


class WindowHalfAgain(Lazy):
    """The window is half again too long."""

    def window(self, size: int) -> int:
        return 3 * (size // 11) // 2


class WindowOfEpsM(Lazy):
    """The window is εM where εM / (1 + ε) is safe."""

    def window(self, size: int) -> int:
        return size // 10


class WindowFromPeak(Lazy):
    """The window follows the largest matching so far, not the present one."""

    peak = 0

    def window(self, size: int) -> int:
        self.peak = max(self.peak, size)
        return self.peak // 11


class WindowHalfAgainWhenLarge(Lazy):
    """Beyond 100 pairs the window is half again too long, to save time."""

    def window(self, size: int) -> int:
        return size // 11 if size <= 100 else 3 * size // 22


class MatchedEndsUncounted(Lazy):
    """An insertion between two matched vertices does not count towards the window."""

    def inserted(self, u: int, v: int) -> None:
        if u not in self.mate or v not in self.mate:
            self.tick()


class CoreOfEight(Lazy):
    """A rebuild looks at 8 edges of each vertex, however large the cover."""

    def scan(self, u: int) -> Iterable[int]:
        return islice(self.neighbours[u], 8)


CORRECT = (Lazy,)
FAULTS = (
    WindowHalfAgain,
    WindowOfEpsM,
    WindowFromPeak,
    WindowHalfAgainWhenLarge,
    MatchedEndsUncounted,
    CoreOfEight,
)
