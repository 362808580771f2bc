"""Update streams as targets get them: clean updates on the vertices 0..n-1.

Clean means no self-loop, no insertion of a present edge and no deletion of an absent one. A change
of weight is a deletion and an insertion.
"""

from collections.abc import Iterator
from dataclasses import dataclass

DELETE = 0
INSERT = 1

# Targets allocate by the largest vertex number. A file keeps its numbers up to the first bound,
# and beyond it while at least one in SPARSENESS is in use. Otherwise it is renumbered.
ALWAYS_KEPT = 2**17
SPARSENESS = 8

# Any language's generator takes a seed below this.
SEEDS = 2**31

Weight = int | float
Pair = tuple[int, int]
# (operation, u, v, weight); the weight is 1 in deletions and in unweighted streams.
# A plain tuple, because the judge unpacks millions of them.
Update = tuple[int, int, int, Weight]


def edge_of(u: int, v: int) -> Pair:
    return (u, v) if u < v else (v, u)


def dense_enough(vertices: int, used: int) -> bool:
    return vertices <= max(ALWAYS_KEPT, SPARSENESS * used)


def update_line(update: Update, weighted: bool) -> str:
    """The update as a line of the protocol and of a `.seq` file."""
    operation, u, v, weight = update
    if weighted and operation == INSERT:
        return f"1 {u} {v} {weight!r}\n"
    return f"{operation} {u} {v}\n"


def reset_line(vertices: int, seed: int | None) -> str:
    return f"# {vertices}\n" if seed is None else f"# {vertices} seed={seed}\n"


@dataclass(frozen=True, init=False)
class Stream:
    """A stream that is small enough to hold in memory."""

    vertices: int
    updates: tuple[Update, ...]
    weighted: bool = False
    at_end: bool = False  # too long to ask after each update, whatever the claim
    seed: int | None = None  # of the target's coins

    def __init__(
        self,
        vertices: int,
        updates: tuple[Update, ...],
        weighted: bool = False,
        at_end: bool = False,
        seed: int | None = None,
    ) -> None:
        # A frozen dataclass's own would take a tenth of the time that a tiny graph costs.
        fields = self.__dict__
        fields["vertices"], fields["updates"] = vertices, updates
        fields["weighted"], fields["at_end"], fields["seed"] = weighted, at_end, seed

    def lines(self) -> Iterator[str]:
        seed = "" if self.seed is None else f" seed={self.seed}"
        yield f"# {self.vertices} {len(self.updates)}{seed}\n"
        for update in self.updates:
            yield update_line(update, self.weighted)


@dataclass(frozen=True)
class Plant:
    """The optimum that a generator built into a stream. It counts only once it is checked."""

    pairs: list[Pair]
    prices: list[int]
