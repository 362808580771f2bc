"""What stands above the edges: titles, and a header row."""

from collections.abc import Iterator

from matchcheck.reading.numbers import is_number
from matchcheck.reading.options import ReadOptions
from matchcheck.reading.table import evidence, vocabulary
from matchcheck.reading.table.readings import Top
from matchcheck.reading.table.rows import Rows
from matchcheck.reading.table.splitting import HEADER_ROWS, SPACE
from matchcheck.reading.table.times import looks_like_date
from matchcheck.reading.text import quoted

MOST_EXAMINED = 50  # columns


def below_titles(rows: Rows, options: ReadOptions) -> Rows:
    """A header that leaves out the row labels, as R's does, gets an empty name for them."""
    titles = _count_titles(rows)
    for count in range(titles + 1):
        if _lacks_a_corner(rest := rows.below(count), options):
            rest.sample[0] = rest.sample[0][0], ["", *rest.sample[0][1]]
            titles = count
            break
    else:
        rest = rows.below(titles)
    for number, fields in rows.sample[:titles]:
        rows.text.note(number, f"skipped {quoted(' '.join(fields).strip())} as a title")
    return rest


def tops(rows: Rows, options: ReadOptions) -> Iterator[Top]:
    if not rows.sample or options.header is False:
        yield Top(rows)
        return
    first = rows.sample[0][1]
    stated = options.header or "=" in (options.columns or "")
    is_header = stated or _is_header(rows)
    shown = quoted(rows.splitter.delimiter.join(first))
    if is_header is None and rows.splitter.delimiter == SPACE and not _sounds_like_names(rows):
        note = f"read {shown} as an edge; if not, use --header"
        yield Top(rows, _commented_header(rows), picks={"header": False}, notes=(note,))
        return
    if is_header is not False:
        yield Top(rows.below(1), first, picks={"header": True})
    if not is_header:
        what = "" if is_header is False else f", with {shown} among them"
        yield Top(rows, _commented_header(rows), picks={"header": False}, what=what)


def is_default(header: list[str]) -> bool:
    """The names that pandas and R give to columns that have none."""
    names = header[1:] if header[:1] == [""] else header
    return len(names) > 1 and any(
        names == [f"{stem}{start + index}" for index in range(len(names))]
        for stem, start in (("", 0), ("V", 1), ("X", 1))
    )


def _is_known(first: list[str]) -> bool:
    return vocabulary.names_both_ends(first) or is_default(first)


def _sounds_like_names(rows: Rows) -> bool:
    """Among spaces a header is rare, so more must speak for one than that it never recurs."""
    first, below = rows.sample[0][1], {field for _, row in rows.sample[1:] for field in row}
    are_letters = max(map(len, first)) == 1 < min(map(len, below), default=0)
    numbered = [any(map(str.isdigit, field)) for field in (*first, *below)]
    only_below = not any(numbered[: len(first)]) and all(numbered[len(first) :])
    return _is_known(first) or are_letters or only_below or any(map(vocabulary.is_heading, first))


def _lacks_a_corner(rows: Rows, options: ReadOptions) -> bool:
    if len(rows) < 2 or False in (options.header, options.row_labels):
        return False
    (number, first), below = rows.sample[0], rows.below(1)
    is_short = (
        not rows.splitter.named_weights
        and max(len(fields) for _, fields in below.sample) == len(first) + 1 > 2
    )
    if not (is_short and first[0]) or (any(map(_is_value, first)) and not is_default(first)):
        return False
    labels = below.sampled(0)
    if options.row_labels or len(set(labels)) < len(labels) or "=" not in (options.columns or "="):
        return bool(options.row_labels)
    line = dict(rows.text.head).get(number, "")
    quoted_by_r = line.count('"') >= 2 * len(first)
    # Otherwise the header may as well lack the name of the last column.
    says_so = line.startswith(" ") or is_default(first) or not evidence.holds_numbers(below, 1)
    return quoted_by_r or (says_so and evidence.counts_rows(below, 0))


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
        if width < 2 or all(map(_is_value, filled)) or width in (len(filled), len(fields)):
            break
        words = len(filled) > width and not any(map(_is_value, filled[2:3]))
        spaced = rows.splitter.delimiter == SPACE
        if not (
            len(filled) == 1 or (spaced and (words or (numbered and not is_number(filled[0]))))
        ):
            break
        count += 1
    return count


def _is_header(rows: Rows) -> bool | None:
    """None if the first row may name the columns or be an edge."""
    first, below = rows.sample[0][1], rows.below(1)
    if not first[0] and len(first) > 2:
        return True  # pandas leaves its index column unnamed
    if is_default(first) and is_number(first[0]):
        return _is_numbered_by_pandas(first, below)
    if any(map(is_number, first)) and (partly := _is_partly_numbered(first, below)) is not False:
        return partly
    if any(map(_is_value, first)) or any(f.lower() in vocabulary.OPERATION_WORDS for f in first):
        return False
    for index, field in enumerate(first[:MOST_EXAMINED]):
        values = below.sampled(index)
        if field and values and all(map(_is_value, values)):
            return True  # words above values
    names = set(first)
    recurs = any(names.intersection(row) and row != first for _, row in below)
    if not _is_known(first):
        return False if recurs or len(rows) == 1 else None
    return True if not recurs or "op" in map(vocabulary.role_of, first) else None


def _is_partly_numbered(first: list[str], below: Rows) -> bool | None:
    """pandas calls a column 0 if it has no name, also beside others that have one."""
    words = [index for index, field in enumerate(first[:MOST_EXAMINED]) if not _is_value(field)]
    numbers = [field for field in first if _is_value(field)]
    if not words or numbers != list(map(str, range(len(numbers)))):
        return False
    if all((values := below.sampled(index)) and all(map(_is_value, values)) for index in words):
        return True if any(len(first[index]) > 2 for index in words) else None
    return None if any(vocabulary.is_heading(first[index]) for index in words) else False


def _is_numbered_by_pandas(first: list[str], below: Rows) -> bool | None:
    """The row 0,1 is mostly an edge, unless the rows below look different."""
    columns = [below.sampled(index) for index in range(min(len(first), MOST_EXAMINED))]
    if any(column and not any(map(is_number, column)) for column in columns[:2]):
        return True
    # pandas writes each value of a column of floats with its point.
    pointed = any(column and not any(map(str.isdigit, column)) for column in columns)
    return None if pointed and below.splitter.delimiter != SPACE else False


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
