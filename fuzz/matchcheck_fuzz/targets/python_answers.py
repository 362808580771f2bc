"""The shapes in which Python code returns a matching, brought to pairs."""

import numbers
import operator
import reprlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from matchcheck_fuzz.streams.stream import Pair
from matchcheck_fuzz.targets.base import Misbehaviour
from matchcheck_fuzz.targets.protocol import NO_MATE

_NO_PAIRS = "neither pairs of vertices nor a mapping to mates"
_NO_CELLS = "none of a tuple (rows, columns), (row, column) pairs and a column for each row"


def pairs_of(matching: Any) -> list[Pair]:
    """From pairs, a mapping from vertex to mate, or a list of mates.

    A mapping may hold each pair from one end or from both. None and -1 mean unmatched.

    >>> pairs_of({(0, 1)}), pairs_of({0: 1, 1: 0, 2: None}), pairs_of([-1, 2, 1])
    ([(0, 1)], [(0, 1)], [(1, 2)])
    """
    if type(matching) is set:  # as networkx answers; the tests below cost as much as a tiny solve
        return _from_pairs(matching)
    if isinstance(matching, Mapping):
        return _from_mates(matching)
    if isinstance(matching, str | bytes) or not isinstance(matching, Iterable):
        raise _unreadable(matching)
    items = list(matching)
    is_array = isinstance(matching, Sequence) or hasattr(matching, "__array__")
    if is_array and items and not isinstance(items[0], Iterable):
        return _from_mates(dict(enumerate(items)))
    return _from_pairs(items)


def cells_of(answer: Any, two_sided: bool) -> list[Pair]:
    """From a tuple (rows, columns), (row, column) pairs, or a column for each row.

    >>> cells_of(([0, 1], [1, 0]), True), cells_of([(1, 0)], True), cells_of([-1, 0], True)
    ([(0, 3), (2, 1)], [(2, 1)], [(2, 1)])
    """
    if isinstance(answer, str | bytes) or not isinstance(answer, Iterable):
        raise _unreadable(answer, _NO_CELLS)
    is_two = isinstance(answer, tuple) and len(answer) == 2
    try:
        if is_two and all(isinstance(part, Iterable) for part in answer):
            items = list(zip(*map(_listed, answer), strict=True))
        elif isinstance(answer, Mapping):
            items = _assigned(answer.items())
        elif (items := _listed(answer)) and not isinstance(items[0], Iterable):
            items = _assigned(enumerate(items))
        cells = [(operator.index(row), operator.index(column)) for row, column in items]
    except (TypeError, ValueError):
        raise _unreadable(answer, _NO_CELLS) from None
    if two_sided:
        return [(2 * row, 2 * column + 1) for row, column in cells]
    listed = set(cells)
    return [(u, v) for u, v in cells if u <= v or (v, u) not in listed]


def without_total(answer: Any) -> tuple[Any, Any]:
    """A tuple may begin or end with the matching's weight. Returns the rest, and that or None.

    >>> without_total(([0], [1], 2.5)), without_total((7, {(0, 1)})), without_total((1, 0))
    ((([0], [1]), 2.5), ({(0, 1)}, 7), ((1, 0), None))
    """
    if not isinstance(answer, tuple) or len(answer) not in (2, 3):
        return answer, None
    for total, rest in ((answer[-1], answer[:-1]), (answer[0], answer[1:])):
        if _is_scalar(total) and all(isinstance(p, Iterable) and not _is_scalar(p) for p in rest):
            if len(rest) == 2 and total is answer[0]:
                return _columns_of_lapjv(*map(_listed, rest)), total
            return rest[0] if len(rest) == 1 else rest, total
    return answer, None


def total_line(total: Any) -> str:
    try:
        return f"! weight {total if isinstance(total, numbers.Integral) else float(total)}\n"
    except (TypeError, ValueError):
        raise Misbehaviour("protocol", f"the weight {reprlib.repr(total)} is no number") from None


def _is_scalar(value: Any) -> bool:
    return isinstance(value, numbers.Number) or getattr(value, "ndim", None) == 0


def _columns_of_lapjv(x: list[Any], y: list[Any]) -> Any:
    """The column of each row and the row of each column; or else sorted rows, and their columns."""
    there, back = (_assigned(enumerate(part)) for part in (x, y))
    if sorted(there) == sorted((row, column) for column, row in back):
        return x
    if len(x) == len(y) == len(there) and x == sorted(x):
        return x, y
    message = "the column of each row and the row of each column disagree"
    raise Misbehaviour("invalid", message, cause=message)


def _listed(items: Any) -> list[Any]:
    return list(items.tolist() if hasattr(items, "tolist") else items)


def _assigned(items: Iterable[tuple[Any, Any]]) -> list[Any]:
    return [(row, column) for row, column in items if column is not None and column != NO_MATE]


def _from_pairs(items: Iterable[Any]) -> list[Pair]:
    try:
        return [(operator.index(u), operator.index(v)) for u, v in items]
    except (TypeError, ValueError):
        raise _unreadable(items) from None


def _from_mates(given: Mapping[Any, Any]) -> list[Pair]:
    index = operator.index
    try:
        mates = {index(u): NO_MATE if v is None else index(v) for u, v in given.items()}
    except TypeError:
        raise _unreadable(given) from None
    pairs = []
    for u, v in mates.items():
        if v == NO_MATE:
            continue
        back = mates.get(v)
        if back == NO_MATE:
            message = "a vertex has a mate that is itself unmatched"
            raise Misbehaviour("invalid", message, cause=message)
        if u <= v or back != u:
            pairs.append((u, v))
    return pairs


def _unreadable(matching: Any, what: str = _NO_PAIRS) -> Misbehaviour:
    return Misbehaviour("protocol", f"the answer {reprlib.repr(matching)} is {what}")
