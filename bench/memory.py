"""Resident memory per live edge at 10^6 edges on about 700,000 vertices, under churn. Linux only.

The range of vertex names moves on with every insertion, so no name lasts. Each contender runs in a
process of its own, and the figure is how much that process has grown.
"""

import re
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from pathlib import Path
from random import Random

import networkx as nx

from matchcheck import DynamicMatching

EDGES = 1_000_000
SPAN = 250_000  # of the names that an edge may join
TURNOVERS = (0, 1, 2, 5)
Change = Callable[[int, int], None]


def edges() -> Iterator[tuple[int, int]]:
    """Distinct edges. A second iterator names those to delete, so that no list of them is kept."""
    random = Random(1)
    for u in range(10**12):
        first, second = random.sample(range(1, SPAN), 2)
        yield u, u + first
        yield u, u + second


def grown(key: str, start: int) -> int:
    status = Path("/proc/self/status").read_text()
    return int(re.findall(rf"{key}:\s*(\d+)", status)[0]) * 1024 - start


def contender(name: str) -> tuple[Change, Change]:
    if name != "networkx.Graph":
        matching = DynamicMatching(worst_case="worst-case" in name, algorithm=name[:3])
        return matching.insert, matching.delete
    graph: nx.Graph[int] = nx.Graph()

    def delete(u: int, v: int) -> None:
        graph.remove_edge(u, v)
        graph.remove_nodes_from([end for end in (u, v) if not graph[end]])

    return graph.add_edge, delete


def measure(name: str) -> list[float]:
    start = grown("VmRSS", 0)
    insert, delete = contender(name)
    new, old = edges(), edges()
    for u, v in islice(new, EDGES):
        insert(u, v)
    figures = []
    for turnover in range(TURNOVERS[-1] + 1):
        for _ in range(EDGES if turnover else 0):
            delete(*next(old))
            insert(*next(new))
        if turnover in TURNOVERS:
            figures.append(grown("VmRSS", start) / EDGES)
    return [*figures, grown("VmHWM", start) / EDGES]


def main() -> None:
    heads = [f"after {count} turnovers" if count else "when full" for count in TURNOVERS]
    print(f"| bytes an edge | {' | '.join(heads)} | peak |\n|---|{'--:|' * (len(heads) + 1)}")
    for name in ("mcm", "mcm, worst-case", "mwm", "networkx.Graph"):
        with ProcessPoolExecutor(1) as pool:
            figures = pool.submit(measure, name).result()
        print(f"| {name} | {' | '.join(f'{figure:.0f}' for figure in figures)} |", flush=True)


if __name__ == "__main__":
    main()
