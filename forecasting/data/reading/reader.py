"""The steps in order: cells, time axis, labels, numbers, joining."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, msg
from forecasting.data.frequency import CALENDARS, calendar_of
from forecasting.data.gaps import describe_spans, runs_of
from forecasting.data.reading.about import About
from forecasting.data.reading.advice import checked
from forecasting.data.reading.formats.cells import Sheet, Source, sheets_of
from forecasting.data.reading.joining import join
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.layout.sheets import file_pieces, naming_place
from forecasting.data.reading.numbers.decimals import values_of
from forecasting.data.reading.options import FREQUENCY_NAMES, AmbiguousError, ReadOptions
from forecasting.data.reading.report import UNEXPLAINED, ReadingReport
from forecasting.data.reading.sheet_views import RawSheet, shown_sheets
from forecasting.data.series import Array

# Each file's sheets and notes, by the file, its encoding and its separator.
_Opened: TypeAlias = dict[tuple[Source, str | None, str | None], tuple[list[Sheet], ReadingReport]]

HOLES = "holes"  # the code of the note on periods without any value
_MANY_HOLES = 0.35  # of the periods; weekends are fewer


@dataclass(frozen=True)
class Reading:
    """A reading is a table, with an account of how it was read."""

    table: pd.DataFrame
    notes: tuple[Message, ...]  # the first sums up the table
    warnings: tuple[Message, ...]  # those of the notes that the user should check against the file
    guesses: dict[str, str]  # by field of `ReadOptions`, where the file called for a guess
    sheets: tuple[RawSheet, ...]
    about: About  # the table's `attrs` hold the same

    @property
    def has_unexplained(self) -> bool:
        """Return whether some numbers are neither read nor left out for a reason."""
        return any(warning.code == UNEXPLAINED for warning in self.warnings)

    @property
    def is_whole(self) -> bool:
        """Return whether every number is explained, and no two series had the same labels."""
        has_namesakes = any(f"{name} (2)" in self.table for name in self.table)
        return not (has_namesakes or self.has_unexplained)


def read_table(*sources: Any, **overrides: Any) -> pd.DataFrame:
    """Read CSV, TSV, XLSX, XLS or ODS files into one tidy table.

    Args:
        *sources: Paths or open files, or a list of them. Series of the same name are joined.
        **overrides: Any of ``sheet``, ``skip_rows``, ``layout``, ``frequency``, ``start``,
            ``date_order``, ``decimal``, ``duplicates``, ``separator`` and ``encoding``.
            Whatever is left out is guessed. ``dates``, ``names`` and ``values`` mark cells, as in
            ``dates="A5:A40"``, and then only those cells are read.

    Returns:
        One float column per series, with NaN for gaps, on a regular `PeriodIndex` named "date".
        Its `attrs` hold what the file states: "title", "unit" and "source", and the tree of its
        headings as "levels" and "paths". A guess that should be checked against the file is given
        as a `UserWarning`.

    Raises:
        InputError: If a file is damaged, too large or ambiguous. The message names the cause.
    """
    synonyms = {"frequency": FREQUENCY_NAMES, "decimal": {".": "point", ",": "comma"}}
    synonyms["separator"] = {",": "comma", ";": "semicolon", "\t": "tab", "|": "pipe", " ": "space"}
    for name, words in synonyms.items():
        if isinstance(given := overrides.get(name), str):
            overrides[name] = words.get(given, given)
    for name in ("start", "sheet"):
        if isinstance(overrides.get(name), int | pd.Period):
            overrides[name] = str(overrides[name])
    options = ReadOptions.build(**overrides)
    each = (
        one for given in sources for one in (given if isinstance(given, list | tuple) else [given])
    )
    reading = read_sources([Source.of(one) for one in each], options)
    for warning in reading.warnings:
        warnings.warn(str(warning), stacklevel=2)
    return reading.table


def read_sources(sources: Sequence[Source], options: ReadOptions | None = None) -> Reading:
    """Read files as `read_table` does, and give an account of how they were read.

    Raises:
        AmbiguousError: If an override would settle the matter. It has been tried.
    """
    if not sources:
        raise InputError("Give at least one file to read.")
    options = options or ReadOptions()
    opened: _Opened = {}
    try:
        return _read(sources, options, opened)
    except AmbiguousError as question:
        sheets = [sheet for own, _ in opened.values() for sheet in own]
        raise checked(
            question, options, lambda tried: _read(sources, tried, dict(opened)).is_whole, sheets
        ) from None


def _read(sources: Sequence[Source], options: ReadOptions, opened: _Opened) -> Reading:
    """Run the steps. Files that were `opened` already with the same overrides are not again."""
    report = ReadingReport()
    pieces: list[Piece] = []
    values: list[Array] = []
    raw: list[RawSheet] = []
    for source in sources:
        if (key := (source, options.encoding, options.separator)) not in opened:
            with naming_place(source.name):
                opened[key] = sheets_of(source, options, notes := ReadingReport()), notes
        sheets, notes = opened[key]
        report.add(notes)
        own, accounts = file_pieces(sheets, options, report, is_alone=len(sources) == 1)
        raw += shown_sheets(sheets, accounts)
        if pieces and own[0].freq[0] != pieces[0].freq[0]:
            raise InputError(
                "{first} is {frequency} but {other} is {other_frequency}. Read them one at a time.",
                first=sources[0].name,
                frequency=_adjective(pieces[0]),
                other=source.name,
                other_frequency=_adjective(own[0]),
            )
        with naming_place(source.name):
            values += values_of(own, options, report)
        pieces += own
    table, about = join(pieces, values, options, report)
    report.guess("frequency", FREQUENCY_NAMES[pieces[0].freq[0]])
    _note_about(about, report)
    _note_holes(table, report)
    _note_one_period(table, report)
    lines = (_summary(table, pieces), *report.written())
    table.attrs = about.to_attrs()
    return Reading(
        table, lines, report.written(only_warnings=True), report.guesses, tuple(raw), about
    )


def _adjective(piece: Piece) -> Message:
    return CALENDARS[piece.freq[0]].adjective


def _summary(table: pd.DataFrame, pieces: list[Piece]) -> Message:
    sheets = {(piece.grid.sheet.file, piece.grid.sheet.name) for piece in pieces}
    facts = {
        "series": table.shape[1],
        "frequency": _adjective(pieces[0]),
        "first": table.index[0],
        "last": table.index[-1],
        "values": np.count_nonzero(~np.isnan(table.to_numpy())),
    }
    if len(sheets) == 1:
        return msg(
            "Read {series:,} {frequency} series, {first} to {last}, with {values:,} values.",
            **facts,
        )
    if len(sheets) == len({file for file, _ in sheets}):
        return msg(
            "Read {series:,} {frequency} series, {first} to {last}, with {values:,} values, "
            "joined from {count} files.",
            count=len(sheets),
            **facts,
        )
    return msg(
        "Read {series:,} {frequency} series, {first} to {last}, with {values:,} values, "
        "joined from {count} sheets.",
        count=len(sheets),
        **facts,
    )


def _note_about(about: About, report: ReadingReport) -> None:
    if about.title:
        report.note(msg("The title is “{title}”.", title=about.title))
    if about.unit:
        report.note(msg("The unit is “{unit}”.", unit=about.unit))
    if about.source:
        report.note(msg("The source is “{source}”.", source=about.source))
    if len(about.levels) > 1 and all(about.levels):
        report.note(msg("The series are labelled by {levels}.", levels=list(about.levels)))


def _note_one_period(table: pd.DataFrame, report: ReadingReport) -> None:
    if len(table) == 1:
        line = msg(
            "There is only one {period}, {date}, with a value for each of {count:,} series. "
            "To forecast them, read this together with the files of other {periods}.",
            period=calendar_of(table.index).noun,
            periods=calendar_of(table.index).nouns,
            date=table.index[0],
            count=table.shape[1],
        )
        report.note(line, warning=True)


def _note_holes(table: pd.DataFrame, report: ReadingReport) -> None:
    """Note the periods without any value. A long run of them often comes from a mistyped date."""
    empty = pd.Series(np.isnan(table.to_numpy()).all(axis=1), table.index)
    if empty.any():
        line = msg(
            "No value for {count:,} of the periods, starting with {spans}.",
            code=HOLES,
            count=int(empty.sum()),
            spans=describe_spans(runs_of(empty)[:3]),
        )
        report.note(line, warning=empty.mean() > _MANY_HOLES)
