"""What a campaign tried and found, and the verdict that follows."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from matchcheck_fuzz.judging.results import SKIPPED, CaseResult, Finding, Recourse, Tally

REASONS_KEPT = 10
LEAST_UNDECLINED = 2  # updates


@dataclass(eq=False)
class Discovery:
    """One distinct failure."""

    finding: Finding
    case: int | None  # None if the corpus held its stream
    path: Path | None = None  # None if it could not be stored
    occurrences: int = 1


@dataclass
class Outcome:
    required: Sequence[str] = ()  # the tallies that must not stay at zero
    replay_only: bool = False  # otherwise a pass needs a new case
    cases: int = 0
    updates: int = 0
    judged: int = 0
    replayed: int = 0
    judged_in_replays: int = 0
    worst_ratio: Fraction | None = None
    tallies: dict[str, Tally] = field(default_factory=dict)
    discoveries: list[Discovery] = field(default_factory=list)
    undecided: list[str] = field(default_factory=list)
    more_undecided: int = 0
    interrupted: bool = False
    seconds: float = 0.0
    most_vertices: int = 0
    most_updates: int = 0
    limit: str | None = None  # why larger streams were not sent, from the case that came furthest
    repeated: int = 0
    varied: int = 0
    recourse: Recourse = field(default_factory=Recourse)
    sampled: int = 0
    remarks: Counter[str] = field(default_factory=Counter)
    _limited_at: int = -1
    _swept: dict[int, set[int]] = field(default_factory=dict)  # the parts, by vertices
    _exhausted: set[int] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.tallies = {name: Tally() for name in self.required}

    def count_case(self, number: int, result: CaseResult) -> None:
        self.cases += 1
        self.updates += result.updates
        self.judged += result.judged
        self.most_vertices = max(self.most_vertices, result.most_vertices)
        self.most_updates = max(self.most_updates, result.most_updates)
        self.repeated += result.repeated
        self.varied += result.varied
        self.recourse += result.recourse
        self.sampled += result.sampled
        self.remarks += result.remarks
        if result.limit is not None and result.most_vertices > self._limited_at:
            self.limit, self._limited_at = result.limit, result.most_vertices
        if sweep := result.swept:
            self._swept.setdefault(sweep.vertices, set()).add(sweep.part)
            if len(self._swept[sweep.vertices]) == sweep.parts:
                self._exhausted.add(sweep.vertices)
        for name, tally in result.tallies.items():
            self.tallies.setdefault(name, Tally()).merge(tally)
        self._count(f"case {number}", result)

    @property
    def exhausted(self) -> int | None:
        """Every numbered graph on up to so many vertices was judged in this run."""
        vertices = 1
        while vertices + 1 in self._exhausted:
            vertices += 1
        return vertices if vertices > 1 else None

    def count_replay(self, path: Path, result: CaseResult) -> None:
        """Replays are counted apart, so that a seed gives the same totals with any corpus."""
        self.replayed += 1
        self.judged_in_replays += result.judged
        self._count(str(path), result)

    def _count(self, name: str, result: CaseResult) -> None:
        if result.undecided is not None:
            self.leave_undecided(f"{name}: {result.undecided}")
        if result.worst_ratio is not None:
            self.worst_ratio = max(result.worst_ratio, self.worst_ratio or result.worst_ratio)

    def leave_undecided(self, reason: str) -> None:
        if len(self.undecided) < REASONS_KEPT:
            self.undecided.append(reason)
        else:
            self.more_undecided += 1

    def doubts(self) -> list[str]:
        """Everything but failures that stands in the way of a pass."""
        doubts = list(self.undecided)
        if self.more_undecided:
            doubts.append(f"and {self.more_undecided:,} more")
        if self.interrupted:
            doubts.append("the campaign was interrupted")
        if self.discoveries:
            return doubts
        if not (self.judged_in_replays if self.replay_only else self.judged):
            doubts.append(
                "the target declined every input"
                if self.remarks[SKIPPED]
                else "no case was judged; allow more --time or --cases"
            )
        elif self.remarks[SKIPPED] and self.most_updates < LEAST_UNDECLINED:
            doubts.append("the target declined every input that has a choice to make")
        elif idle := [name for name in self.required if not self.tallies[name].cases]:
            doubts.append(f"never exercised: {', '.join(idle)}; allow more --time or --cases")
        return doubts

    @property
    def verdict(self) -> str:
        if self.discoveries:
            return "fail"
        return "inconclusive" if self.doubts() else "pass"
