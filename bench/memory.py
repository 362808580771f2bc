"""Resident memory per live edge at 10^6 edges, under churn. Linux only.

The range of vertex names moves on with every insertion, so no name lasts. Each contender runs in a
process of its own, and the figure is how much that process has grown. This stream needs no rebuild,
so one is forced at the end, for the peak that other streams may reach.
"""

import re
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import count, islice
from pathlib import Path
from random import Random

import networkx as nx

from matchcheck import DynamicMatching
from matchcheck_impl.snapshot import force_rebuild

EDGES = 1_000_000
SPAN = 70_000  # of the names that a vertex's first edge may reach; then the next as many, and so on
TURNOVERS = (0, 4)
# Each contender, and how many edges each new vertex brings.
ROWS = (("mcm", 3), ("mcm", 1), ("mcm, worst-case", 3), ("mwm", 3), ("networkx.Graph", 3))
Change = Callable[[int, int], None]


def edges(fanout: int) -> Iterator[tuple[int, int]]:
    """Distinct edges. A second iterator names those to delete, so that no list of them is kept."""
    random = Random(1).random
    for u in count():
        for band in range(fanout):
            yield u, u + 1 + band * SPAN + int(random() * SPAN)


def grown(key: str, start: int) -> int:
    status = Path("/proc/self/status").read_text()
    return int(re.findall(rf"{key}:\s*(\d+)", status)[0]) * 1024 - start


def contender(name: str) -> tuple[Change, Change, Callable[[], None]]:
    if name != "networkx.Graph":
        matching = DynamicMatching(worst_case="worst-case" in name, algorithm=name[:3])
        return matching.insert, matching.delete, lambda: force_rebuild(matching)
    graph: nx.Graph[int] = nx.Graph()

    def delete(u: int, v: int) -> None:
        graph.remove_edge(u, v)
        graph.remove_nodes_from([end for end in (u, v) if not graph[end]])

    return graph.add_edge, delete, lambda: None


def measure(name: str, fanout: int) -> list[float]:
    start = grown("VmRSS", 0)
    insert, delete, rebuild = contender(name)
    new, old = edges(fanout), edges(fanout)
    for u, v in islice(new, EDGES):
        insert(u, v)
    figures = []
    for turnover in range(TURNOVERS[-1] + 1):
        for _ in range(EDGES if turnover else 0):
            delete(*next(old))
            insert(*next(new))
        if turnover in TURNOVERS:
            figures.append(grown("VmRSS", start) / EDGES)
    figures.append(grown("VmHWM", start) / EDGES)
    rebuild()
    return [*figures, grown("VmHWM", start) / EDGES]


def vertices(fanout: int) -> int:
    return len({end for edge in islice(edges(fanout), EDGES) for end in edge})


def main() -> None:
    heads = [f"turnover {number}" if number else "when full" for number in TURNOVERS]
    print(f"| bytes an edge | vertices | {' | '.join(heads)} | peak | in a rebuild |")
    print(f"|---|{'--:|' * (len(heads) + 3)}")
    for name, fanout in ROWS:
        with ProcessPoolExecutor(1) as pool:
            cells = [f"{figure:.0f}" for figure in pool.submit(measure, name, fanout).result()]
            size = pool.submit(vertices, fanout).result()
        print(f"| {name} | {size:,} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
