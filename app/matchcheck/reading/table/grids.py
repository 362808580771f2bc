"""Whether a table is a matrix, and which of its rows and columns are labels."""

import re
from collections.abc import Iterator
from dataclasses import replace
from enum import IntEnum

from matchcheck.reading.numbers import is_natural, is_number, whole_number
from matchcheck.reading.options import ReadOptions
from matchcheck.reading.table import counts, evidence, heading, vocabulary
from matchcheck.reading.table.readings import Grid, Layout, Reading
from matchcheck.reading.table.rows import Rows
from matchcheck.reading.table.splitting import SPACE

NO_PAIR = re.compile(r"(?i)|[-+−]?(inf|infinity|∞)|nan?|#?n/a|-|x")
TOTALS = re.compile(r"(?i)all|.*\b(totals?|sums?|summe|gesamt)")
_SERIES = re.compile(r"(?i)(?!(c|col|column|field|f|v|x|var)?[ _]?#).*#")
_MONEY = re.compile(r"[$€£¥] ?-?[0-9.,]+|-?[0-9.,]+ ?[$€£¥%]")
_ENDS = {"source", "target", "from", "to", "src", "dst", "node1"}
WIDE = 7  # no edge list without names has so many columns of numbers
SAMPLED_CELLS = 20_000


class Standing(IntEnum):
    """Of a matrix among the readings of a table."""

    NONE = 0
    RIVAL = 1
    ALONE = 2


def stated_grids(rows: Rows, options: ReadOptions) -> list[Reading]:
    """Under `--format matrix`. A number is a cell, unless an option or an empty corner says no."""
    if not rows.sample:
        raise rows.text.error(None, "the matrix has no rows")
    reading = _counted(rows) or _by_text(rows, options)
    if _first_row_numbers_the_columns(reading) and options.header is None:
        note = "the first row is read as costs; if it numbers the columns, use --header"
        reading = replace(reading, notes=(note,))
    readings = [reading, *_framed_by_numbers(reading, rows, options)]
    return [_sided(each, options.two_sided is not False) for each in readings]


def with_grids(edge_lists: list[Reading], rows: Rows, options: ReadOptions) -> list[Reading]:
    """The readings that are left once a matrix has been thought of."""
    if not rows.sample:
        return edge_lists
    if (counted := _counted(rows)) and _holds_cells(counted):
        fitting = [r for r in edge_lists if r.picks.get("counts") and r.sure]
        return [*fitting, *_sidings(counted, options)]
    plain = _by_text(rows, options)
    standing = _standing(plain, edge_lists, rows) if _holds_cells(plain) else Standing.NONE
    framed = [*filter(_holds_cells, _framed_by_numbers(plain, rows, options))]
    labellings = [plain, *_numbered_labellings(plain, rows, options), *framed]
    is_small = _grid(plain).columns is None and 1 < len(rows) <= _grid(plain).width
    if options.expects_costs and is_small and _holds_cells(plain):
        standing = max(standing, Standing.RIVAL)
    if standing is Standing.NONE and framed and vocabulary.is_heading(rows.sample[0][1][0]):
        standing, labellings = Standing.RIVAL, framed
    if standing is Standing.NONE:
        return edge_lists
    grids = [sided for reading in labellings for sided in _sidings(reading, options)]
    if any(TOTALS.fullmatch(label) for label in _last_labels(plain)):
        grids = [
            replace(g, what=f"{g.what}, its totals among the costs", sure=False) for g in grids
        ]
    return grids if standing is Standing.ALONE else [*grids, *edge_lists]


def _standing(reading: Reading, edge_lists: list[Reading], whole: Rows) -> Standing:
    grid, rows = _grid(reading), reading.rows
    is_edge_list = _is_edge_list(edge_lists)
    names = [] if heading.is_default(grid.columns or []) else grid.columns or []
    hinted = grid.width < 20 and any(map(vocabulary.is_known, names))
    corner = whole.sample[0][1][0]
    is_framed = bool(names) and grid.has_row_labels and not evidence.holds_numbers(rows, 0)
    is_framed = (
        is_framed
        and len({*rows.sampled(0)}) == len(rows.sample)
        and not evidence.holds_dates(rows, 0)
    )
    if is_framed and (
        _is_series(names, things=True) or not (corner or {*map(str.lower, names)} & _ENDS)
    ):
        return Standing.RIVAL if hinted or grid.width < 2 else Standing.ALONE
    if grid.width < 2 or (hinted and (is_edge_list or vocabulary.names_both_ends(names))):
        return Standing.NONE
    labels = rows.sampled(0) if grid.has_row_labels else []
    if len(set(labels)) < len(labels) or any(r.picks.get("counts") and r.sure for r in edge_lists):
        return Standing.NONE
    if all(map(is_number, labels)):
        found = _standing_of_numbers(reading, edge_lists)
    elif grid.columns is None and (grid.width < 3 or is_edge_list):
        return Standing.NONE
    elif not corner:
        return Standing.ALONE
    elif vocabulary.is_known(corner) or evidence.holds_dates(rows, 0):
        return Standing.NONE if is_edge_list else Standing.RIVAL
    else:
        shaped = _is_series(names) or grid.width >= WIDE or len(rows) == grid.width > 2
        found = Standing.ALONE if shaped else Standing.RIVAL
    return min(found, Standing.RIVAL) if hinted else found


def _standing_of_numbers(reading: Reading, edge_lists: list[Reading]) -> Standing:
    """Where the rows have numbers for labels, or none."""
    grid, rows = _grid(reading), reading.rows
    first, width = int(grid.has_row_labels), grid.width
    is_edge_list = _is_edge_list(edge_lists)
    is_unnamed = grid.columns is None or heading.is_default(grid.columns)
    has_index = evidence.counts_rows(rows, 0)
    skipping = [other for other in edge_lists if _skips_first(other) and (other.sure or has_index)]
    starts_later = is_unnamed and not first and bool(skipping)
    if not all(evidence.sampled_ids(rows, first + end) for end in (0, 1)):
        ends = [value for end in (0, 1) for value in rows.sampled(first + end)]
        if len(ends) < 2 * len(rows.sample) or not all(map(is_number, ends)):
            if first or width > 3:
                return Standing.ALONE
            # In a long or spaced list of two or three columns, a gap is a damaged row.
            is_list = len(rows) > 2 * width or rows.splitter.delimiter == SPACE
            return Standing.NONE if is_list else Standing.RIVAL
        if starts_later:
            return Standing.NONE
        return Standing.RIVAL if is_edge_list and not first else Standing.ALONE
    columns = grid.columns or []
    if width == 2 and ((first and columns == ["1", "2"]) or _is_series(columns, things=True)):
        return Standing.RIVAL
    if width == 3 and (
        _is_symmetric(reading) or (columns and (first or is_unnamed or not is_edge_list))
    ):
        return Standing.RIVAL
    if width <= 3 or (is_edge_list and not first and not starts_later):
        return Standing.NONE
    if starts_later and not has_index:
        return Standing.NONE
    has_rival = starts_later or any(other.layout is None for other in edge_lists)
    shaped = len(rows) == width or _is_series(grid.columns or [])
    is_alone = width >= WIDE or (shaped and not has_rival)
    return Standing.ALONE if is_alone else Standing.RIVAL


def _is_edge_list(readings: list[Reading]) -> bool:
    """Whether one of them fits its rows, and is more than any two columns of a strange header."""
    sound = [
        layout
        for reading in readings
        if reading.sure and isinstance(layout := reading.layout, Layout)
        if all(len(fields) <= layout.width for _, fields in reading.rows.sample)
    ]
    return len({(layout.u, layout.v) for layout in sound}) in (1, 2)


def _skips_first(reading: Reading) -> bool:
    return isinstance(reading.layout, Layout) and reading.layout.u > 0


def _by_text(rows: Rows, options: ReadOptions) -> Reading:
    """With the labels that cannot be cells, or that pandas and R put round an empty corner."""
    first, below = rows.sample[0][1], rows.below(1)
    framed = (
        not first[0]
        and len(rows) > 1
        and (
            not all(map(_is_cell, first))
            or not all(map(_is_cell, below.sampled(0)))
            or (_counts_up(first[1:]) and evidence.counts_rows(below, 0))
        )
    )
    # A word above a column of numbers, in a row of numbers, is a corner too.
    cornered = not _is_cell(first[0]) and all(map(is_number, [*first[1:], *below.sampled(0)]))
    framed = framed or (cornered and len(rows) > 1)
    header = options.header
    if header is None:
        header = framed or (
            not any(map(is_number, first[1:] or first))
            and not all(map(_is_cell, first[1:] or first))
        )
    body = below if header else rows
    labelled = options.row_labels
    if labelled is None:
        texts = [value for value in body.sampled(0) if not _is_cell(value)]
        labelled = (header and (cornered or not first[0])) or 2 * len(texts) > len(body.sample)
    return _reading(rows, header, labelled)


def _numbered_labellings(plain: Reading, rows: Rows, options: ReadOptions) -> Iterator[Reading]:
    """Labels that are numbers, as pandas writes them without its header or without its index."""
    grid = _grid(plain)
    header, labelled = grid.columns is not None, grid.has_row_labels
    if options.header is None and _first_row_numbers_the_columns(plain):
        yield _reading(rows, True, labelled)
    may_be_labels = options.row_labels is None and not labelled and len(plain.rows) > 1
    if may_be_labels and evidence.counts_rows(plain.rows, 0):
        yield _reading(rows, header, True)


def _framed_by_numbers(plain: Reading, rows: Rows, options: ReadOptions) -> Iterator[Reading]:
    """Rising numbers beside a corner that is none may label the columns."""
    corner, *first = rows.sample[0][1]
    if _grid(plain).columns is not None or False in (options.header, options.row_labels):
        return
    labels = rows.below(1).sampled(0)
    if not is_number(corner) and _rise(first) and (_rise(labels) if _is_cell(corner) else labels):
        yield _reading(rows, True, True)


def _rise(fields: list[str]) -> bool:
    numbers = [int(field) for field in fields if is_natural(field) and len(field) < 19]
    return len(fields) == len(numbers) > 1 and numbers == sorted(set(numbers))


def _first_row_numbers_the_columns(reading: Reading) -> bool:
    first = reading.rows.sample[0][1] if len(reading.rows) > 1 else []
    return _grid(reading).columns is None and first[:1] == ["0"] and _counts_up(first)


def _counted(rows: Rows) -> Reading | None:
    """Below a line N, or R C."""
    given, below = counts.first_counts(rows), rows.below(1)
    if len(given) not in (1, 2) or not 0 < len(below) == given[0] or given[-1] <= len(given):
        return None
    if any(len(fields) != given[-1] for _, fields in below.sample):
        return None
    reading = _reading(below, False, False)
    return replace(reading, what=f"{reading.what} below its size", picks={"format": "matrix"})


def _reading(rows: Rows, header: bool, labelled: bool) -> Reading:
    body, first = rows.below(header), rows.sample[0][1]
    width = max((len(fields) for _, fields in body.sample), default=0) - labelled
    columns = None
    if header:
        columns = first[(labelled and len(first) != width) or (labelled and not first[0]) :]
        width = len(columns)
    what = f"a {len(body):,} × {width:,} matrix"
    if header or labelled:
        what += " with labels" + (
            "" if header == labelled else " above" if header else " at the left"
        )
    picks = {"format": "matrix", "header": header, "row_labels": labelled}
    return Reading(what, picks, body, Grid(columns, labelled, width))  # type: ignore[arg-type]


def _sidings(reading: Reading, options: ReadOptions) -> list[Reading]:
    """A square matrix with nothing on its diagonal, or the same labels twice, may be a graph's."""
    grid, rows = _grid(reading), reading.rows
    if options.two_sided is not None or len(rows) != grid.width:
        return [_sided(reading, options.two_sided is not False)]
    labels = rows.sampled(0) if grid.has_row_labels else []
    same = grid.columns is not None and labels == grid.columns[: len(labels)] and bool(labels)
    if (same and not _counts_up(labels)) or _has_empty_diagonal(reading):
        return [_sided(reading, True), _sided(reading, False)]
    return [_sided(reading, True)]


def _sided(reading: Reading, two_sided: bool) -> Reading:
    what = f"{reading.what}, " + ("rows against columns" if two_sided else "of one graph's edges")
    grid = replace(_grid(reading), two_sided=two_sided)
    return replace(reading, what=what, picks={**reading.picks, "two_sided": two_sided}, layout=grid)


def _grid(reading: Reading) -> Grid:
    assert isinstance(reading.layout, Grid)
    return reading.layout


def _cells(reading: Reading) -> list[list[str]]:
    grid = _grid(reading)
    sample = reading.rows.sample[: 3 + SAMPLED_CELLS // max(1, grid.width)]
    return [
        (fields[grid.has_row_labels :] + [""] * grid.width)[: grid.width] for _, fields in sample
    ]


def _is_cell(field: str) -> bool:
    return is_number(field) or bool(NO_PAIR.fullmatch(field))


def _holds_cells(reading: Reading) -> bool:
    """Nearly all, so that a damaged cell is an error and not a change of meaning."""
    rows = _cells(reading)
    strays = [
        sum(not (_is_cell(cell) or _MONEY.fullmatch(cell)) for cell in column)
        for column in zip(*rows, strict=True)
    ]
    few = sum(strays) <= max(1, len(rows) * len(strays) // 10) and 2 * max([0, *strays]) < len(rows)
    return few and any(not NO_PAIR.fullmatch(cell) for row in rows for cell in row)


def _has_empty_diagonal(reading: Reading) -> bool:
    diagonal = (row[index] for index, row in enumerate(_cells(reading)) if index < len(row))
    return all(NO_PAIR.fullmatch(cell) or whole_number(cell) == "0" for cell in diagonal)


def _is_symmetric(reading: Reading) -> bool:
    cells = _cells(reading)
    return cells == list(map(list, zip(*cells, strict=True))) and _has_empty_diagonal(reading)


def _last_labels(reading: Reading) -> list[str]:
    grid = _grid(reading)
    return [*(grid.columns or [])[-1:], *reading.rows.sampled(0)[-1:] * grid.has_row_labels]


def _counts_up(fields: list[str]) -> bool:
    return any(fields == [str(n) for n in range(start, start + len(fields))] for start in (0, 1))


def _is_series(names: list[str], things: bool = False) -> bool:
    """Such as T1, T2, T3 or "job A", "job B". With `things`, not such as person1, person2."""
    stems = {re.sub(r"[0-9]+$|(?<![a-zA-Z])[A-Z]$", "#", name) for name in names}
    if len(stems) != 1 or not _SERIES.fullmatch(stem := stems.pop()):
        return False
    word = vocabulary.normalised(stem)
    return not things or word in ("t", "j", "m", "w") or word in vocabulary.THINGS
