"""Tables as CSV that is safe to open in a spreadsheet."""

import re

import pandas as pd

# A spreadsheet set to Indonesian splits lines at semicolons, so a cell may start after one too.
_FORMULA_START = re.compile(r"^(?=\s*[=+\-@]|[\t\r])|(?<=[;\t\r\n])(?=\"?[=+\-@])")


def inert(value: object) -> object:
    """Text that would be read as a formula gets a leading apostrophe. Numbers are untouched."""
    return _FORMULA_START.sub("'", value) if isinstance(value, str) else value


def csv_bytes(table: pd.DataFrame) -> bytes:
    """`table` for download, with its index unless that is only an unnamed row count.

    It is UTF-8 with a byte-order mark, without which Excel garbles accents.
    """
    safe = table.copy()
    for position, dtype in enumerate(table.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            safe.isetitem(position, table.iloc[:, position].astype(object).map(inert))
    safe.index, safe.columns = _inert_labels(table.index), _inert_labels(table.columns)
    return safe.to_csv(index=shows_index(table), lineterminator="\r\n").encode("utf-8-sig")


def shows_index(table: pd.DataFrame) -> bool:
    """Whether the index says anything: it has a name, or is not plain whole numbers."""
    return any(table.index.names) or not pd.api.types.is_integer_dtype(table.index)


def _inert_labels(labels: pd.Index) -> pd.Index:
    levels = [
        [inert(label) for label in labels.get_level_values(level)]
        for level in range(labels.nlevels)
    ]
    names = [inert(name) for name in labels.names]
    if len(levels) == 1:
        return pd.Index(levels[0], name=names[0], dtype=object)
    return pd.MultiIndex.from_arrays(levels, names=names)
