"""Times how long the gate and a plain Hypothesis test take to catch each catalogued fault.

Prints a Markdown table. The exit status is 1 if the gate missed a fault, or if a counterexample
did not replay. Times run from the start of the process to its first failure, without shrinking.
"""

import argparse
import json
import os
import re
import select
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from faults import FAULTS

MATCHCHECK = (sys.executable, "-m", "matchcheck")
SEARCH_PATH = filter(None, (str(Path(__file__).resolve().parent), os.environ.get("PYTHONPATH")))
ENVIRONMENT = {**os.environ, "PYTHONPATH": os.pathsep.join(SEARCH_PATH)}
SHRINK_SECONDS = 2


@dataclass(frozen=True)
class Catch:
    seconds: float
    replays: bool = True
    size: str = ""  # of the counterexample


def gate(name: str, seed: int, limit: float) -> Catch | None:
    target = ["--cmd", shlex.join([sys.executable, "-m", "faults", name])]
    target += FAULTS[name].claim.split()
    search = f"--time {limit} --seed {seed} --jobs 1 --shrink-time {SHRINK_SECONDS} --json".split()
    with tempfile.TemporaryDirectory() as folder:
        started = time.monotonic()
        with _start([*MATCHCHECK, "fuzz", *target, *search], folder) as fuzz:
            assert fuzz.stderr is not None
            announced = any(" fails (" in line for line in fuzz.stderr)
            seconds = time.monotonic() - started
            report, _ = fuzz.communicate()
        if not report:
            sys.exit(f"matchcheck fuzz ended with status {fuzz.returncode} on {name}")
        if not announced or seconds > limit:
            return None
        found = json.loads(report)["failures"][0]
        replay = [*shlex.split(found["replay"])[1:], "--shrink-time", "0.01", "--json"]
        with _start([*MATCHCHECK, *replay], folder) as check:
            again = json.loads(check.communicate()[0])["failures"]
        header = Path(folder, found["counterexample"]).read_text(encoding="utf-8").splitlines()[0]
    replays = [(f["kind"], f["step"]) for f in again] == [(found["kind"], found["step"])]
    shape = re.findall(r"(?:rows|columns)=(\d+)", header)
    return Catch(seconds, replays, "×".join(shape) or f"{header.split()[1]} vertices")


def baseline(name: str, seed: int, limit: float) -> Catch | None:
    with tempfile.TemporaryDirectory() as folder:
        started = time.monotonic()
        with _start([sys.executable, "-m", "faults.baseline", name, str(seed)], folder) as test:
            assert test.stdout is not None
            ended = select.select([test.stdout], [], [], limit)[0]
            seconds = time.monotonic() - started
            test.kill()
            output, errors = test.communicate()
    if ended and output != "caught\n":
        sys.exit(f"the baseline broke on {name}:\n{errors}")
    return Catch(seconds) if ended else None


def _start(command: Sequence[str], folder: str) -> "subprocess.Popen[str]":
    pipe = subprocess.PIPE
    return subprocess.Popen(
        command, cwd=folder, env=ENVIRONMENT, stdout=pipe, stderr=pipe, text=True
    )


def cells(catches: Sequence[Catch | None]) -> list[str]:
    """How many seeds caught the fault, and the median and longest time among those."""
    times = [catch.seconds for catch in catches if catch]
    count = f"{len(times)}/{len(catches)}"
    if any(catch and not catch.replays for catch in catches):
        count += ", no replay"
    return [count, f"{statistics.median(times):.1f} / {max(times):.1f}" if times else "–"]


def largest(catches: Sequence[Catch | None]) -> str:
    sizes = [catch.size for catch in catches if catch]
    return max(sizes, key=lambda size: list(map(int, re.findall(r"\d+", size))), default="–")


def main() -> int:
    testers = {"gate": gate, "baseline": baseline}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="FAULT", help="default: all")
    parser.add_argument("--seeds", type=int, default=5, help="use the seeds 1..SEEDS (default: 5)")
    parser.add_argument("--limit", type=float, default=20, help="seconds a seed (default: 20)")
    parser.add_argument("--only", choices=testers, help="leave out the other's columns")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(FAULTS):
        parser.error(f"no fault is named {', '.join(sorted(unknown))}")
    if arguments.seeds < 1 or not arguments.limit > 0:
        parser.error("--seeds and --limit must be positive")

    chosen = [arguments.only] if arguments.only else list(testers)
    headings = ["fault", *(h for name in chosen for h in (name, "median / longest, s"))]
    headings += ["largest counterexample"] * (chosen == ["gate"])
    print("|", " | ".join(headings), "|\n" + "|---" * len(headings) + "|")
    sound = True
    for name in arguments.names or FAULTS:
        row = [f"`{name}`"]
        for tester in chosen:
            if tester == "baseline" and FAULTS[name].__module__ == "faults.assignment":
                row += "not run", ""  # it knows only the heaviest matching
                continue
            seeds = range(1, arguments.seeds + 1)
            catches = [testers[tester](name, seed, arguments.limit) for seed in seeds]
            sound &= tester != "gate" or all(catch and catch.replays for catch in catches)
            row += cells(catches) + [largest(catches)] * (chosen == ["gate"])
        print("|", " | ".join(row), "|", flush=True)
    return 0 if sound else 1


if __name__ == "__main__":
    sys.exit(main())
