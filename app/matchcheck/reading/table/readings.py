"""A reading: one way to understand a whole table, and the options that pick it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from matchcheck.reading.table.rows import Rows

ROLES = ("u", "v", "weight", "time", "op")
Picks = Mapping[str, str | bool]  # by the field of `ReadOptions`


@dataclass(frozen=True)
class Roles:
    """What each column of an edge list holds."""

    columns: Mapping[str, int]
    sure: bool = True  # otherwise it is only offered, even if it is the only one
    notes: tuple[str, ...] = ()

    def plus(self, note: str = "", **columns: int) -> "Roles":
        return Roles({**self.columns, **columns}, self.sure, (*self.notes, *filter(None, [note])))

    def doubted(self) -> "Roles":
        return Roles(self.columns, False, self.notes)


@dataclass(frozen=True)
class Top:
    """What stands above the edges."""

    rows: Rows  # below it
    header: list[str] | None = None
    counts: tuple[int, ...] = ()  # of the vertices, or of the two sides
    picks: Picks = field(default_factory=dict)
    what: str = ""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Layout:
    """A row for each edge or update."""

    header: list[str] | None
    width: int  # a longer row is an error
    two_sided: bool
    counts: tuple[int, ...]
    u: int
    v: int
    weight: int | None = None
    time: int | None = None
    op: int | None = None


@dataclass(frozen=True)
class Grid:
    """A cell for each pair."""

    columns: list[str] | None  # their labels
    has_row_labels: bool
    width: int  # in cells
    two_sided: bool = True  # otherwise it is an adjacency matrix


@dataclass(frozen=True)
class Reading:
    what: str
    picks: Picks
    rows: Rows
    layout: Layout | Grid | None  # None for another format
    sure: bool = True
    notes: tuple[str, ...] = ()
