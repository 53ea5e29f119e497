"""A grid's numbers as the reader's language writes them. They still sort and copy as numbers.

Streamlit's own formats are English, or follow the browser and not the visitor's choice.
"""

import re
from functools import partial
from typing import TYPE_CHECKING, Any

import pandas as pd

from forecasting.i18n import language
from forecasting.i18n.catalogues import renderer

if TYPE_CHECKING:
    from pandas.io.formats.style import Styler

MOST_CELLS = 20_000  # a larger table would take over a second to write, and is left as it is
_PRINTF = re.compile(r"([^%]*)%(\+?,?(?:\.\d+)?)([dfg])((?:[^%]|%%)*)")
_NAMED = {"localized": "", "percent": ",.2%"}

Columns = dict[Any, Any]


def with_local_numbers(
    table: pd.DataFrame, columns: Columns
) -> tuple["pd.DataFrame | Styler", Columns]:
    """Return the table with a text for each number, and its columns' settings unformatted."""
    if language() == "en" or table.size > MOST_CELLS or not table.columns.is_unique:
        return table, columns
    writer, columns, written = renderer(language()), dict(columns), {}
    for name in table.select_dtypes("number"):
        setting = columns.get(name)
        kind = (setting.get("type_config") or {}) if isinstance(setting, dict) else {}
        pattern = kind.get("format")
        if pattern is None and table[name].dtype.kind != "f":  # it may be a year
            continue
        if kind.get("type", "number") == "number" and (parts := _parts(pattern or "localized")):
            written[name] = partial(_write, writer.format_field, *parts)
            if kind:
                columns[name] = {**columns[name], "type_config": kind | {"format": None}}
    if not written:
        return table, columns
    formats = dict.fromkeys(table.columns, str) | written
    return table.style.format(formats, na_rep=""), columns


def _parts(pattern: str) -> tuple[str, str, str] | None:
    """Return the text before a number, Python's format for it, and the text after it."""
    if pattern in _NAMED:
        return "", _NAMED[pattern], ""
    if not (found := _PRINTF.fullmatch(pattern)):
        return None
    before, spec, kind, after = found.groups()
    return before, spec + (".0f" if kind == "d" else kind), after.replace("%%", "%")


def _write(digits: Any, before: str, spec: str, after: str, value: float) -> str:
    """Write a number. With no `spec` it gets four decimals, or four figures if it is below one."""
    if not spec:
        value, spec = (round(value, 4), ",.15g") if abs(value) >= 1 else (value, ".4g")
    return before + digits(value, spec) + after
