"""The weighted algorithms of Section 4: a dynamic matching on each level of each copy."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from random import Random

from matchcheck_spec.constants import MOST_COPIES, SchemeConstants, lazy_constants
from matchcheck_spec.graphs import DynamicGraph, Edge, Solver, Weight
from matchcheck_spec.lazy import CertifiedMatching, LazyMatching
from matchcheck_spec.levels import Gaps, LevelMatchings, Offsets, combine, heaviest_copy
from matchcheck_spec.rounds import CertifiedRoundMatching, RoundMatching

# From the ε of a level to an empty dynamic matching.
MakeLevel = Callable[[Fraction], DynamicGraph]


def lazy_class(schedule: str, worst_case: bool) -> type[LazyMatching]:
    return {
        ("paper", False): LazyMatching,
        ("paper", True): RoundMatching,
        ("certified", False): CertifiedMatching,
        ("certified", True): CertifiedRoundMatching,
    }[schedule, worst_case]


def lazy_levels(solver: Solver, schedule: str = "paper", worst_case: bool = False) -> MakeLevel:
    """Levels that run the lazy algorithm."""
    return lambda eps: lazy_class(schedule, worst_case)(solver, lazy_constants(eps, worst_case))


class CombinedMatching(DynamicGraph):
    """The heaviest combined matching among the copies. A level exists while it holds an edge."""

    def __init__(
        self,
        make_level: MakeLevel,
        inner_eps: Fraction,
        scheme: Offsets | Gaps,
        copies: Iterable[int],
    ) -> None:
        super().__init__()
        self.make_level = make_level
        self.inner_eps = inner_eps
        self.scheme = scheme
        self.levels: dict[int, dict[int, DynamicGraph]] = {copy: {} for copy in copies}

    def places(self, weight: Weight) -> Iterator[tuple[dict[int, DynamicGraph], int]]:
        for copy, levels in self.levels.items():
            if (level := self.scheme.level(weight, copy)) is not None:
                yield levels, level

    def inserted(self, e: Edge, weight: Weight) -> None:
        for levels, level in self.places(weight):
            if level not in levels:
                levels[level] = self.make_level(self.inner_eps)
            levels[level].insert(*e, weight if isinstance(self.scheme, Gaps) else 1)

    def deleted(self, e: Edge, weight: Weight) -> None:
        for levels, level in self.places(weight):
            levels[level].delete(*e)
            if not levels[level].graph:
                del levels[level]

    def level_matchings(self, copy: int) -> LevelMatchings:
        return {level: inner.matching() for level, inner in self.levels[copy].items()}

    def copy_matchings(self) -> list[set[Edge]]:
        return [combine(self.level_matchings(copy)) for copy in self.levels]

    def matching(self) -> set[Edge]:
        return heaviest_copy(self.graph, self.copy_matchings())


class LevelsMatching(CombinedMatching):
    """Theorem 4.6: a cardinality matching on each level, under k offsets."""

    def __init__(self, make_level: MakeLevel, constants: SchemeConstants, alpha: Fraction) -> None:
        copies, inner_eps = constants
        super().__init__(make_level, inner_eps, Offsets(alpha, copies), range(copies))


class RandomOffsetMatching(CombinedMatching):
    """One copy, whose offset is drawn from a fine grid. Its expected weight is the copies' mean."""

    def __init__(
        self, make_level: MakeLevel, inner_eps: Fraction, alpha: Fraction, random: Random
    ) -> None:
        scheme = Offsets(alpha, MOST_COPIES)
        super().__init__(make_level, inner_eps, scheme, [random.randrange(scheme.copies)])


class GapsMatching(CombinedMatching):
    """Theorem 4.10: a weighted matching on each level, with a dropped bucket between levels."""

    def __init__(self, make_level: MakeLevel, constants: SchemeConstants) -> None:
        copies, inner_eps = constants
        super().__init__(make_level, inner_eps, Gaps(copies), range(copies))
