"""Reading a file into sheets of raw cells. Its content tells its format, and its name does not."""

import datetime
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from forecasting.core.errors import InputError
from forecasting.core.messages import Text, msg
from forecasting.data.reading import limits
from forecasting.data.reading.formats.delimited import decode, split_cells
from forecasting.data.reading.formats.markup import is_markup, markup_tables
from forecasting.data.reading.formats.scan import DAY_ZERO, Address, too_large
from forecasting.data.reading.formats.workbooks import is_workbook, parse_workbook
from forecasting.data.reading.options import ReadOptions
from forecasting.data.reading.report import ReadingReport, quoted

# A column holds unsplit CSV if most of its first lines are a date, a separator and then a number.
_CSV_LINE = re.compile(r'"?(\d{4}|[^,;]{0,30}\w[-/ QM]\w[^,;]{0,30})"?[,;].{0,60}\d')
_SAMPLE_LINES, _CSV_SHARE = 200, 0.8


@dataclass(frozen=True)
class Source:
    """A source is a file or some pasted cells. Its name is kept, as it may hold the year."""

    name: str
    content: bytes = field(repr=False)

    @classmethod
    def of(cls, source: Any) -> Self:
        """Read a path, or a file that is open as binary or as text."""
        try:
            if isinstance(source, str | os.PathLike):
                with Path(source).expanduser().open("rb") as file:
                    return cls(Path(source).name, file.read(limits.MAX_BYTES + 1))
            if not hasattr(source, "read"):
                raise InputError(
                    "Expected a path or an open file, not {kind}.", kind=type(source).__name__
                )
            content = source.read(limits.MAX_BYTES + 1)
        except InputError:
            raise
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or str(error)
            raise InputError(
                "{file:.200} cannot be opened: {reason}.", file=str(source), reason=reason
            ) from None
        name = getattr(source, "name", None)
        return cls(
            Path(name).name if isinstance(name, str) else "data",
            content.encode(errors="replace") if isinstance(content, str) else content,
        )


@dataclass(frozen=True)
class Sheet:
    """A sheet holds rows of text, numbers and dates as the file has them, of any lengths."""

    file: str
    name: str  # empty for a text file
    rows: Sequence[Sequence[Any]] = field(repr=False)
    separator: str = ""
    hidden: bool = False
    strays: tuple[Address, ...] = ()  # cells far from the table, which were taken out of `rows`
    day_zero: datetime.date = DAY_ZERO  # the date from which its day numbers count

    @cached_property
    def lengths(self) -> NDArray[np.int64]:
        return np.fromiter(map(len, self.rows), np.int64, len(self.rows))

    def is_called(self, name: str) -> bool:
        return self.name.strip().lower() == name.strip().lower()

    @property
    def title(self) -> Text:
        if not self.name:
            return self.file
        return msg("{file}, sheet {name}", file=self.file, name=quoted(self.name))


def sheets_of(source: Source, options: ReadOptions, report: ReadingReport) -> list[Sheet]:
    """Return every sheet of a file.

    Args:
        source: The file.
        options: The user's overrides, of which this step uses the encoding, separator and sheet.
        report: Collects the notes, and what was guessed.
    """
    limits.check_bytes(len(source.content))
    if is_workbook(source.content):
        return [_split_single_column(sheet, report) for sheet in _workbook_sheets(source, options)]
    if source.content.startswith(b"%PDF"):
        raise InputError("It is a PDF. Copy the table into a spreadsheet, or paste its cells.")
    text = decode(source.content, options.encoding, report)
    if not text.strip():
        raise InputError("It is empty. Choose a file with dates and values.")
    if re.match(r'\s*(\[\s*)?\{\s*"', text):
        raise InputError("It is JSON, such as a saved project, and not a table.")
    if is_markup(text):
        return [Sheet(source.name, name, rows) for name, rows in markup_tables(text)]
    rows, separator = split_cells(text, options.separator, report)
    sheet = Sheet(source.name, "", rows, separator)
    limits.check_cells(len(rows), int(sheet.lengths.max(initial=0)))
    return [sheet if options.separator else _split_single_column(sheet, report)]


def _split_single_column(sheet: Sheet, report: ReadingReport) -> Sheet:
    """Split a CSV that a spreadsheet with another separator has left in its first column."""
    if any(len(row) > 1 for row in sheet.rows):
        return sheet
    lines = [str(row[0]) if row else "" for row in sheet.rows]
    sample = lines[:_SAMPLE_LINES]
    csv_lines = sum(bool(_CSV_LINE.match(line)) for line in sample)
    if csv_lines < max(_CSV_SHARE * len(sample) - 1, 2):
        return sheet
    rows, separator = split_cells("\n".join(lines) + "\n", None, report)
    limits.check_cells(len(rows), max(map(len, rows), default=0))
    return replace(sheet, rows=rows, separator=separator)


def _workbook_sheets(source: Source, options: ReadOptions) -> list[Sheet]:
    """Return the sheets. One that is too large is left empty, unless it would have been read."""
    parsed, scan = parse_workbook(source.content)
    sheets = []
    for position, (name, hidden, rows) in parsed.items():
        strays = tuple(scan.strays.get(position, ()))
        sheet = Sheet(
            source.name, name, rows or [], hidden=hidden, strays=strays, day_zero=scan.day_zero
        )
        if rows is None and (sheet.is_called(options.sheet) if options.sheet else not hidden):
            raise too_large(name)
        sheets.append(sheet)
    return sheets
