"""Dynamic matchers. `work` counts the edges that they read."""

from collections import defaultdict
from math import isqrt

Pair = tuple[int, int]


class Graph:
    true = false = ""
    as_program = False  # it is tested through the protocol

    def __init__(self, vertices: int) -> None:
        self.neighbours: dict[int, dict[int, int]] = defaultdict(dict)
        self.mate: dict[int, int] = {}
        self.edges = self.work = 0

    def insert(self, u: int, v: int, weight: int = 1) -> None:
        self.neighbours[u][v] = self.neighbours[v][u] = weight
        self.edges += 1
        self.work += 1
        self.updated(u, v)

    def delete(self, u: int, v: int) -> None:
        del self.neighbours[u][v], self.neighbours[v][u]
        self.edges -= 1
        self.work += 1
        for end in (u, v):
            if not self.neighbours[end]:
                del self.neighbours[end]
        if self.mate.get(u) == v:
            del self.mate[u], self.mate[v]
            self.freed(u, v)
        self.updated(u, v)

    def matching(self) -> list[Pair]:
        return [(u, v) for u, v in self.mate.items() if u < v]

    def updated(self, u: int, v: int) -> None:
        """After any update."""

    def freed(self, u: int, v: int) -> None:
        """After the deletion of a matched edge."""

    def settle(self, u: int) -> None:
        """Match a free vertex to its first free neighbour."""
        mate, read = self.mate, 0
        if u not in mate:
            for v in self.neighbours.get(u, ()):
                read += 1
                if v not in mate:
                    mate[u], mate[v] = v, u
                    break
        self.work += read

    def flip(self, came_from: dict[int, int], column: int | None) -> None:
        while column is not None:
            row = came_from[column]
            self.mate[column], self.mate[row], column = row, column, self.mate.get(row)

    def rebuild(self) -> None:
        mate = self.mate = {}
        for u, edges in self.neighbours.items():
            for v in edges:
                if u not in mate and v not in mate:
                    mate[u], mate[v] = v, u
        self.work += 2 * self.edges


class RebuildsEachTime(Graph):
    true, false = "cost --maximal --amortized m", "cost --maximal --amortized sqrt(m)"

    def updated(self, u: int, v: int) -> None:
        self.rebuild()


class RebuildsWhenAsked(Graph):
    """Its updates are instant, and its answers do the work."""

    true, false = "cost --maximal --each-update m", "cost --maximal --amortized sqrt(m)"
    stale = False

    def updated(self, u: int, v: int) -> None:
        self.stale = True

    def matching(self) -> list[Pair]:
        if self.stale:
            self.rebuild()
            self.stale = False
        return super().matching()


class ScansNeighbours(Graph):
    true, false = "cost --maximal --each-update n+m", "cost --maximal --amortized sqrt(m)"

    def updated(self, u: int, v: int) -> None:
        if u not in self.mate and v not in self.mate and v in self.neighbours.get(u, ()):
            self.mate[u], self.mate[v] = v, u

    def freed(self, u: int, v: int) -> None:
        self.settle(u)
        self.settle(v)


class ScansNeighboursAsProgram(ScansNeighbours):
    true, false = "cost --maximal --amortized n", "cost --maximal --each-update sqrt(m)"
    as_program = True


class RebuildsAtDoublings(ScansNeighbours):
    """Amortized only: it reads the whole graph whenever that has doubled."""

    true = "cost --maximal --insert-only --amortized 1"
    false = "cost --maximal --insert-only --each-update sqrt(m)"

    def updated(self, u: int, v: int) -> None:
        super().updated(u, v)
        if self.edges & (self.edges - 1) == 0:
            self.rebuild()


class RebuildsEveryRoot(ScansNeighbours):
    """Amortized only: it reads the whole graph once in √m insertions."""

    true = "cost --maximal --insert-only --reports-work --amortized sqrt(m)"
    false = "cost --maximal --insert-only --reports-work --each-update sqrt(m)"
    as_program = True
    waited = 0

    def updated(self, u: int, v: int) -> None:
        super().updated(u, v)
        self.waited += 1
        if self.waited > isqrt(self.edges):
            self.waited = 0
            self.rebuild()


class SearchesSortedEdges(ScansNeighbours):
    """It counts a binary search for each insertion."""

    true = "cost --maximal --insert-only --reports-work --each-update log(m)"
    false = "cost --maximal --insert-only --reports-work --each-update 1"

    def updated(self, u: int, v: int) -> None:
        super().updated(u, v)
        self.work += self.edges.bit_length()


class ScansAllVertices(ScansNeighbours):
    """Its cost is in n, however few edges there are."""

    true = "cost --maximal --insert-only --amortized n"
    false = "cost --maximal --insert-only --amortized m"

    def __init__(self, vertices: int) -> None:
        super().__init__(vertices)
        self.marks = [0] * vertices

    def updated(self, u: int, v: int) -> None:
        super().updated(u, v)
        self.marks[u] += sum(self.marks) % 2


class MovesThreeEdges(ScansNeighbours):
    true, false = "fuzz --maximal --max-recourse 3", "fuzz --maximal --max-recourse 2"


class AugmentsAlongPaths(Graph):
    """On insertions into a bipartite graph it stays maximum, and one path may be any length."""

    true = "fuzz --ratio 1 --bipartite --insert-only --max-vertices 200 --max-recourse 199"
    false = "fuzz --ratio 1 --bipartite --insert-only --max-vertices 200 --max-recourse 60"

    def updated(self, u: int, v: int) -> None:
        mate = self.mate
        rows = [row for row in self.neighbours if row % 2 == 0 and row not in mate]
        came_from: dict[int, int] = {}
        for row in rows:
            for column in self.neighbours[row].keys() - came_from.keys():
                came_from[column] = row
                if column not in mate:
                    self.flip(came_from, column)
                    return
                rows.append(mate[column])


TARGETS = (
    RebuildsEachTime,
    RebuildsWhenAsked,
    ScansNeighbours,
    ScansNeighboursAsProgram,
    RebuildsAtDoublings,
    RebuildsEveryRoot,
    SearchesSortedEdges,
    ScansAllVertices,
    MovesThreeEdges,
    AugmentsAlongPaths,
)
