"""Pajek: `*Vertices N` and their labels, then edges, lists of neighbours or a matrix."""

import re
from collections.abc import Iterator

from matchcheck.reading import numbers
from matchcheck.reading.numbers import BadValue
from matchcheck.reading.options import ReadOptions
from matchcheck.reading.source import Source
from matchcheck.reading.static import Edge, StaticReader, check_count
from matchcheck.reading.text import Text, quoted

_LABELLED = re.compile(r'\S+\s+(?:"((?:[^"\\]|\\.)*)"|(\S+))')
_DRAWING = re.compile(r"(?i)(?!nan?$|inf)[a-z]+[12]?")  # such as the c of "c Red"
_NOT_EDGES = ("*network", "*partition", "*vector", "*permutation", "*cluster")


def read(text: Text, options: ReadOptions) -> Source:
    return _Reader(text, options).read()


class _Reader(StaticReader):
    kind = "Pajek"

    def edges(self) -> Iterator[Edge]:
        section, self._vertices, self._rows, in_matrix = "", -1, 0, 0
        for number, line in self.text.lines():
            self.line, row = number, line.split()
            if not row or row[0].startswith("%"):
                continue
            if row[0].startswith("*"):
                self._end(section, in_matrix)
                section, in_matrix = self._section(section, row), 0
            elif section == "*vertices":
                if labelled := _LABELLED.match(line.strip()):
                    label = labelled[2] or labelled[1].replace('\\"', '"')
                    self.labels[self.vertex(row[0], self._vertices)] = label
            elif section in ("*edges", "*arcs") and len(row) > 1:
                has_weight = len(row) > 2 and not _DRAWING.fullmatch(row[2])
                self.weighted |= has_weight
                yield self._edge(row[0], row[1], row[2] if has_weight else "1")
            elif section in ("*edgeslist", "*arcslist"):
                yield from (self._edge(row[0], other, "1") for other in row[1:])
            elif section == "*matrix":
                self.weighted, in_matrix = True, in_matrix + 1
                check_count(len(row), self._vertices - self._rows, "cells in a row")
                for column, cell in enumerate(row, self._rows + 1):
                    if numbers.program_weight(cell, self.options.decimal):
                        yield self._edge(str(in_matrix), str(column), cell)
            elif section not in _NOT_EDGES:
                raise BadValue(f"expected '*Vertices N' or an edge, not {quoted(line)}")
        self.line = None
        self._end(section, in_matrix)

    def _section(self, before: str, row: list[str]) -> str:
        section = row[0].lower()
        if section == "*vertices" and before in _NOT_EDGES[1:]:
            return before  # a value for each vertex
        if section == "*vertices":
            if self._vertices >= 0 or len(row) < 2:
                raise BadValue("expected one network, with one line '*Vertices N'")
            self._vertices, self._rows = (numbers.natural(f, "a count") for f in [*row, "0"][1:3])
            self.two_sided = self.two_sided or self._rows > 0
            self.declared = self._rows or self._vertices, self._vertices - self._rows
        elif section not in _NOT_EDGES and self._vertices < 0:
            raise BadValue(f"expected '*Vertices N' before {quoted(row[0])}")
        return section

    def _end(self, section: str, in_matrix: int) -> None:
        if section == "*matrix":
            check_count(in_matrix, self._rows or self._vertices, "rows")

    def _edge(self, one: str, other: str, weight: str) -> Edge:
        u, v = self.vertex(one, self._vertices), self.vertex(other, self._vertices)
        if self._rows:
            u, v = sorted((u, v))
            if not u <= self._rows < v:
                raise BadValue(f"{u} and {v} are on one side of a two-mode network")
        return u, v, self.weight(weight)
