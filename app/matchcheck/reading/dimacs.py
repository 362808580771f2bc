"""DIMACS: a line `p KIND N M`, then `e U V [W]` or `a U V W` for each edge, or PACE's `U V`."""

from collections.abc import Iterator

from matchcheck.reading import numbers
from matchcheck.reading.numbers import BadValue
from matchcheck.reading.options import ReadOptions
from matchcheck.reading.source import Source
from matchcheck.reading.static import Edge, StaticReader, check_count, check_room
from matchcheck.reading.text import Text, quoted

LONG_EDGES = 100
ABOUT_OTHER_THINGS = {"n", "v", "d", "x"}  # vertices, geometry, parameters


def read(text: Text, options: ReadOptions) -> Source:
    return _Reader(text, options).read()


class _Reader(StaticReader):
    kind = "DIMACS"

    def edges(self) -> Iterator[Edge]:
        rows = (
            row
            for row in self.rows("%")
            if row and row[0][0] not in "cC" and row[0].lower() not in ABOUT_OTHER_THINGS
        )
        vertices, announced = self._header(next(rows, []))
        found = 0
        for found, row in enumerate(rows, 1):
            check_room(found, 2 * announced, announced, "edges")
            fields = row[1:] if row[0].lower() in ("e", "a") else row
            if len(fields) not in (2, 3) or not fields[0].isdigit():
                raise BadValue(f"expected 'e U V' or 'e U V W', not {quoted(' '.join(row))}")
            if found == 1:
                self.weighted = len(fields) == 3
            elif self.weighted != (len(fields) == 3) and not self.options.unweighted:
                raise BadValue("only some edges have a weight; to ignore them, use --unweighted")
            u, v = self.vertex(fields[0], vertices), self.vertex(fields[1], vertices)
            yield u, v, self.weight(fields[2]) if len(fields) == 3 else 1
        # Published instances count each edge once or twice, and list it once or twice. Half of a
        # file looks the same, but a long one is hardly cut just there, and mostly lacks a vertex.
        is_half = found > 0 and 2 * found == announced
        if is_half and self.options.counts is not False:
            ends = {end for u, v, _ in self.listed for end in (u, v)}
            if found < LONG_EDGES or len(ends) < vertices:
                raise BadValue(
                    f"the header announces {announced:,} edges, and half are listed; is it cut "
                    "short? If the header counts each edge twice, use --no-counts"
                )
        if is_half or found == 2 * announced > 0:
            self.text.note(None, f"the header announces {announced:,} edges; {found:,} are listed")
        else:
            check_count(found, announced, "edges")

    def _header(self, row: list[str]) -> tuple[int, int]:
        """The numbers of vertices and edges. PACE's `p ocr` counts two sides."""
        if len(row) != (5 if row[1:2] == ["ocr"] else 4) or row[0].lower() != "p":
            raise BadValue("expected the DIMACS line 'p edge N M'; or use --format")
        vertices = sum(numbers.natural(field, "the number of vertices") for field in row[2:-1])
        self.declared = vertices, vertices
        return vertices, numbers.natural(row[-1], "the number of edges")
