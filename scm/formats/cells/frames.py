"""A pandas DataFrame as a sheet. Its headings are row 1, as they would be in a spreadsheet."""

import itertools
from collections.abc import Iterator
from numbers import Real
from typing import Any

from scm import limits
from scm.errors import InputError
from scm.formats.cells.number_format import NumberFormat
from scm.formats.cells.sheet import Line, Sheet, Stored, Value


def sheet_of(frame: Any, name: str) -> Sheet:
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"A model is read from a path or a DataFrame, and not from a {type(frame).__name__}.")
    if frame.size > limits.SHEET_CELLS:
        raise InputError(f"The DataFrame has {frame.size:,} cells; the limit is {limits.SHEET_CELLS:,}.")
    table = frame.reset_index(allow_duplicates=True) if any(frame.index.names) else frame

    def lines() -> Iterator[Line]:
        rows = itertools.chain([map(str, table.columns)], table.itertuples(index=False, name=None))
        for number, row in enumerate(rows, 1):
            if values := {column: _value(entry) for column, entry in enumerate(row, 1) if pd.isna(entry) is not True}:
                yield Line(number, values)

    return Sheet(name, lines)


def _value(entry: object) -> Value:
    if isinstance(entry, Real) and not isinstance(entry, bool):
        # A column of whole numbers turns into floats once it has a gap, and 7.0 must still be the id 7.
        return Stored(str(entry).removesuffix(".0"), NumberFormat())
    return ", ".join(map(str, entry)) if isinstance(entry, list | tuple) else str(entry)
