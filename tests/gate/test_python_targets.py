"""Python classes and functions as targets."""

import ctypes
import os
import sys
import time
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

import networkx
import pytest

from gate.support import EXACT, MAXIMAL, PATIENCE, greedy, inserting
from matchcheck_fuzz.judging.trial import run_stream
from matchcheck_fuzz.streams.stream import Stream
from matchcheck_fuzz.targets import Limits, TargetUnusable
from matchcheck_fuzz.targets.python import PythonTarget

STREAM = Stream(4, ((1, 0, 1, 1), (1, 1, 2, 1), (1, 2, 3, 1), (0, 1, 0, 1)))
STATIC = replace(EXACT, static=True)


def failure_of(subject, claim=MAXIMAL, stream=STREAM, timeout=PATIENCE):
    limits = Limits(timeout, max_output=1)
    with closing(PythonTarget(subject, limits, claim)) as target:
        return run_stream(target, claim, stream, None).failure


class InsertOnly:
    def __init__(self):
        self.edges = {}

    def insert(self, u, v):
        self.edges[frozenset((u, v))] = None

    def matching(self):
        return greedy(self.edges)


class Greedy(InsertOnly):
    def delete(self, u, v):
        del self.edges[frozenset((u, v))]


class Sized(Greedy):
    def __init__(self, vertices, mode="plain"):
        assert vertices == 4
        super().__init__()


class WithProperty(Greedy):
    matching = property(Greedy.matching)


@pytest.mark.parametrize(
    "subject", [Greedy, Sized, WithProperty, partial(Sized, mode="fast"), lambda: Greedy()]
)
def test_ways_to_give_a_class(subject):
    assert failure_of(subject) is None
    assert failure_of(subject, EXACT, inserting((1, 2), (0, 1), (2, 3))).kind == "ratio"


@pytest.mark.parametrize(
    ("answer", "kind"),
    [
        ({(2, 1)}, None),
        ([frozenset((1, 2))], None),
        (iter([[2, 3]]), None),
        ({1: 2}, None),
        ({2: 1}, None),
        ({0: None, 1: 2, 2: 1, 3: -1}, None),
        ([-1, 2, 1, None], None),
        (set(), "ratio"),
        ({1: 2, 2: None}, "invalid"),
        ({1: 2, 2: 3, 3: 2}, "invalid"),
        ([(1, 2), (2, 1)], "invalid"),
        ([(0, 1)], "invalid"),
        (None, "protocol"),
        ("12", "protocol"),
        ([("1", "2")], "protocol"),
        ([(1.0, 2.0)], "protocol"),
        (networkx.Graph([(1, 2)]), "protocol"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_shapes_of_an_answer(answer, kind):
    failure = failure_of(lambda graph: answer, STATIC)
    assert (failure and failure.kind) == kind


def test_a_function_gets_a_graph_of_its_own_with_weights_and_sides():
    def solve(graph):
        assert dict(graph.nodes(data="bipartite")) == {0: 0, 1: 1, 2: 0, 3: 1}
        answer = networkx.max_weight_matching(graph)
        graph.clear()
        return answer

    stream = inserting((0, 1, 2**70), (2, 3, 1), (2, 1, 2**70 + 2))
    assert failure_of(solve, replace(EXACT, bipartite=True), stream) is None


def test_what_a_target_prints_is_its_log_and_never_an_answer():
    def solve(graph):
        print("= 0 1")
        os.write(1, b"~ 0 1\n")
        raise KeyError("the cause")

    failure = failure_of(solve)
    assert (failure.kind, failure.message) == ("crash", "the target raised KeyError: 'the cause'")
    assert failure.log[:2] == ("= 0 1", "~ 0 1")
    assert any(__file__ in line for line in failure.log)
    assert not any("matchcheck_fuzz" in line for line in failure.log)


def recurse(graph):
    return recurse(graph)


def flood(graph):
    while True:
        print("y" * 1000)


@pytest.mark.parametrize(
    ("subject", "kind", "words"),
    [
        (lambda graph: sys.exit(0), "crash", "SystemExit"),
        (lambda graph: os._exit(7), "crash", "status 7"),
        (lambda graph: ctypes.string_at(0), "crash", "SIGSEGV"),
        (lambda graph: os.read(0, 1)[0], "crash", "IndexError"),
        (recurse, "crash", "RecursionError"),
        (lambda graph: bytearray(2**60), "memory", "MemoryError"),
        (flood, "flood", "1 MiB"),
    ],
)
def test_a_python_target_cannot_take_us_down(subject, kind, words):
    failure = failure_of(subject)
    assert failure.kind == kind
    assert words in failure.message


def test_a_python_target_that_hangs_is_stopped():
    assert failure_of(lambda graph: time.sleep(3600), timeout=0.1).kind == "hang"


@pytest.mark.parametrize(
    ("subject", "stream", "words"),
    [
        (InsertOnly, STREAM, "claim --insert-only"),
        (Greedy, inserting((0, 1, 5)), r"must take \(u, v, weight\)"),
        (object, STREAM, "no method insert"),
        (lambda graph, eps: [], STREAM, "must take one argument"),
        ("no_such_module:f", STREAM, "No module named"),
        ("missing.py:f", STREAM, "there is no file"),
        ("math:nothing", STREAM, "nothing named nothing"),
        ("math:pi", STREAM, "a float, not a class"),
        ("broken.py:f", STREAM, "raised SyntaxError"),
        ("script:f", STREAM, "if __name__"),
    ],
)
def test_a_target_that_cannot_be_tested_is_refused_with_the_cause(subject, stream, words):
    Path("broken.py").write_text("def f(:\n")
    Path("script.py").write_text("raise SystemExit(4)\n")
    with pytest.raises(TargetUnusable, match=words):
        failure_of(subject, stream=stream)
