"""Runs each claim of the catalogue in `costs` on several seeds. Prints a Markdown table.

The exit status is 1 unless every true claim passes and every false one fails.
"""

import argparse
import json
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from costs import TARGETS

RIGHT = {"true": "pass", "false": "fail"}


def run(name: str, side: str, seed: int, seconds: float) -> tuple[str, float]:
    target = TARGETS[name]
    command, *claim = getattr(target, side).split()
    naming = ["--target", f"{target.__module__}:{name}"]
    if target.as_program:
        naming = ["--cmd", shlex.join([sys.executable, "-m", "costs", name])]
    with tempfile.TemporaryDirectory() as out:
        words = [command, *naming, *claim, "--time", str(seconds), "--seed", str(seed)]
        words += ["--out", out, "--json", *(["--jobs", "1"] if command == "fuzz" else [])]
        done = subprocess.run(
            [sys.executable, "-m", "matchcheck", *words],
            cwd=Path(__file__).parent,
            capture_output=True,
            text=True,
        )
    report = json.loads(done.stdout or "{}")
    verdict = report.get("verdict", "error")
    if verdict != RIGHT[side]:
        reasons = [f["message"] for f in report.get("failures", ())] + report.get("undecided", [])
        print(f"{name}, {side}, seed {seed}: {verdict}", *reasons or [done.stderr], file=sys.stderr)
    return verdict, report.get("seconds", 0.0)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help="default: all")
    add("--side", choices=RIGHT, action="append", help="default: both")
    add("--seeds", type=int, default=5)
    add("--time", type=float, default=45)
    add("--jobs", type=int, default=1, help="as many as there are cores keeps them all busy")
    arguments = parser.parse_args()
    claims = [(n, side) for n in arguments.names or TARGETS for side in arguments.side or RIGHT]
    print("| target | claim | right verdicts | longest, s |\n|---|---|--:|--:|")
    wrong = 0
    with ThreadPoolExecutor(arguments.jobs) as pool:
        seeds = range(1, arguments.seeds + 1)
        runs = {c: [pool.submit(run, *c, seed, arguments.time) for seed in seeds] for c in claims}
        for (name, side), futures in runs.items():
            verdicts, seconds = zip(*(future.result() for future in futures), strict=True)
            right = verdicts.count(RIGHT[side])
            wrong += len(verdicts) - right
            claim = f"{side}: `{getattr(TARGETS[name], side)}`"
            print(
                f"| `{name}` | {claim} | {right}/{len(verdicts)} | {max(seconds):.0f} |", flush=True
            )
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
