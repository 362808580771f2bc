"""KONECT: `% STRUCTURE WEIGHTS`, then `U V [W [TIME]]` for each edge."""

import re
from dataclasses import replace

from matchcheck.reading import table
from matchcheck.reading.options import ReadOptions
from matchcheck.reading.source import Source
from matchcheck.reading.text import Text

BANNER = re.compile(r"%\s*(sym|asym|bip)\s+(\w+)", re.IGNORECASE)


def read(text: Text, options: ReadOptions) -> Source:
    lines = [line.strip() for _, line in text.head if line.strip()]
    banner = next(filter(None, map(BANNER.fullmatch, lines[:5])), None)
    if banner is None:
        raise text.error(None, "expected a KONECT line such as '% sym unweighted'; or use --format")
    structure, weights = banner[1].lower(), banner[2].lower()
    width = max((len(line.split()) for line in lines if line[0].isdigit()), default=2)
    # In the unweighted kinds the third column only pads, or counts parallel edges.
    third = {"dynamic": "op", "unweighted": "skip", "positive": "skip"}.get(weights, "weight")
    third = "skip" if width < 3 else third
    # Each row may leave out the columns after its vertices.
    columns = options.columns or f"u,v,{third},{'time' if width > 3 else 'skip'}"
    text.kind = "KONECT"
    if weights == "positive" and width > 2 and options.columns is None:
        text.note(None, "column 3 counts parallel edges; as weights, use --columns u,v,weight")
    return table.read(
        text,
        replace(
            options,
            columns=columns,
            header=bool(options.header),
            delimiter=options.delimiter or "space",
            two_sided=bool(options.two_sided) or structure == "bip",
        ),
        stated_rows=_stated_rows(lines),
        directed=structure == "asym",
    )


def _stated_rows(lines: list[str]) -> int | None:
    counts = (re.fullmatch(r"%\s*([0-9]{1,18})\s+[0-9]+\s+[0-9]+", line) for line in lines[:3])
    return next((int(match[1]) for match in counts if match), None)
