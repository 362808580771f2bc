"""Draws time against quality: a row of panels for each comparison, a panel for each workload."""

from pathlib import Path
from typing import NamedTuple

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter


class Point(NamedTuple):
    workload: str
    contender: str
    seconds: float
    ratio: float


def draw(rows: dict[str, list[Point]], path: Path) -> None:
    workloads = list(dict.fromkeys(point.workload for row in rows.values() for point in row))
    figure = Figure(figsize=(2.3 * len(workloads) + 1.5, 2.8 * len(rows)), layout="constrained")
    grid = figure.subplots(len(rows), len(workloads), sharey="row", squeeze=False)
    for panels, (title, points) in zip(grid, rows.items(), strict=True):
        contenders = list(dict.fromkeys(point.contender for point in points))
        marks = {}
        for point in points:
            marks[point.contender] = panels[workloads.index(point.workload)].scatter(
                point.seconds,
                point.ratio,
                color=f"C{contenders.index(point.contender)}",
                marker="o" if point.contender.startswith(("mcm", "mwm")) else "X",
            )
        for panel, workload in zip(panels, workloads, strict=True):
            times = [point.seconds for point in points if point.workload == workload] or [1]
            panel.axhline(1.1, color="grey", linestyle=":")
            panel.set(title=workload, xscale="log", xlabel="seconds")
            panel.set_xlim(min(times) / 3, max(times) * 4)
            panel.xaxis.set_minor_formatter(NullFormatter())
        panels[0].set_ylabel(f"optimum ÷ matching\n{title}")
        panels[-1].legend(marks.values(), marks, loc="center left", bbox_to_anchor=(1, 0.5))
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "matchcheck"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
