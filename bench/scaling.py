"""How `fuzz` scales with jobs, and `check` with the length of a stream.

    python bench/scaling.py [jobs|updates]

Prints Markdown tables, and exits with status 1 if a ratio misses its goal. Use an idle machine.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random
from statistics import median
from typing import Any

LEAST_SPEED_UP = 1.7  # of two jobs
MOST_TIME_GROWTH, MOST_MEMORY_GROWTH = 12, 1.5  # at ten times the updates
VERTICES, EDGES = 10_000, 20_000


@dataclass(frozen=True)
class Run:
    report: dict[str, Any]
    seconds: float
    peak_mib: float


def passing_run(*words: str) -> Run:
    """One command in a new process and an empty folder, start-up included."""
    command = [sys.executable, "-m", "matchcheck", *words, "--json"]
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        report = output.read().decode()
    if process.returncode:
        sys.exit(f"matchcheck {' '.join(words)} did not pass:\n{report}")
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return Run(json.loads(report), seconds, usage.ru_maxrss / unit)


def measure_jobs(cases: int, repeats: int) -> bool:
    """Both run the same cases. Under a time limit they would not, and cases differ in cost."""
    print("| target | cases a second, one job | two jobs | ratio |\n|---|--:|--:|--:|")
    seconds = {1: 0.0, 2: 0.0}
    for seed in range(repeats):
        for jobs in seconds:
            options = f"--cases={cases}", f"--seed={seed}", f"--jobs={jobs}"
            seconds[jobs] += passing_run("fuzz", "--algorithm=mcm", *options).seconds
    one, two = (cases * repeats / total for total in seconds.values())
    print(f"| built-in `mcm` | {one:,.0f} | {two:,.0f} | {two / one:.2f} |", flush=True)
    return two >= LEAST_SPEED_UP * one


def steady_stream(updates: int) -> Iterator[str]:
    """Grows to `EDGES` random edges; then deletions of a random edge and insertions alternate."""
    random = Random(0)
    edges: list[tuple[int, int]] = []
    present: set[tuple[int, int]] = set()
    yield f"# {VERTICES} {updates}\n"
    for _ in range(updates):
        if len(edges) == EDGES:
            index = random.randrange(EDGES)
            edges[index], edges[-1] = edges[-1], edges[index]
            present.remove(edge := edges.pop())
            yield f"0 {edge[0]} {edge[1]}\n"
            continue
        edge = 0, 0
        while edge[0] >= edge[1] or edge in present:
            edge = random.randrange(VERTICES), random.randrange(VERTICES)
        edges.append(edge)
        present.add(edge)
        yield f"1 {edge[0]} {edge[1]}\n"


def measure_updates(updates: int, repeats: int) -> bool:
    print("| updates | seconds | peak MiB |\n|--:|--:|--:|")
    figures: list[tuple[float, float]] = []
    for length in (updates, 10 * updates):
        with tempfile.NamedTemporaryFile("w", suffix=".seq") as file:
            file.writelines(steady_stream(length))
            file.flush()
            runs = [passing_run("check", file.name) for _ in range(repeats)]
        if any(run.report["judged"] < length for run in runs):
            sys.exit(f"check judged fewer than {length:,} answers")
        seconds, peak = median(run.seconds for run in runs), max(run.peak_mib for run in runs)
        print(f"| {length:,} | {seconds:.1f} | {peak:.0f} |", flush=True)
        figures.append((seconds, peak))
    short, long = figures
    time_growth, memory_growth = long[0] / short[0], long[1] / short[1]
    print(f"| ratio | {time_growth:.1f} | {memory_growth:.2f} |")
    return time_growth <= MOST_TIME_GROWTH and memory_growth <= MOST_MEMORY_GROWTH


def main() -> int:
    parser = argparse.ArgumentParser(description="How fuzz and check scale.")
    parser.add_argument("part", nargs="?", choices=("jobs", "updates"), help="default: both")
    parser.add_argument("--cases", type=int, default=1500, help="in each campaign")
    parser.add_argument("--updates", type=int, default=200_000, help="in the shorter stream")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    met = True
    if arguments.part != "updates":
        met &= measure_jobs(arguments.cases, arguments.repeats)
        print()
    if arguments.part != "jobs":
        met &= measure_updates(arguments.updates, arguments.repeats)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
