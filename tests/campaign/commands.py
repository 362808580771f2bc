"""Running `matchcheck fuzz` as users do."""

import contextlib
import json
import os
import subprocess
import sys
import time
from pathlib import Path

MATCHERS = Path(__file__).with_name("matchers.py")
PATIENCE = 300  # seconds; reached only if something is broken
SOUND = ("--target", f"{MATCHERS}:Greedy", "--maximal", "--max-vertices=12", "--timeout=600")
FAULTY = ("--target", f"{MATCHERS}:TwoFaults", *SOUND[2:], "--shrink-time=600")


@contextlib.contextmanager
def started(folder, module, *words, **environment):
    with subprocess.Popen(
        [sys.executable, "-m", module, *map(str, words)],
        cwd=folder,
        env={**os.environ, **environment},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def fuzzing(folder, *words, **environment):
    return started(folder, "matchcheck", "fuzz", "--json", *words, **environment)


def report_of(process):
    output, errors = process.communicate(timeout=PATIENCE)
    assert output, errors
    return {**json.loads(output), "status": process.returncode, "errors": errors}


def fuzz(folder, *words):
    with fuzzing(folder, *words) as process:
        return report_of(process)


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def what_was_found(report):
    """All that a seed and a number of cases determine."""
    failures = [
        (f["kind"], f["case"], f["occurrences"], Path(f["counterexample"]).name)
        for f in report["failures"]
    ]
    return failures, *(report[key] for key in ("verdict", "cases", "updates", "judged"))
