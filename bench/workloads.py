"""The update streams of the benchmarks. All are clean, seeded, and on the vertices 0..n-1."""

import warnings
from array import array
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

from matchcheck import DynamicMatching
from matchcheck.reading.api import read_updates

REAL_STREAMS = {
    "digg": "munmun_digg.undo.0.1.seq",
    "words": "wordassociation-2011.graph.seq",
}
Pair = tuple[int, int]
Change = tuple[int, int, int]  # (1 to insert or 0 to delete, u, v)


@dataclass(frozen=True)
class Workload:
    name: str
    operations: "array[int]"
    us: "array[int]"
    vs: "array[int]"
    weights: "array[float] | None" = None

    def __len__(self) -> int:
        return len(self.operations)

    @property
    def vertices(self) -> int:
        return 1 + max(max(self.us), max(self.vs))

    def updates(self) -> list[tuple[int, int, int, int]]:
        weights = [1] * len(self) if self.weights is None else map(int, self.weights)
        return list(zip(self.operations, self.us, self.vs, weights, strict=True))

    def final_edges(self) -> list[tuple[int, int, int]]:
        edges = {}
        for operation, u, v, weight in self.updates():
            if operation:
                edges[min(u, v), max(u, v)] = weight
            else:
                del edges[min(u, v), max(u, v)]
        return [(u, v, weight) for (u, v), weight in edges.items()]

    def weighed(self, weigh: Callable[[Random], int] = lambda r: r.randint(1, 1000)) -> "Workload":
        random = Random(1)
        return replace(self, weights=array("d", (weigh(random) for _ in self.operations)))

    def write(self, path: Path) -> Path:
        with path.open("w") as file:
            file.write(f"# {self.vertices} {len(self)}\n")
            for operation, u, v, weight in self.updates():
                tail = f" {weight}" if operation and self.weights is not None else ""
                file.write(f"{operation} {u} {v}{tail}\n")
        return path


def collect(name: str, changes: Iterable[Change]) -> Workload:
    workload = Workload(name, array("q"), array("q"), array("q"))
    for operation, u, v in changes:
        workload.operations.append(operation)
        workload.us.append(u)
        workload.vs.append(v)
    return workload


def real_stream(name: str, data: Path) -> Workload:
    with warnings.catch_warnings(action="ignore"):
        updates = read_updates(data / REAL_STREAMS[name])
    return collect(name, ((int(kind == "insert"), int(u), int(v)) for kind, u, v, _ in updates))


def sliding(draw: Callable[[], Pair], live: int, updates: int) -> Iterator[Change]:
    """Edges from `draw`; once `live` are present, the oldest goes before each new one."""
    queue: deque[Pair] = deque()
    present: set[Pair] = set()
    for _ in range(updates):
        if len(queue) == live:
            present.remove(queue[0])
            yield (0, *queue.popleft())
            continue
        u = v = 0
        while u == v or (u, v) in present:
            u, v = sorted(draw())
        queue.append((u, v))
        present.add((u, v))
        yield 1, u, v


def sliding_window(
    vertices: int = 200_000, live: int = 400_000, updates: int = 2_000_000
) -> Workload:
    pick = Random(1).randrange
    return collect("window", sliding(lambda: (pick(vertices), pick(vertices)), live, updates))


def hubs(count: int = 20, live: int = 200_000, updates: int = 1_000_000) -> Workload:
    pick = Random(1).randrange
    return collect("hubs", sliding(lambda: (pick(count), count + pick(live)), live, updates))


def matched_deletions(
    weighted: bool, vertices: int = 50_000, live: int = 100_000, updates: int = 500_000
) -> Workload:
    """Every deletion is of an edge that matchcheck has matched. The peers get the recording."""
    random, weighing = Random(1), Random(2)
    matching = DynamicMatching(algorithm="mwm" if weighted else "mcm")
    present: set[Pair] = set()
    weights = array("d")

    def changes() -> Iterator[Change]:
        while len(weights) < updates:
            u = random.randrange(vertices)
            full = len(present) == live
            v = matching.mate(u) if full else random.randrange(vertices)
            if v is None or u == v or full != ((min(u, v), max(u, v)) in present):
                continue
            present.symmetric_difference_update({(min(u, v), max(u, v))})
            weights.append(weighing.randint(1, 1000))
            matching.delete(u, v) if full else matching.insert(u, v, weights[-1])
            yield int(not full), u, v

    return replace(collect("matched", changes()), weights=weights if weighted else None)
