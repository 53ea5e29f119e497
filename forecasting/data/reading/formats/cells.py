"""Step 1: the bytes of a file to sheets of raw cells. The format is told by content, not name."""

import datetime
import os
import pickle
import re
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from forecasting.core.errors import InputError
from forecasting.core.messages import Text, msg
from forecasting.data.reading import limits
from forecasting.data.reading.formats import workbook_parser
from forecasting.data.reading.formats.archives import survey_archive
from forecasting.data.reading.formats.delimited import decode, split_cells
from forecasting.data.reading.formats.markup import is_markup, markup_tables
from forecasting.data.reading.formats.strays import DAY_ZERO, Cell, Survey
from forecasting.data.reading.formats.xls import survey_xls
from forecasting.data.reading.options import ReadOptions
from forecasting.data.reading.report import Report, quoted

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PATIENCE = 120  # seconds for the parser's own process
_PACKED_SAMPLE, _MOSTLY_PACKED = 200, 0.8
_PACKED = re.compile(
    r'"?(\d{4}|[^,;]{0,30}\w[-/ QM]\w[^,;]{0,30})"?[,;].{0,60}\d'
)  # a date, then a number
_DAMAGED = msg(
    "It is damaged, locked with a password, far too large, or not a spreadsheet. "
    "Open it in Excel and save it again as .xlsx or .csv."
)


@dataclass(frozen=True)
class Source:
    """A file, or pasted cells. The name matters: it may hold the year."""

    name: str
    content: bytes = field(repr=False)

    @classmethod
    def of(cls, source: Any) -> Self:
        """From a path or an open file, binary or text."""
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
    """Rows of text, numbers and dates, as the file has them. Rows may differ in length."""

    file: str
    name: str  # empty for a text file
    rows: Sequence[Sequence[Any]] = field(repr=False)
    separator: str = ""
    hidden: bool = False
    strays: tuple[Cell, ...] = ()  # the places of cells that were taken out of `rows`
    day_zero: datetime.date = DAY_ZERO  # from which its day numbers count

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


def sheets_of(source: Source, options: ReadOptions, report: Report) -> list[Sheet]:
    """Every sheet of a file."""
    limits.check_bytes(len(source.content))
    if source.content.startswith((_ZIP, _OLE)):
        return [_unpacked(sheet, report) for sheet in _workbook(source, options)]
    if source.content.startswith(b"%PDF"):
        raise InputError("It is a PDF. Copy the table into a spreadsheet, or paste its cells.")
    text = decode(source.content, options.encoding, report)
    if not text.strip():
        raise InputError("It is empty. Choose a file with dates and values.")
    if is_markup(text):
        return [Sheet(source.name, name, rows) for name, rows in markup_tables(text)]
    rows, separator = split_cells(text, options.separator, report)
    sheet = Sheet(source.name, "", rows, separator)
    limits.check_cells(len(rows), int(sheet.lengths.max(initial=0)))
    return [sheet if options.separator else _unpacked(sheet, report)]


def _unpacked(sheet: Sheet, report: Report) -> Sheet:
    """Split a CSV that a spreadsheet with another separator has left in its first column."""
    if any(len(row) > 1 for row in sheet.rows):
        return sheet
    lines = [str(row[0]) if row else "" for row in sheet.rows]
    sample = lines[:_PACKED_SAMPLE]
    packed = sum(bool(_PACKED.match(line)) for line in sample)
    if packed < max(_MOSTLY_PACKED * len(sample) - 1, 2):
        return sheet
    rows, separator = split_cells("\n".join(lines) + "\n", None, report)
    limits.check_cells(len(rows), max(map(len, rows), default=0))
    return replace(sheet, rows=rows, separator=separator)


def _workbook(source: Source, options: ReadOptions) -> list[Sheet]:
    try:
        survey = (survey_archive if source.content.startswith(_ZIP) else survey_xls)(source.content)
        parsed = _parse_apart(survey) if survey.sizes is None else _parse(survey, survey.sizes)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the Rust parser is not an Exception
        raise InputError(_DAMAGED) from None
    if not parsed:
        raise InputError("It has no sheets of cells. Choose another file.")
    sheets = []
    for place, (name, hidden, rows) in parsed.items():
        _indent(rows or [], survey.indents.get(place, {}))
        strays = tuple(survey.strays.get(place, ()))
        sheet = Sheet(
            source.name, name, rows or [], hidden=hidden, strays=strays, day_zero=survey.day_zero
        )
        if rows is None and (sheet.is_called(options.sheet) if options.sheet else not hidden):
            raise InputError(
                "With sheet {name}, it spans more than the limit of {limit:,} cells. Delete stray "
                "cells far from the table, or keep only the sheets that you need.",
                name=quoted(name),
                limit=limits.MAX_CELLS,
            )
        sheets.append(sheet)
    return sheets


def _past_the_limit(sizes: dict[int, int]) -> set[int]:
    """The largest sheets, without which the others fit."""
    order = sorted(sizes, key=lambda place: sizes[place])
    totals = accumulate(sizes[place] for place in order)
    return {place for place, total in zip(order, totals, strict=True) if total > limits.MAX_CELLS}


def _parse(survey: Survey, sizes: dict[int, int]) -> workbook_parser.Parsed:
    return workbook_parser.parse(survey.content, limits.MAX_CELLS, skip=_past_the_limit(sizes))


def _parse_apart(survey: Survey) -> workbook_parser.Parsed:
    """A workbook that could not be measured may only end a process of its own."""
    command = [sys.executable, "-P", workbook_parser.__file__, str(limits.MAX_CELLS)]
    done = subprocess.run(
        command, input=survey.content, capture_output=True, timeout=_PATIENCE, check=True
    )
    parsed: workbook_parser.Parsed = pickle.loads(done.stdout)
    sizes = {place: sum(map(len, rows or ())) for place, (_, _, rows) in parsed.items()}
    return parsed | {place: (*parsed[place][:2], None) for place in _past_the_limit(sizes)}


def _indent(rows: list[list[Any]], indents: dict[Cell, int]) -> None:
    """Write a cell's indent as spaces, as a text file has it."""
    for (row, column), steps in indents.items():
        if row < len(rows) and column < len(rows[row]):
            rows[row][column] = f"{'  ' * steps}{rows[row][column]}"
