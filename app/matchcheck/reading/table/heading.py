"""What stands above the data: titles, a header row, a line of counts."""

from itertools import islice

from matchcheck.reading.numbers import is_natural, is_number
from matchcheck.reading.options import ReadOptions
from matchcheck.reading.table import vocabulary
from matchcheck.reading.table.rows import Rows
from matchcheck.reading.table.splitting import HEADER_ROWS, SPACE
from matchcheck.reading.table.times import looks_like_date
from matchcheck.reading.text import quoted


def take_header(rows: Rows, options: ReadOptions) -> list[str] | None:
    """Drop what is not data from the top of the rows, and return the names of the columns."""
    for _ in range(_count_titles(rows)):
        number, fields = rows.drop_first()
        rows.text.note(number, f"skipped {quoted(' '.join(fields).strip())} as a title")
    if not rows.sample or options.header is False:
        return None
    if options.header or "=" in (options.columns or "") or _first_row_is_header(rows, options):
        return rows.drop_first()[1]
    return _commented_header(rows)


def _is_value(field: str) -> bool:
    return is_number(field) or looks_like_date(field)


def _count_titles(rows: Rows) -> int:
    if len(rows.sample) < 2:
        return 0
    top = [fields for _, fields in rows.sample[:HEADER_ROWS]]
    width = rows.usual_width()
    header = next((i for i, fields in enumerate(top) if vocabulary.names_both_ends(fields)), None)
    # The words "from" and "to" also occur in sentences, and u and v among vertices.
    is_sentence = rows.splitter.delimiter == SPACE and len(top[header or 0]) > width + 1
    if header is not None and not is_sentence:
        return header if all(len(row) != len(top[header]) for row in top[:header]) else 0
    numbered = all(is_number(fields[0]) for _, fields in rows.sample[len(top) - 1 :])
    count = 0
    for fields in top[:-1]:
        filled = [field for field in fields if field]
        if width < 2 or all(map(_is_value, filled)) or len(filled) == width:
            break
        words = len(filled) > width and not any(map(_is_value, filled[2:3]))
        spaced = rows.splitter.delimiter == SPACE
        if not (
            len(filled) == 1 or (spaced and (words or (numbered and not is_number(filled[0]))))
        ):
            break
        count += 1
    return count


def _first_row_is_header(rows: Rows, options: ReadOptions) -> bool:
    number, first = rows.sample[0]
    if any(map(_is_value, first)) or any(f.lower() in vocabulary.OPERATION_WORDS for f in first):
        return False
    if not first[0] and len(first) > 2:
        return True  # pandas leaves its index column unnamed
    for index, field in enumerate(first):
        below = rows.sampled(index, 1)
        if field and below and all(map(_is_value, below)):
            return True  # words above values
    names = set(first)
    recurs = any(names.intersection(row) and row != first for _, row in islice(rows, 1, None))
    known = vocabulary.names_both_ends(first)
    if known and (not recurs or "op" in map(vocabulary.role_of, first)):
        return True
    if not known and (recurs or len(rows) == 1):
        return False
    if not known and rows.splitter.delimiter == SPACE:
        rows.text.note(number, f"read {quoted(' '.join(first))} as an edge; if not, use --header")
        return False
    raise rows.text.error(
        number,
        f"{quoted(rows.splitter.delimiter.join(first))} may name the columns or be an edge; "
        "say which with --header or --no-header",
    )


def _commented_header(rows: Rows) -> list[str] | None:
    """Such as SNAP's "# FromNodeId  ToNodeId"."""
    if rows.splitter.last_opening_comment is None:
        return None
    _, fields = rows.splitter.last_opening_comment
    for names in (fields, " ".join(fields).replace(",", " ").split()):
        if len(names) == max(len(row) for _, row in rows.sample) and vocabulary.names_both_ends(
            names
        ):
            return names
    return None


def refuse_line_of_counts(rows: Rows) -> None:
    """A first line "N M" above M edges, or above N lists of neighbours, looks like an edge."""
    number, first = rows.sample[0]
    if not 2 <= len(first) <= 3 or not all(is_natural(f) and len(f) < 19 for f in first):
        return
    vertices, edges = int(first[0]), int(first[1])

    def within(fields: list[str]) -> bool:
        return all(is_natural(f) and len(f) < 19 and int(f) <= vertices for f in fields)

    below = len(rows) - 1
    if below > 1 and edges == below and all(within(row[:2]) for _, row in islice(rows, 1, None)):
        advice = "--skip-lines to drop it (or --format metis)"
    elif below > 1 and sum(len(row) for _, row in islice(rows, 1, None)) in (2 * edges, 4 * edges):
        if not vertices / 2 <= below <= vertices:
            return
        advice = "--format metis"
    else:
        return
    raise rows.text.error(
        number,
        f"{quoted(' '.join(first))} may count the vertices and edges, or be an edge; "
        f"use {advice}, or --no-header to keep it",
    )
