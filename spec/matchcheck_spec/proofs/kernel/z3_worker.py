"""z3 in a process of its own: a line of JSON for each attempt, and one for its answer.

In nonlinear arithmetic z3 can ignore its time limit for good, so the process then ends itself.
"""

import json
import signal
import sys

import z3

GRACE_SECONDS = 0.25


def attempt(text: str, tactic: str, seconds: float, seed: int, model: bool) -> tuple[str, str]:
    # A context of its own makes the search independent of the questions before it.
    solver = z3.Tactic(tactic, z3.Context()).solver()
    solver.set(timeout=max(1, round(1000 * seconds)))
    solver.set("random_seed" if tactic == "smt" else "seed", seed)
    solver.from_string(text)
    signal.setitimer(signal.ITIMER_REAL, seconds + GRACE_SECONDS)
    answer = str(solver.check())
    signal.setitimer(signal.ITIMER_REAL, 0)
    if answer == "unknown":
        return answer, solver.reason_unknown()
    return answer, _values(solver.model()) if answer == "sat" and model else ""


def _values(model: z3.ModelRef) -> str:
    """The statement's own variables, and the numbers that were made up, whose names end in one."""
    shown = []
    for name in model.decls():
        made_up = name.name().rpartition(".")[2].isdigit()
        if "!" in name.name() or (made_up and (name.arity() or name.range().name() != "Real")):
            continue
        value = model[name]
        shown.append(f"{name.name().rstrip('?')} = {_table(value) if name.arity() else value}")
    return ", ".join(sorted(shown))


def _table(function: z3.FuncInterp) -> str:
    *entries, otherwise = function.as_list()
    rows = [f"{' '.join(map(str, place))}: {value}" for *place, value in entries]
    return f"[{'; '.join([*rows, f'else {otherwise.sexpr()}'])}]"


if __name__ == "__main__":
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    for line in sys.stdin:
        print(json.dumps(attempt(*json.loads(line))), flush=True)
