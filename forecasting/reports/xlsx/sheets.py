"""Tables as Excel sheets: real date and number cells, and text that is never a formula or link."""

import datetime
import io
import math
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from forecasting.core.messages import Text, msg
from forecasting.i18n import say
from forecasting.reports.csv import shows_index

FORECAST_HEADINGS = {
    "mean": msg("Forecast"),
    "lower_80": msg("Lower {level}%", level=80),
    "upper_80": msg("Upper {level}%", level=80),
    "lower_95": msg("Lower {level}%", level=95),
    "upper_95": msg("Upper {level}%", level=95),
}
_DATE_FORMATS = {"Y": "yyyy", "Q": "mmm yyyy", "M": "mmm yyyy"}
_DAY_FORMAT = "d mmm yyyy"
_FIRST_EXCEL_YEAR, _LAST_EXCEL_YEAR = 1900, 9999
_WIDEST = 70


class Workbook:
    """An Excel file in memory: `add` a table for each sheet, then take its `content`."""

    def __init__(self) -> None:
        import xlsxwriter

        self._buffer = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._buffer, {"in_memory": True})
        self._formats: dict[tuple[tuple[str, Any], ...], Any] = {}

    def add(self, name: str, table: pd.DataFrame) -> None:
        """Write a table under a frozen header.

        Args:
            name: The sheet's name: ours, never a user's text.
            table: Its index is written too, unless that is only an unnamed row count.
        """
        sheet, index = self._book.add_worksheet(name), table.index
        levels = range(index.nlevels if shows_index(table) else 0)
        columns = [(index.names[i] or "", list(index.get_level_values(i))) for i in levels]
        columns += [(label, list(cells)) for label, cells in table.items()]
        header = self._format(bold=True, bottom=1, bg_color="#EEF2F6", text_wrap=True)
        for column, (label, cells) in enumerate(columns):
            _write_text(sheet, 0, column, say(label), header)
            number = self._format(num_format=_number_format(cells))
            for row, cell in enumerate(cells, 1):
                self._write(sheet, row, column, cell, number)
            longest = max((len(say(cell)) for cell in cells if isinstance(cell, Text)), default=0)
            sheet.set_column(column, column, min(max(longest, len(say(label)), 12) + 2, _WIDEST))
        sheet.freeze_panes(1, len(levels))

    def content(self) -> bytes:
        """Return the finished file. Nothing can be added afterwards."""
        self._book.close()
        return self._buffer.getvalue()

    def _write(self, sheet: Any, row: int, column: int, cell: object, number: Any) -> None:
        if cell is None or cell is pd.NaT or cell is pd.NA:
            return
        if isinstance(cell, bool | np.bool_):
            sheet.write_boolean(row, column, bool(cell))
        elif isinstance(cell, Real):
            if math.isfinite(cell):
                sheet.write_number(row, column, cell, number)
        elif isinstance(cell, pd.Period) and _FIRST_EXCEL_YEAR <= cell.year <= _LAST_EXCEL_YEAR:
            style = self._format(num_format=_DATE_FORMATS.get(cell.freqstr[0], _DAY_FORMAT))
            sheet.write_datetime(row, column, day_of(cell), style)
        elif isinstance(cell, datetime.date) and cell.year >= _FIRST_EXCEL_YEAR:
            sheet.write_datetime(row, column, cell, self._format(num_format=_DAY_FORMAT))
        else:
            wrapped = len(say(cell)) > _WIDEST or "\n" in say(cell)
            _write_text(sheet, row, column, say(cell), self._format(text_wrap=wrapped))

    def _format(self, **properties: Any) -> Any:
        key = tuple(sorted(properties.items()))
        if key not in self._formats:
            self._formats[key] = self._book.add_format({"valign": "top", **properties})
        return self._formats[key]


def xlsx_bytes(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """Return a workbook with one table on each sheet."""
    book = Workbook()
    for name, table in sheets.items():
        book.add(name, table)
    return book.content()


def day_of(period: pd.Period) -> datetime.date:
    """Return the date that stands for a period: a week's last day, or any other's first."""
    day = period.asfreq("D", "end" if period.freqstr[0] == "W" else "start")
    return datetime.date(day.year, day.month, day.day)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    # XlsxWriter takes a string of this shape for its own rich-text markup, and does not escape it.
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def _number_format(cells: list[Any]) -> str:
    floats = [abs(cell) for cell in cells if isinstance(cell, float) and math.isfinite(cell)]
    if not floats or max(floats) < 1:
        return "General"
    return "#,##0" if max(floats) >= 1000 else "#,##0.00"
