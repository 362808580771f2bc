"""Opens an input and picks its reader, by what the file says of itself and then by its name."""

import importlib
import os
import re
import sys
from collections.abc import Callable

from matchcheck.errors import UsageError
from matchcheck.reading import seq
from matchcheck.reading.options import ReadOptions
from matchcheck.reading.source import Source
from matchcheck.reading.text import Text

# Readers are imported on demand, which keeps start-up quick.
READERS = {"seq": "seq", "metis": "metis", "dimacs": "dimacs", "mtx": "matrix_market"}
READERS |= {"konect": "konect"} | dict.fromkeys(("edges", "csv", "tsv", "snap"), "table")
SUFFIXES = {
    ".seq": "seq",
    ".graph": "metis",
    ".metis": "metis",
    ".dimacs": "dimacs",
    ".col": "dimacs",
    ".clq": "dimacs",
    ".gr": "dimacs",
    ".mtx": "mtx",
    ".konect": "konect",
}
SIGNATURES = {
    "mtx": r"(?i)%%?MatrixMarket\s",
    "konect": r"%\s*(sym|asym|bip)\s+\w+$",
    "dimacs": r"p\s+[a-z]+\s+[0-9]+\s+[0-9]+$",
}
FOREIGN = {
    ("version https://git-lfs",): "a Git LFS pointer, and `git lfs pull` fetches the file",
    ("<?xml", "<graphml", "<gexf", "<!DOCTYPE", "<html"): "XML or HTML, which cannot be read",
    ('{"', "[{", "[["): "JSON, which cannot be read",
}
TABLE_OPTIONS = ("delimiter", "comments", "header", "columns", "time_format", "window")
# The options that a reader has no use for. Ignoring one would mislead.
REFUSED_OPTIONS = {
    "seq": (*TABLE_OPTIONS, "two_sided"),
    "metis": (*TABLE_OPTIONS, "two_sided"),
    "dimacs": TABLE_OPTIONS,
    "mtx": TABLE_OPTIONS,
}


def read_source(path: str | os.PathLike[str], options: ReadOptions) -> Source:
    """Read the whole input, so that an error comes before any work. "-" is standard input."""
    path = os.fspath(path)
    if path == "-":
        if sys.stdin is None:
            raise UsageError("standard input is closed")
        return _read(Text(sys.stdin.buffer, "standard input", options), options)
    with open(path, "rb") as file:
        return _read(Text(file, path, options), options)


def _read(text: Text, options: ReadOptions) -> Source:
    if not any(line.strip() for _, line in text.head) and len(text.head) < 1000:
        raise text.error(None, "the input is empty")
    format = options.format or _detected(text, options)
    for name in REFUSED_OPTIONS.get(format, ()):
        if getattr(options, name) != getattr(ReadOptions, name):
            option = "--" + name.replace("_", "-")
            raise text.error(None, f"{option} is for edge lists, and this is read as {format}")
    module = importlib.import_module(f"matchcheck.reading.{READERS[format]}")
    reader: Callable[[Text, ReadOptions], Source] = module.read
    return reader(text, options)


def _detected(text: Text, options: ReadOptions) -> str:
    name = re.sub(r"(\.txt)?(\.gz|\.bz2|\.xz)?$", "", text.label.lower(), count=1)
    named = SUFFIXES.get(os.path.splitext(name)[1])
    if named == "seq":
        return named
    lines = [stripped for _, line in text.head[:2000] if (stripped := line.strip())]
    opening = [line for line in lines if not re.match(r"c(\s|$)", line)][:5]
    for format, signature in SIGNATURES.items():
        if any(re.match(signature, line) for line in opening):
            return format
    if options.columns is None and _is_stream(text, lines):
        return "seq"
    for opening_words, what in FOREIGN.items():
        if lines and lines[0].startswith(opening_words):
            raise text.error(None, f"this is {what}; if it is an edge list, use --format edges")
    return named or "edges"


def _is_stream(text: Text, lines: list[str]) -> bool:
    """A `# N` line, and after it mostly updates: a damaged one must not change the format."""
    start = next((i for i, line in enumerate(lines[:50]) if seq.HEADER.fullmatch(line)), None)
    if start is None or any(line[0].isdigit() for line in lines[:start]):
        return False
    rows = [row for line in lines[start:] if (row := seq.fields_of(line)) not in ([], ["?"])]
    others = [row for row in rows if row[0] not in ("0", "1") or len(row) < 3]
    if 2 * len(others) > len(rows):
        return False
    if rows and rows[0][0] == "0":  # a small sorted edge list has mostly edges of 0 and 1
        raise text.error(
            None,
            "this may be a stream that begins with a deletion, or an edge list; "
            "say which with --format seq or --format edges",
        )
    return True
