"""DIMACS: a line `p KIND N M`, then `e U V [W]` or `a U V W` for each edge."""

from collections.abc import Iterator

from matchcheck.reading import numbers
from matchcheck.reading.numbers import BadValue
from matchcheck.reading.options import ReadOptions
from matchcheck.reading.source import Source
from matchcheck.reading.static import Edge, StaticReader, check_count
from matchcheck.reading.text import Text, quoted

ABOUT_OTHER_THINGS = {"c", "n", "v", "d", "x"}  # comments, vertices, geometry, parameters


def read(text: Text, options: ReadOptions) -> Source:
    return _Reader(text, options).read()


class _Reader(StaticReader):
    def edges(self) -> Iterator[Edge]:
        rows = (row for row in self.rows("%") if row and row[0].lower() not in ABOUT_OTHER_THINGS)
        header = next(rows, [])
        if len(header) != 4 or header[0].lower() != "p":
            raise BadValue("expected the DIMACS line 'p edge N M'; or use --format")
        vertices = numbers.natural(header[2], "the number of vertices")
        self.declared = vertices, vertices
        announced = numbers.natural(header[3], "the number of edges")
        found = 0
        for found, row in enumerate(rows, 1):
            if row[0].lower() not in ("e", "a") or len(row) not in (3, 4):
                raise BadValue(f"expected 'e U V' or 'e U V W', not {quoted(' '.join(row))}")
            if found == 1:
                self.weighted = len(row) == 4
            elif self.weighted != (len(row) == 4) and not self.options.unweighted:
                raise BadValue("only some edges have a weight; to ignore them, use --unweighted")
            u, v = self.vertex(row[1], vertices), self.vertex(row[2], vertices)
            yield u, v, self.weight(row[3]) if len(row) == 4 else 1
        # Published instances count each edge once or twice, and list it once or twice.
        if announced in (2 * found, found / 2) and announced != found:
            self.text.note(None, f"the header announces {announced:,} edges; {found:,} are listed")
        else:
            check_count(found, announced, "edges")
