"""The rows of a table, kept on disk, because what a column holds can show only in its last row."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from matchcheck.reading.options import ReadOptions
from matchcheck.reading.spool import Spool, pages
from matchcheck.reading.table.splitting import Row, Splitter
from matchcheck.reading.text import Text

PAGE_ROWS = 2048


class Rows:
    def __init__(self, text: Text, options: ReadOptions) -> None:
        self.text = text
        self.splitter = Splitter(text, options)
        self._pages: Spool[list[Row]] = Spool()
        self._length = self._dropped = 0
        for page in pages(self.splitter.rows(), PAGE_ROWS):
            self._pages.append(page)
            self._length += len(page)
        self.sample = self._pages[0] if self._length else []

    def __len__(self) -> int:
        return self._length - self._dropped

    def __iter__(self) -> Iterator[Row]:
        return islice(chain.from_iterable(self._pages), self._dropped, None)

    def drop_first(self) -> Row:
        self._dropped += 1
        return self.sample.pop(0)

    def column(self, index: int) -> Iterator[str]:
        """The fields of a column that are not empty."""
        return (fields[index] for _, fields in self if index < len(fields) and fields[index])

    def sampled(self, index: int, start: int = 0) -> list[str]:
        rows = self.sample[start:]
        return [fields[index] for _, fields in rows if index < len(fields) and fields[index]]

    def usual_width(self) -> int:
        """The commonest number of fields; of two as common, that of the later rows."""
        widths = Counter(len(fields) for _, fields in reversed(self.sample))
        return widths.most_common(1)[0][0]
