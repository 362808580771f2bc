"""Edge lists, CSV, TSV and SNAP: a row for each edge or update.

`splitting` makes rows of lines, `layout` learns what each column holds, `times` and `timeline`
deal with time, and `updates` puts them together.
"""

from matchcheck.reading.table.updates import read

__all__ = ["read"]
