"""Counted work per update as the graph grows, at ε = 0.1. Prints Markdown tables.

A graph grows to m edges, and then the oldest edge makes way for each new one. A cell is work ÷ √m
over that second phase: the mean in the amortized modes, and the maximum under `--worst-case`.
The exit status is 1 if a row's figure at the largest m is more than twice any at a smaller m.
"""

import argparse
import gc
import math
import sys
from itertools import product
from random import Random
from statistics import median
from time import perf_counter
from typing import Any

import workloads
from matchcheck import DynamicMatching
from matchcheck_impl.constants import SCHEDULES
from matchcheck_impl.snapshot import counters
from workloads import Workload

# The bound grows with the heaviest weight, so it is held fixed.
MAX_WEIGHT = 4
TOLERANCE = 2


def stream(shape: str, edges: int, churn: int) -> Workload:
    """`small` has a matching of √m edges, the hardest size for the paper; `large` has about m/4."""
    if shape == "large":
        return workloads.sliding_window(edges // 2, edges, edges + churn)
    side, pick = math.isqrt(edges), Random(1).randrange
    changes = workloads.sliding(lambda: (pick(side), side + pick(2 * side)), edges, edges + churn)
    return workloads.collect(shape, changes)


def work_per_update(workload: Workload, edges: int, **settings: Any) -> float:
    matching = DynamicMatching(**settings)
    weights = workload.weights and workload.weights[:edges]
    matching.apply(workload.operations[:edges], workload.us[:edges], workload.vs[:edges], weights)
    costs, done = [], counters(matching).work
    for operation, u, v, weight in workload.updates()[edges:]:
        matching.insert(u, v, weight) if operation else matching.delete(u, v)
        costs.append(counters(matching).work - done)
        done += costs[-1]
    return max(costs) if settings["worst_case"] else sum(costs) / len(costs)


def measure_work(algorithms: list[str], sizes: list[int]) -> bool:
    print(f"| matching | mode | {' | '.join(f'm = {m:,}' for m in sizes)} |")
    print(f"|---|---|{'--:|' * len(sizes)}")
    met = True
    for shape, algorithm, schedule, worst_case in product(
        ("small", "large"), algorithms, SCHEDULES, (False, True)
    ):
        settings = {"algorithm": algorithm, "schedule": schedule, "worst_case": worst_case}
        if algorithm == "mwm":
            settings["max_weight"] = MAX_WEIGHT
        figures = []
        for edges in sizes:
            workload = stream(shape, edges, edges // 2 if shape == "large" else 2000)
            workload = workload.weighed(lambda random: random.randint(1, MAX_WEIGHT))
            figures.append(work_per_update(workload, edges, **settings) / math.sqrt(edges))
        mode = f"{algorithm}, {schedule}" + ", worst-case" * worst_case
        print(f"| {shape} | {mode} | {' | '.join(f'{f:.3g}' for f in figures)} |", flush=True)
        met &= figures[-1] <= TOLERANCE * max(figures[:-1])
    return met


def slowest_update(updates: list[tuple[int, int, int, int]], **settings: Any) -> float:
    matching, slowest = DynamicMatching(**settings), 0.0
    gc.disable()
    for operation, u, v, _ in updates:
        start = perf_counter()
        matching.insert(u, v) if operation else matching.delete(u, v)
        slowest = max(slowest, perf_counter() - start)
    gc.enable()
    return slowest


def measure_latency(edges: int, repeats: int) -> None:
    print(f"\n| slowest update of mcm, m = {edges:,} | amortized | worst-case | ratio |")
    print("|---|--:|--:|--:|")
    updates = stream("large", edges, edges).updates()
    for schedule in SCHEDULES:
        amortized, worst = (
            median(
                slowest_update(updates, schedule=schedule, worst_case=mode) for _ in range(repeats)
            )
            for mode in (False, True)
        )
        cells = f"{amortized * 1000:.3g} ms | {worst * 1000:.3g} ms | {amortized / worst:.0f}"
        print(f"| {schedule} | {cells} |", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--algorithm", action="append", choices=("mcm", "mwm"))
    parser.add_argument("--digits", type=int, default=6, help="m goes up to 10 to this power")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    sizes = [10**digits for digits in range(3, arguments.digits + 1)]
    met = measure_work(arguments.algorithm or ["mcm", "mwm"], sizes)
    measure_latency(sizes[-1], arguments.repeats)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
