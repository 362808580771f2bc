"""Whether the two columns of vertices name different things, so that worker 1 is not task 1."""

import re
from collections.abc import Mapping

from matchcheck.reading.options import ReadOptions
from matchcheck.reading.table import evidence, vocabulary
from matchcheck.reading.table.readings import Top

ONE, BOTH = (False,), (True, False)


def plausible(top: Top, columns: Mapping[str, int], options: ReadOptions) -> tuple[bool, ...]:
    if options.two_sided is not None:
        return (options.two_sided,)
    if "two_sided" in top.picks:
        return (bool(top.picks["two_sided"]),)
    rows, ends = top.rows, (columns["u"], columns["v"])
    if top.counts:  # a lone count, as in the OR-Library's assignment problems
        speaks = "weight" in columns or _has_loop(top, ends)
    elif top.header is not None and len(top.header) > max(ends):
        speaks = _header_speaks(top, [vocabulary.normalised(top.header[end]) for end in ends], ends)
    else:
        speaks = False
    # Where the columns share no name, both readings give the same graph.
    return (
        BOTH if speaks and not set(rows.column(ends[0])).isdisjoint(rows.column(ends[1])) else ONE
    )


def _header_speaks(top: Top, names: list[str], ends: tuple[int, int]) -> bool:
    stems = [re.sub(r"(id|no|nr|number|name|index|idx)$", "", name) or name for name in names]
    if vocabulary.coordinate_roles(names):
        return True
    if vocabulary.are_of_one_kind(*stems):
        return False
    if any(stem.removesuffix("s") in vocabulary.THINGS for stem in stems):
        return True
    left, right = (evidence.sampled_ids(top.rows, end) for end in ends)
    if not (left and right):
        return False
    each_numbered = min(left) == min(right) <= 1 and all(
        len(set(ids)) == max(ids) - min(ids) + 1 for ids in (left, right)
    )
    return each_numbered or _has_loop(top, ends)


def _has_loop(top: Top, ends: tuple[int, int]) -> bool:
    u, v = ends
    return any(len(row) > max(ends) and row[u] == row[v] for _, row in top.rows.sample)
