"""A first line of counts, as contest judges and the OR-Library write it."""

from collections import deque
from collections.abc import Iterator
from functools import partial

from matchcheck.reading.numbers import is_natural, is_small_natural
from matchcheck.reading.options import ReadOptions
from matchcheck.reading.table.readings import Top
from matchcheck.reading.table.rows import Rows
from matchcheck.reading.text import quoted


def first_counts(rows: Rows) -> list[int]:
    first = rows.sample[0][1] if rows.sample else []
    fits = len(first) <= 3 and all(map(is_small_natural, first))
    return list(map(int, first)) if fits else []


def tops(rows: Rows, options: ReadOptions) -> Iterator[Top]:
    """The ways in which the first row fits the others: N, N M, N M and more, or L R M."""
    if options.counts is None and (options.header, options.columns) != (None, None):
        return
    if options.counts is False or not (counts := first_counts(rows)):
        if options.counts:
            raise rows.text.error(None, "--counts needs a first line of up to three whole numbers")
        return
    below, found = rows.below(1), 0
    if len(counts) > 1 and len(below) == counts[-1] + 1 > 1 and _ends_in_zeros(below):
        below = below.without_last()
    what = f", below the counts {quoted(' '.join(map(str, counts)))}"
    if may_be_an_edge(rows) and not options.counts:
        what += " (which --skip-lines would drop)"
    if len(counts) == 1 and below.sample and _within(below, counts[0], counts[0]):
        found += 1
        yield Top(below, None, (counts[0],) * 2, {"counts": True}, what)
    elif len(counts) == 1 and counts[0] == len(below) > 0:
        found += 1
        yield Top(below, None, (), {"counts": True}, what)
    sizes = [(False, counts[0], counts[0], counts[1])] if len(counts) > 1 else []
    sizes += [(True, *counts)] if len(counts) == 3 else []  # type: ignore[list-item]
    for two_sided, left, right, edges in sizes:
        # With --two-sided, the N of "N M" holds for each side.
        wanted = options.two_sided in (None, two_sided) or len(counts) == 2
        # A lone row of three is an edge with its weight.
        fits = (
            edges == len(below)
            and (left + right > 2 or not may_be_an_edge(rows))
            and (edges or len(counts) == 2 or options.counts)
        )
        # The right side may be numbered on from the left.
        within = partial(_within, below, left)
        numbered = wanted and fits and (within(right) or (two_sided and within(right, left)))
        if numbered or (wanted and fits and _are_named(below, left + right * two_sided)):
            found += 1
            yield Top(below, None, (left, right), {"counts": True, "two_sided": two_sided}, what)
    if options.counts and not found:
        raise rows.text.error(rows.sample[0][0], "these counts do not fit the rows below them")


def may_be_an_edge(rows: Rows) -> bool:
    width = len(rows.sample[0][1])
    return width > 1 and (len(rows) == 1 or width == rows.below(1).usual_width())


def may_be_metis(rows: Rows) -> bool:
    """Whether "N M" stands above N lists of neighbours, some of which may be blank."""
    counts, below = first_counts(rows), len(rows) - 1
    if len(counts) < 2 or below < 2 or not counts[0] / 2 <= below <= counts[0]:
        return False
    weighted = len(counts) == 3 and counts[2] % 10 == 1
    if sum(len(fields) for _, fields in rows.below(1)) != counts[1] * (4 if weighted else 2):
        return False
    neighbours = {field for _, row in rows.below(1) for field in row[:: 1 + weighted]}
    return len(neighbours) == below and all(
        is_small_natural(f) and 0 < int(f) <= counts[0] for f in neighbours
    )


def _ends_in_zeros(rows: Rows) -> bool:
    """As a judge marks the end of its input."""
    return set(deque(rows, maxlen=1)[0][1]) == {"0"}


def _are_named(rows: Rows, vertices: int) -> bool:
    """Whether the first two columns have no number, and at most so many names."""
    names = {field for _, row in rows for field in row[:2]}
    return 0 < len(names) <= vertices and not any(map(is_natural, names))


def _within(rows: Rows, left: int, right: int, offset: int = 0) -> bool:
    """Whether the first two columns number so many vertices, from 0 or from 1."""
    has_zero = has_last = False
    for _, row in rows:
        if not 1 < len(row) <= 4 or not all(map(is_small_natural, row[:2])):
            return False
        u, v = int(row[0]), int(row[1]) - offset
        has_zero, has_last = has_zero or 0 in (u, v), has_last or u == left or v == right
        if u > left or not 0 <= v <= right or (has_zero and has_last):
            return False
    return True
