"""Lets the host drive a Python class or function.

Run it with `module:name`, the sides and the meter.
"""

import importlib
import importlib.util
import inspect
import operator
import os
import random
import sys
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

from matchcheck_fuzz.streams.stream import Pair, Weight
from matchcheck_fuzz.targets.host import Adapter, host, unusable
from matchcheck_fuzz.targets.metering import Call, Meter, metered
from matchcheck_fuzz.targets.protocol import answer_line
from matchcheck_fuzz.targets.python_answers import pairs_of

_seed_takers: dict[int, bool] = {}  # by id, since a callable object need not be hashable


class ClassAdapter:
    def __init__(self, make: Callable[..., Any]) -> None:
        """`make` is a class, or whatever else returns a new matcher."""
        self.call: Call = operator.call
        self._make = make
        self._takes_count = not _accepts(make, 0)
        if self._takes_count and not _accepts(make, 1):
            raise unusable(f"{name_of(make)} must take nothing, or the number of vertices")
        self._inspected: type | None = None
        self._last: tuple[list[Pair], str] = [], "=\n"

    def reset(self, vertices: int, seed: int | None) -> None:
        make = _seeded(self._make, seed)
        self._matcher = make(vertices) if self._takes_count else make()
        if type(self._matcher) is not self._inspected:
            self._name = type(self._matcher).__name__
            for method in ("insert", "matching"):
                self._require(method)
            self._insert_accepts = {n: _accepts(self._matcher.insert, n) for n in (2, 3)}
            self._inspected = type(self._matcher)

    def insert(self, u: int, v: int, weight: Weight | None) -> None:
        if weight is None and self._insert_accepts[2]:
            self._matcher.insert(u, v)
        elif self._insert_accepts[3]:
            self._matcher.insert(u, v, 1 if weight is None else weight)
        else:
            wanted = "(u, v)" if weight is None else "(u, v, weight) in a weighted run"
            raise unusable(f"{self._name}.insert must take {wanted}")

    def delete(self, u: int, v: int) -> None:
        self._require("delete", "; without one, claim --insert-only")
        self._matcher.delete(u, v)

    def answer(self) -> str:
        pairs = pairs_of(self.call(self._matching))
        if pairs != self._last[0]:
            self._last = pairs, answer_line("=", pairs)
        return self._last[1]

    def work(self) -> Any:
        if not hasattr(self._matcher, "work"):
            raise unusable(f"--reports-work needs a counter named work on the class {self._name}")
        work = self._matcher.work
        return work() if callable(work) else work

    def _matching(self) -> Any:
        matching = self._matcher.matching
        return _finished(matching() if callable(matching) else matching)

    def _require(self, method: str, hint: str = "") -> None:
        # The class comes first, so that a property is not run.
        if not (hasattr(type(self._matcher), method) or hasattr(self._matcher, method)):
            raise unusable(f"the class {self._name} has no method {method}{hint}")


class FunctionAdapter:
    def __init__(self, subject: Callable[..., Any], bipartite: bool) -> None:
        import networkx

        if not _accepts(subject, 1):
            raise unusable(f"{name_of(subject)} must take one argument, a networkx graph")
        self.call: Call = operator.call
        self._subject = subject
        self._work: Any = 0
        self._bipartite = bipartite
        self._new_graph: Callable[[], Any] = networkx.Graph

    def reset(self, vertices: int, seed: int | None) -> None:
        self._function = _seeded(self._subject, seed)
        self._vertices, self._work = vertices, 0
        self._edges: dict[Pair, Weight] = {}

    def insert(self, u: int, v: int, weight: Weight | None) -> None:
        self._edges[u, v] = 1 if weight is None else weight

    def delete(self, u: int, v: int) -> None:
        del self._edges[(u, v) if (u, v) in self._edges else (v, u)]

    def answer(self) -> str:
        # A new graph each time, since the function may take it apart.
        graph = self._new_graph()
        if self._bipartite:
            for v in range(self._vertices):
                graph.add_node(v, bipartite=v % 2)
        else:
            graph.add_nodes_from(range(self._vertices))
        graph.add_edges_from([(u, v, {"weight": w}) for (u, v), w in self._edges.items()])
        self._work = 0
        return answer_line("=", pairs_of(self.call(self._solve, graph)))

    def work(self) -> Any:
        """The function leaves the work of one call on the graph that it was given."""
        if self._work is None:
            raise unusable("--reports-work needs the function to set graph.graph['work']")
        return self._work

    def _solve(self, graph: Any) -> Any:
        matching = _finished(self._function(graph))
        self._work = graph.graph.get("work")
        return matching


def _finished(matching: Any) -> Any:
    """A generator does its work only when it is read."""
    return (
        list(matching) if type(matching) is not set and isinstance(matching, Iterator) else matching
    )


def _seeded(subject: Callable[..., Any], seed: int | None) -> Callable[..., Any]:
    """Seed the global generators, and pass the seed on if the code has a parameter for it."""
    if seed is None:
        return subject
    random.seed(seed)
    if numpy_random := _numpy_random():
        numpy_random.seed(seed % 2**32)
    return partial(subject, seed=seed) if _takes_seed(subject) else subject


@cache
def _numpy_random() -> Any:
    """Loaded now, because the target may import it in the middle of a graph."""
    return importlib.util.find_spec("numpy") and importlib.import_module("numpy.random")


def _takes_seed(subject: Callable[..., Any]) -> bool:
    if id(subject) not in _seed_takers:
        try:
            parameter = inspect.signature(subject).parameters.get("seed")
        except (TypeError, ValueError):
            parameter = None
        _seed_takers[id(subject)] = parameter is not None and (
            parameter.kind is not parameter.POSITIONAL_ONLY
        )
    return _seed_takers[id(subject)]


def name_of(subject: Callable[..., Any]) -> str:
    if hasattr(subject, "__qualname__"):
        return f"{subject.__module__}:{subject.__qualname__}"
    return repr(subject)


def load(reference: str) -> Any:
    """The object that `module:name` or `file.py:name` names."""
    place, _, name = reference.rpartition(":")
    if place.endswith(".py"):
        if not os.path.isfile(place):
            raise unusable(f"there is no file {place}")
        sys.path[:0] = [os.path.dirname(os.path.abspath(place)), os.getcwd()]
        module_name = os.path.basename(place).removesuffix(".py")
        specification = importlib.util.spec_from_file_location(module_name, place)
        assert specification is not None
        assert specification.loader is not None
        found: Any = importlib.util.module_from_spec(specification)
        sys.modules.setdefault(module_name, found)
        specification.loader.exec_module(found)
    else:
        sys.path.insert(0, os.getcwd())
        found = importlib.import_module(place)
    for part in name.split("."):
        if not hasattr(found, part):
            raise unusable(f"{place} has nothing named {name}")
        found = getattr(found, part)
    return found


def serve(subject: str | Callable[..., Any], bipartite: bool, meter: Meter) -> None:
    def adapter() -> Adapter:
        plain = _adapt(load(subject) if isinstance(subject, str) else subject, bipartite)
        return metered(plain, meter, solves_anew=isinstance(plain, FunctionAdapter))

    host(adapter)


def _adapt(subject: Any, bipartite: bool) -> ClassAdapter | FunctionAdapter:
    if not callable(subject):
        raise unusable(f"it is a {type(subject).__name__}, not a class or a function")
    is_class = inspect.isclass(subject.func if isinstance(subject, partial) else subject)
    if is_class or (_accepts(subject, 0) and not _accepts(subject, 1)):
        return ClassAdapter(subject)
    return FunctionAdapter(subject, bipartite)


def _accepts(function: Callable[..., Any], count: int) -> bool:
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return True  # compiled code may have no signature
    try:
        signature.bind(*range(count))
    except TypeError:
        return False
    return True


if __name__ == "__main__":
    serve(sys.argv[1], sys.argv[2] == "bipartite", Meter(sys.argv[3]))
