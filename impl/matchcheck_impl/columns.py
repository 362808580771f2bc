"""Columns of numbers from the caller: arrays are read in place where their type allows."""

from array import array
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

TWO_SIDED_HINT = (
    "if rows and columns are different vertices, pass scipy.sparse.bmat([[None, A], [A.T, None]])"
)
_EDGE_FORMS = "rows (u, v) or (u, v, weight), or a tuple of columns (us, vs) or (us, vs, weights)"


class EdgeColumns(NamedTuple):
    us: Any
    vs: Any
    weights: Any  # or None


def format_of(column: Any) -> str:
    """The struct code of a flat array of 8-byte items, and else the empty string."""
    try:
        with memoryview(column) as view:
            return view.format if view.itemsize == 8 and view.ndim == 1 else ""
    except (TypeError, ValueError):
        return ""


def as_integers(column: Any) -> Any:
    return column if format_of(column) in ("q", "l") else array("q", iter(column))


def matrix_columns(matrix: Any, weighted: bool) -> EdgeColumns:
    """The stored entries of a scipy sparse matrix, which is left as it is."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix is square, not {matrix.shape}; {TWO_SIDED_HINT}")
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    entries = rows.tocoo()
    return _plain(entries.row, entries.col, entries.data if weighted else None)


def edge_columns(edges: Any, weight: Any) -> EdgeColumns:
    """`weight` is a column of weights, None to ignore those in `edges`, or else means nothing.

    >>> edge_columns([("a", "b", 2), ("b", "c")], "weight")
    EdgeColumns(us=['a', 'b'], vs=['b', 'c'], weights=[2, 1])
    """
    columns = _columns_of(edges)
    if len(columns) not in (2, 3):
        raise ValueError(f"edges are {_EDGE_FORMS}, but these have {len(columns)} columns")
    weights = columns[2] if len(columns) == 3 and weight is not None else None
    if _is_column(weight):
        if weights is not None:
            raise ValueError("the edges have weights, and so has the argument `weight`")
        weights = weight
    lengths = [len(column) for column in (*columns[:2], weights) if column is not None]
    if len(set(lengths)) > 1:
        raise ValueError(f"the columns of the edges differ in length: {lengths}")
    return _plain(columns[0], columns[1], weights)


def _is_column(value: Any) -> bool:
    return hasattr(value, "__len__") and not isinstance(value, str | bytes | tuple | Mapping)


def _columns_of(edges: Any) -> list[Any]:
    if isinstance(edges, tuple) and edges and all(map(_is_column, edges)):
        return list(edges)
    if getattr(edges, "ndim", None) == 2:
        if hasattr(edges, "iloc"):
            return [edges.iloc[:, place] for place in range(edges.shape[1])]
        return list(edges.__array__().T)
    if isinstance(edges, str | bytes | Mapping) or not isinstance(edges, Iterable):
        raise TypeError(
            f"expected a networkx.Graph, a scipy sparse matrix or edges, not {type(edges).__name__}"
        )
    rows = list(edges)
    for row in rows:
        if not (isinstance(row, tuple) or _is_column(row)) or len(row) not in (2, 3):
            raise ValueError(f"edges are {_EDGE_FORMS}, but one is {row!r:.60}")
    columns = [[row[0] for row in rows], [row[1] for row in rows]]
    if any(len(row) == 3 for row in rows):
        columns.append([row[2] if len(row) == 3 else 1 for row in rows])
    return columns


def _plain(us: Any, vs: Any, weights: Any) -> EdgeColumns:
    return EdgeColumns(_ends(us), _ends(vs), None if weights is None else _weights(weights))


def _as_array(column: Any) -> Any:
    """A numpy array, or None for a column that does not come from numpy."""
    if not hasattr(column, "__array__"):
        return None
    values = column.__array__()
    if values.ndim != 1:
        raise ValueError(f"a column of edges has one dimension, not the shape {values.shape}")
    return values


def _ends(column: Any) -> Any:
    values = _as_array(column)
    if values is None:
        return column if format_of(column) in ("q", "l") else list(column)
    if values.dtype.kind == "f":
        # An array with fractional weights holds its vertices as floats too.
        if not (abs(values) <= 2**53).all() or (values % 1).any():
            raise ValueError("a vertex in an array of floats must be a whole number")
    elif values.dtype.kind != "i" and (values.dtype.kind != "u" or values.itemsize == 8):
        return values.tolist()
    return values.astype("int64", copy=False)


def _weights(column: Any) -> Any:
    values = _as_array(column)
    if values is None:
        return column if format_of(column) == "d" else list(column)
    if values.dtype.kind in "bf" and values.itemsize <= 8:
        return values.astype("float64", copy=False)
    if values.dtype.kind in "iu" and ((values >= 0) & (values <= 2**53)).all():
        return values.astype("float64")
    return values.tolist()
