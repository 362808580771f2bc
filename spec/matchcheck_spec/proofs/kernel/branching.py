"""Ordinary code on terms: at each test of an unknown it goes one way, and later the other."""

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from typing import Any, Generic, NamedTuple, TypeVar

T = TypeVar("T")
MOST_TESTS = 64  # on one path; only a loop that lacks a contract has more


class Path(NamedTuple, Generic[T]):
    conditions: list[Any]
    result: T


class _Run:
    def __init__(self, script: list[bool], known: Sequence[Any]) -> None:
        self.script = script
        self.known = dict.fromkeys(known, True)
        self.known |= {test.args[0]: False for test in known if test.op == "not"}
        self.decided: dict[Any, bool] = {}


_running: ContextVar[_Run] = ContextVar("running")


def decide(condition: Any) -> bool:
    run = _running.get(None)
    if run is None:
        raise TypeError("a term has no truth value outside `explore`")
    if condition in run.known:
        return run.known[condition]
    if condition not in run.decided:
        place = len(run.decided)
        if place == MOST_TESTS:
            raise TypeError("the code loops over a term")
        if place == len(run.script):
            run.script.append(True)
        run.decided[condition] = run.script[place]
    return run.decided[condition]


def explore(code: Callable[[], T], known: Sequence[Any] = ()) -> list[Path[T]]:
    """Every path through `code`. Wherever all of `known` is true, just one's conditions are."""
    paths = []
    script: list[bool] = []
    while True:
        run = _Run(script, known)
        token = _running.set(run)
        try:
            result = code()
        finally:
            _running.reset(token)
        paths.append(Path([test if way else ~test for test, way in run.decided.items()], result))
        while script and not script[-1]:
            script.pop()
        if not script:
            return paths
        script[-1] = False
