"""The roles that the values make plausible, where no header names the columns."""

from itertools import pairwise
from math import gcd

from matchcheck.reading.options import ReadOptions
from matchcheck.reading.table import evidence
from matchcheck.reading.table.readings import Roles
from matchcheck.reading.table.rows import Rows
from matchcheck.reading.table.splitting import SPACE
from matchcheck.reading.table.times import RISING_ROWS, is_unix_time, looks_like_times

MOST_EXAMINED = 8  # columns
MANY_ROWS = 200


def plausible_roles(
    header: list[str] | None, rows: Rows, options: ReadOptions
) -> tuple[list[Roles], int]:
    """And the width of a row. A `header` is one that pandas or R made up."""
    if not rows.sample:
        return [Roles({"u": 0, "v": 1})], 2
    widest = max(len(fields) for _, fields in rows.sample)
    worded = [i for i in range(min(widest, 5)) if evidence.holds_operation_words(rows, i)][:1]
    # Deletions have no weight.
    width = widest if worded or rows.splitter.named_weights else rows.usual_width()
    width = len(header) if header else width
    labelled = options.row_labels or (header is not None and not header[0])
    rest = [index for index in range(bool(labelled), width) if index not in worded]
    dated = [index for index in rest[:MOST_EXAMINED] if evidence.holds_dates(rows, index)]
    if len(rest) < 2:
        return [], width
    if len(rest) - len(dated) < 2:
        return [Roles({"u": rest[0], "v": rest[1]}, sure=False)], width
    rest = [index for index in rest if index not in dated]
    start = Roles({"time": dated[0]} if dated else {})
    found = _in_order(start, rest, rows, options)
    if len(rest) > 2 and rest[0] == 0 and not rows.splitter.named_weights:
        found = _with_other_starts(found, start, rest, rows, options)
    for index in worded:
        found = [r for roles in found for r in evidence.with_operations(roles, rows, index, True)]
    return found, width


def may_be_a_stream(rows: Rows) -> bool:
    first = rows.sample[0][1]
    if len(rows) < 2 or first[0] not in ("1", "+1") or not 2 < rows.usual_width() <= 4:
        return False
    worded = any(evidence.holds_operation_words(rows, index) for index in range(4))
    return not worded and all(value in ("0", "1", "+1", "-1") for value in rows.column(0))


def _in_order(start: Roles, rest: list[int], rows: Rows, options: ReadOptions) -> list[Roles]:
    """Two vertices, then a weight, then a time."""
    u, v, *extra = rest
    roles = start.plus(u=u, v=v)
    if rows.splitter.named_weights and len(extra) == 1:
        return [roles.plus(weight=extra[0])]
    if len(extra) == 2 and "time" not in roles.columns and looks_like_times(rows.column(extra[1])):
        roles = roles.plus(time=extra.pop())
    if not extra:
        return [roles]
    index, timed = extra[0], "time" in roles.columns
    if not evidence.holds_numbers(rows, index):
        return [roles.doubted()]
    if len(extra) > 1:
        return [roles.plus(weight=index).doubted()]
    like_times, windowed = looks_like_times(rows.column(index)), options.window is not None
    note = f"column {index + 1} has no name and is read as {{}}; see --columns"
    if windowed and like_times and not timed:
        return [roles.plus(note.format("times"), time=index)]
    if options.unweighted and (timed or not windowed):
        return [roles]
    weighted = roles.plus(note.format("weights"), weight=index)
    if like_times or (windowed and not timed):
        return [roles if timed else roles.plus(time=index), weighted]
    return [weighted]


def _with_other_starts(
    plain: list[Roles], start: Roles, rest: list[int], rows: Rows, options: ReadOptions
) -> list[Roles]:
    """The first column may count the rows, or hold the times of a contact list."""
    first, second, third = (evidence.sampled_ids(rows, index) for index in rest[:3])
    numeric = [evidence.holds_numbers(rows, index) for index in rest[:3]]
    is_pair = second is not None and third is not None and all(map(int.__ne__, second, third))
    if not (is_pair or not numeric[2] or (len(rest) > 3 and not numeric[1])) or not numeric[0]:
        return plain
    only = not any(roles.sure for roles in plain)
    if first and evidence.counts_rows(rows, 0) and options.row_labels is None:
        if only or (second and third and _is_index(first, second, third, rows)):
            return [*(() if only else plain), *_in_order(start, rest[1:], rows, options)]
        return plain
    if "time" in start.columns:
        return plain
    stamps = [all(map(is_unix_time, rows.sampled(index))) for index in rest[:2]]
    timed = _in_order(start.plus(time=0), rest[1:], rows, options)
    if stamps == [True, False]:
        return timed if only or (second and third and _overlap(second, third)) else plain + timed
    if only or (is_pair and first is None):  # names follow, or the first column has fractions
        return plain + [roles.doubted() for roles in timed]
    is_clock = first and second and third and _is_clock(first, second, third)
    return plain + timed if is_clock else plain


def _overlap(one: list[int], other: list[int]) -> bool:
    """As the two ends of a graph's edges do."""
    return 2 * len({*one} & {*other}) >= min(len({*one}), len({*other}))


def _is_index(first: list[int], second: list[int], third: list[int], rows: Rows) -> bool:
    """A plain list has such a first column too if it is a path, or by chance if it is short."""
    if all(v == u + 1 for u, v in zip(first[:-1], second, strict=False)) and second[-1] in (
        first[0],
        first[-1] + 1,
    ):
        return False
    like_pandas = first[0] == 0 and rows.splitter.delimiter != SPACE and len(first) > 2
    has_loop = len(first) > 1 and any(map(int.__eq__, first, second))
    is_apart = {*first}.isdisjoint(second) and _overlap(second, third)
    return like_pandas or has_loop or is_apart or len(first) >= RISING_ROWS


def _is_clock(first: list[int], second: list[int], third: list[int]) -> bool:
    """It rises in even steps, or lies far beyond the numbers of the vertices."""
    steps = [later - earlier for earlier, later in pairwise(first)]
    if len(first) < 3 or min(steps) < 0 or not any(steps):
        return False
    apart = 2 * len({*first} & {*second}) <= len({*first})
    # Among many rows, a weight would equal its vertex somewhere.
    factor = 10 if len(first) < MANY_ROWS else 2
    beyond = first[-1] > factor * max(*second, *third) and not {*second}.isdisjoint(third)
    return apart and (gcd(*steps) >= 10 or beyond)
