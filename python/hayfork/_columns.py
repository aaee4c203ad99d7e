"""What counts as a column of rows, and as a missing row."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any


def rows_of(column: Any) -> Iterable[object]:
    """Iterating over a str, a table or a mapping would give something other than its rows."""
    if isinstance(column, (str, bytes, bytearray, memoryview)):
        raise TypeError("this is one text, not a column; put it in a list, or leave out _each")
    if isinstance(column, Mapping):
        raise TypeError("a mapping is no column; give its keys() or its values()")
    if hasattr(type(column), "columns") or getattr(column, "ndim", 1) != 1:
        raise TypeError(f"this {type(column).__name__} is no column; give one of its columns")
    # NumPy, pandas and Arrow make a list much faster than they give rows one by one.
    to_list = getattr(column, "to_pylist", None) or getattr(column, "tolist", None)
    rows: Iterable[object] = to_list() if to_list else column
    return rows


def is_missing(row: Any) -> bool:
    """For a row that is no string."""
    pandas = sys.modules.get("pandas")
    if pandas and (row is pandas.NA or row is pandas.NaT):
        return True
    differs = row != row
    return getattr(differs, "ndim", 0) == 0 and bool(differs)
