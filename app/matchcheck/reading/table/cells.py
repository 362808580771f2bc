"""What the cells of a supposed matrix hold."""

import re

from matchcheck.reading.numbers import is_number, whole_number
from matchcheck.reading.table.readings import Grid, Reading

NO_PAIR = re.compile(r"(?i)|[-+−]?(inf|infinity|∞)|nan?|#?n/a|-|x")
_MONEY = re.compile(r"[$€£¥] ?-?[0-9.,]+|-?[0-9.,]+ ?[$€£¥%]")
SAMPLED_CELLS = 20_000


def grid_of(reading: Reading) -> Grid:
    assert isinstance(reading.layout, Grid)
    return reading.layout


def _cells(reading: Reading) -> list[list[str]]:
    grid = grid_of(reading)
    sample = reading.rows.sample[: 3 + SAMPLED_CELLS // max(1, grid.width)]
    return [
        (fields[grid.has_row_labels :] + [""] * grid.width)[: grid.width] for _, fields in sample
    ]


def is_cell(field: str) -> bool:
    return is_number(field) or bool(NO_PAIR.fullmatch(field))


def holds_cells(reading: Reading) -> bool:
    """Nearly all, so that a damaged cell is an error and not a change of meaning."""
    rows = _cells(reading)
    strays = [
        sum(not (is_cell(cell) or _MONEY.fullmatch(cell)) for cell in column)
        for column in zip(*rows, strict=True)
    ]
    few = sum(strays) <= max(1, len(rows) * len(strays) // 10) and 2 * max([0, *strays]) < len(rows)
    return few and any(not NO_PAIR.fullmatch(cell) for row in rows for cell in row)


def has_empty_diagonal(reading: Reading) -> bool:
    diagonal = (row[index] for index, row in enumerate(_cells(reading)) if index < len(row))
    return all(NO_PAIR.fullmatch(cell) or whole_number(cell) == "0" for cell in diagonal)


def is_symmetric(reading: Reading) -> bool:
    cells = _cells(reading)
    return cells == list(map(list, zip(*cells, strict=True))) and has_empty_diagonal(reading)
