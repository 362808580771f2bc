"""Rows to updates: a static graph, a stream with operations, or a sliding window."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from matchcheck.reading import numbers
from matchcheck.reading.collector import Collector
from matchcheck.reading.numbering import Names
from matchcheck.reading.numbers import BadValue
from matchcheck.reading.options import ReadOptions
from matchcheck.reading.source import Source
from matchcheck.reading.table.layout import find_layout
from matchcheck.reading.table.rows import Rows
from matchcheck.reading.table.splitting import SPACE
from matchcheck.reading.table.timeline import Event, in_time_order, slide_window, window_length
from matchcheck.reading.table.times import Clock
from matchcheck.reading.table.vocabulary import OPERATIONS
from matchcheck.reading.text import Text, quoted
from matchcheck_fuzz.stream import INSERT, Update, Weight


def read(text: Text, options: ReadOptions, stated_rows: int | None = None) -> Source:
    window = None if options.window is None else window_length(options.window)
    reader = _Reader(text, options)
    if stated_rows not in (None, len(reader.rows)):
        text.note(
            None, f"the header announces {stated_rows:,} rows; there are {len(reader.rows):,}"
        )
    layout = reader.layout
    collector = Collector()
    collector.weighted = layout.weight is not None
    if window is not None:
        if layout.op is not None:
            raise text.error(None, "--window makes its own deletions, but this file has operations")
        if layout.time is None and window[1]:
            raise text.error(None, "--window has a unit, but no column holds times; see --columns")
        if layout.time is None:
            text.note(None, f"no column holds times, so the window is the last {window[0]} rows")
        slide_window(reader.ordered_events(), window[0], collector)
    elif layout.op is not None:
        for _, (operation, u, v, weight) in reader.ordered_events():
            if operation == INSERT:
                collector.insert(u, v, weight)
            else:
                collector.delete(u, v)
    else:
        collector.insert_graph(update[1:] for _, update in reader.events(None))
    _note_lookalikes(reader.names, text)
    return Source(text, collector, reader.names.numbering())


class _Reader:
    def __init__(self, text: Text, options: ReadOptions) -> None:
        self._text = text
        self._options = options
        self.rows = Rows(text, options)
        self.layout = find_layout(self.rows, options)
        self.names = Names(options.two_sided)
        self._decimal = self._decimal_mark(self.layout.weight)
        if options.comments is None:
            self._refuse_rowlike_comment()

    def _decimal_mark(self, index: int | None) -> str | None:
        """One value that is clear settles the column. 1.234 is doubtful only among semicolons."""
        if self._options.decimal is not None or index is None:
            return self._options.decimal
        if shown := numbers.shown_decimal_mark(self.rows.column(index)):
            return shown
        if self.rows.splitter.delimiter == ";" or any("," in f for f in self.rows.column(index)):
            return None
        return "."

    def _refuse_rowlike_comment(self) -> None:
        """Hashtags and chat channels have names that start with the comment marker."""
        rows, layout = self.rows, self.layout
        comment = rows.splitter.rowlike_comments.get(layout.width)
        if comment is None or layout.op == 0 or all(map(numbers.is_number, rows.sampled(0))):
            return
        number, line = comment
        opening = rows.splitter.last_opening_comment
        if layout.header is not None and opening is not None and number <= opening[0]:
            return
        if rows.splitter.delimiter != SPACE or layout.width == 2 or line[-1].isdigit():
            raise self._text.error(
                number,
                f"{quoted(line)} may be a comment or an edge; "
                f"say which with --comments '{line[0]}' or --comments ''",
            )

    def ordered_events(self) -> Iterator[Event]:
        index = self.layout.time
        if index is None:
            return self.events(None)
        first = next(self.rows.column(index), "0")
        decimal = self._decimal_mark(index) if numbers.is_number(first) else None
        return in_time_order(self.events(Clock(first, self._options.time_format, decimal)))

    def events(self, clock: Clock | None) -> Iterator[Event]:
        """Without a clock, the time of a row is its position."""
        layout = self.layout
        # Joined files repeat their header. Where it could also be an edge, it is one.
        header = layout.header if self._options.header is None or layout.width > 2 else None
        position = 0
        for line, fields in self.rows:
            if fields == header:
                continue
            try:
                update = self._update(fields)
                timed = clock is not None and layout.time is not None
                time = clock.time(fields[layout.time]) if timed else position  # type: ignore[union-attr, index]
            except BadValue as problem:
                raise self._text.error(line, str(problem)) from None
            position += 1
            yield time, update

    def _update(self, fields: list[str]) -> Update:
        layout = self.layout
        if len(fields) > layout.width:
            hint = "see --columns, --delimiter and --format"
            if self.rows.splitter.delimiter == ",":
                hint = "a name or number with a comma in it needs quotes"
            raise BadValue(f"expected {layout.width} columns, but found {len(fields)}; {hint}")
        fields += [""] * (layout.width - len(fields))
        u, v = fields[layout.u], fields[layout.v]
        if not (u and v):
            raise BadValue(
                f"an edge needs two vertices, but this row is {quoted(' '.join(fields))}"
            )
        operation = INSERT if layout.op is None else OPERATIONS.get(fields[layout.op].lower())
        if operation is None:
            word = quoted(fields[layout.op or 0])
            raise BadValue(
                f"the operation {word} is none of insert, add, +, 1, delete, remove, -, 0"
            )
        weight: Weight = 1
        if operation == INSERT and layout.weight is not None:
            if not fields[layout.weight]:
                raise BadValue("this edge has no weight; to ignore all weights, use --unweighted")
            weight = numbers.weight(fields[layout.weight], self._decimal)
        return operation, *self.names.ends(u, v), weight


def _note_lookalikes(names: Iterable[str], text: Text) -> None:
    """Names are compared exactly. Say so where that may come as a surprise."""
    seen: dict[str, str] = {}
    for name in names:
        folded = name.lower() if name.isascii() else unicodedata.normalize("NFKC", name).casefold()
        if not folded.isalpha():
            folded = re.sub(r"^0+(?=[0-9])|(?<=[0-9])[.,]0+$", "", " ".join(folded.split()))
        if (other := seen.setdefault(folded, name)) != name:
            text.note(None, f"{quoted(other)} and {quoted(name)} are read as different vertices")
            return
