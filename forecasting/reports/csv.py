"""Tables as CSV that is safe to open in a spreadsheet."""

import re
from collections.abc import Callable

import pandas as pd

from forecasting.core.messages import Text

# A spreadsheet set to Indonesian splits lines at semicolons, so a cell may start after one too.
_FORMULA_START = re.compile(r"^(?=\s*[=+\-@]|[\t\r])|(?<=[;\t\r\n])(?=\"?[=+\-@])")


def escape_formulas(text: Text, mark: str = "'") -> str:
    """Return `text` with `mark` wherever a spreadsheet would find the start of a formula."""
    return _FORMULA_START.sub(mark, str(text))


def csv_bytes(table: pd.DataFrame) -> bytes:
    """Return a table as a CSV file, with its index unless that is only an unnamed row count.

    It is UTF-8 with a byte-order mark, without which Excel garbles accents.
    """
    safe = with_each_text(table, escape_formulas)
    return safe.to_csv(index=shows_index(table), lineterminator="\r\n").encode("utf-8-sig")


def shows_index(table: pd.DataFrame) -> bool:
    """Return whether a table's index is worth writing: it has a name, or is not row numbers."""
    return any(table.index.names) or not pd.api.types.is_integer_dtype(table.index)


def with_each_text(table: pd.DataFrame, change: Callable[[Text], str]) -> pd.DataFrame:
    """Return a copy with `change` applied to all text in the cells, index and headings.

    Numbers and dates keep their types.
    """

    def cell(value: object) -> object:
        return change(value) if isinstance(value, Text) else value

    def cells(values: pd.Index | pd.Series) -> pd.Index:
        if not _may_hold_text(values.dtype):
            return values
        return pd.Index([cell(value) for value in values], dtype=object, tupleize_cols=False)

    def labels(index: pd.Index) -> pd.Index:
        levels = [cells(index.get_level_values(level)) for level in range(index.nlevels)]
        changed = levels[0] if len(levels) == 1 else pd.MultiIndex.from_arrays(levels)
        return changed.set_names([cell(name) for name in index.names])

    changed = table.copy()
    for position, dtype in enumerate(table.dtypes):
        if _may_hold_text(dtype):
            changed.isetitem(position, cells(table.iloc[:, position]))
    changed.index, changed.columns = labels(table.index), labels(table.columns)
    return changed


def _may_hold_text(dtype: object) -> bool:
    return pd.api.types.is_string_dtype(dtype) or isinstance(dtype, pd.CategoricalDtype)
