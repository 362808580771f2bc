"""Matrix Market. A square matrix is an adjacency matrix; any other joins rows to columns."""

from collections.abc import Iterator

from matchcheck.reading import numbers
from matchcheck.reading.numbers import BadValue
from matchcheck.reading.options import ReadOptions
from matchcheck.reading.source import Source
from matchcheck.reading.static import Edge, StaticReader, check_count, check_room
from matchcheck.reading.text import Text, quoted

VALUE_FIELDS = {
    "pattern": 0,
    "integer": 1,
    "unsigned-integer": 1,
    "real": 1,
    "double": 1,
    "complex": 2,
}
SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


def read(text: Text, options: ReadOptions) -> Source:
    return _Reader(text, options).read()


class _Reader(StaticReader):
    kind = "Matrix Market"

    def edges(self) -> Iterator[Edge]:
        dense, values, symmetry = self._banner()
        rows = filter(None, self.rows("%"))
        size = [numbers.natural(field, "a size") for field in next(rows, [])]
        if len(size) != (2 if dense else 3):
            raise BadValue("expected the size line 'ROWS COLUMNS" + ("'" if dense else " ENTRIES'"))
        if size[0] != size[1] and symmetry != "general":
            raise BadValue(f"a {symmetry} matrix must be square")
        self.weighted, self.declared = values > 0, (size[0], size[1])
        may_be_costs = self.options.expects_costs and symmetry == "general" and size[0] == size[1]
        if may_be_costs and self.options.two_sided is None:
            raise BadValue(
                "a square matrix can be read in 2 ways; add the option for the right one:\n"
                "  rows against columns: --two-sided\n  one graph's edges: --no-two-sided"
            )
        self.two_sided |= size[0] != size[1]
        self.kind += ", rows against columns" if self.two_sided else ", of one graph's edges"
        entries = (
            self._dense(rows, size, values, symmetry) if dense else self._sparse(rows, size, values)
        )
        skew = symmetry == "skew-symmetric" and not self.options.unweighted
        for i, j, weight in entries:
            if not self.two_sided:
                yield i, j, abs(weight) if skew else weight  # the heavier of the two
                continue
            yield i, j, weight
            if symmetry != "general" and i != j:
                yield j, i, -weight if skew else weight

    def _banner(self) -> tuple[bool, int, str]:
        for number, line in self.text.head[:100]:
            if "matrixmarket" in line.lower() and line.lstrip().startswith("%"):
                self.line = number
                match line.lower().split()[1:]:
                    case ["matrix", "coordinate" | "array" as layout, field, symmetry] if (
                        field in VALUE_FIELDS
                        and symmetry in SYMMETRIES
                        and (layout, field) != ("array", "pattern")
                    ):
                        if field == "complex" and not self.options.unweighted:
                            raise BadValue("complex values are no weights; use --unweighted")
                        return layout == "array", VALUE_FIELDS[field], symmetry
                break
        raise BadValue("expected a banner such as '%%MatrixMarket matrix coordinate real general'")

    def _sparse(self, rows: Iterator[list[str]], size: list[int], values: int) -> Iterator[Edge]:
        found = 0
        for row in rows:
            _check_width(row, 2 + values)
            found += 1
            check_room(found, size[2], size[2], "entries")
            i, j = self.vertex(row[0], size[0]), self.vertex(row[1], size[1])
            yield i, j, self.weight(row[2]) if values else 1
        check_count(found, size[2], "entries")

    def _dense(
        self, rows: Iterator[list[str]], size: list[int], values: int, symmetry: str
    ) -> Iterator[Edge]:
        """Column by column, and only the lower triangle of a symmetric matrix. Zero is no edge."""
        height, width = size
        below = symmetry == "skew-symmetric"
        announced = (
            height * width if symmetry == "general" else height * (height + 1 - 2 * below) // 2
        )
        i, j, found = 1 + below, 1, 0
        for row in rows:
            _check_width(row, values)
            found += 1
            check_room(found, announced, announced, "entries")
            if any(numbers.program_weight(field, self.options.decimal) for field in row):
                yield i, j, self.weight(row[0])
            i += 1
            if i > height:
                j += 1
                i = 1 if symmetry == "general" else j + below
        check_count(found, announced, "entries")


def _check_width(row: list[str], width: int) -> None:
    if len(row) != width:
        raise BadValue(f"the banner calls for {width} numbers a line, not {quoted(' '.join(row))}")
