"""The steps in order: cells, time axis, labels, numbers, joining."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from forecasting.data.gaps import describe_spans, runs_of
from forecasting.data.reading.cells import Sheet, Source, sheets_of
from forecasting.data.reading.decimals import values_of
from forecasting.data.reading.grid import Grid, cell_text, column_letters
from forecasting.data.reading.joining import join
from forecasting.data.reading.journal import Journal, listed, quoted
from forecasting.data.reading.options import FREQUENCIES, NoTableError, ReadOptions
from forecasting.data.reading.pieces import Piece, pieces_of
from forecasting.data.reading.undated import undated_piece
from forecasting.data.series import Array, calendar_of
from forecasting.errors import InputError

_SHOWN_ROWS, _SHOWN_COLUMNS, _SHOWN_SHEETS = 500, 80, 60


@dataclass(frozen=True)
class RawSheet:
    """The top left corner of a sheet as text, numbered and lettered as in a spreadsheet."""

    file: str
    name: str
    cells: pd.DataFrame
    is_whole: bool


@dataclass(frozen=True)
class Reading:
    """A table, and how it was read."""

    table: pd.DataFrame
    notes: tuple[str, ...]
    doubts: tuple[str, ...]  # those of the notes that the user should check against the file
    guesses: dict[str, str]  # by field of `ReadOptions`, where the file called for a guess
    sheets: tuple[RawSheet, ...]


def read_table(*sources: Any, **overrides: Any) -> pd.DataFrame:
    """Read CSV, TSV, XLSX, XLS or ODS files into one tidy table.

    Args:
        *sources: Paths or open files, or a list of them. Series of the same name are joined.
        **overrides: Any of ``sheet``, ``skip_rows``, ``layout``, ``frequency``, ``start``,
            ``date_order``, ``decimal``, ``duplicates``, ``separator`` and ``encoding``.
            Whatever is left out is guessed.

    Returns:
        One float column per series, with NaN for gaps, on a regular `PeriodIndex` named "date".

    Raises:
        InputError: If a file is damaged, too large or ambiguous. The message names the cause.
    """
    codes = {code: word for word, code in FREQUENCIES.items()}
    synonyms = {"frequency": codes, "decimal": {".": "point", ",": "comma"}}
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
    return read_sources([Source.of(one) for one in each], options).table


def read_sources(sources: Sequence[Source], options: ReadOptions | None = None) -> Reading:
    """`read_table`, with an account of the reading. `AmbiguousError` names an option to set."""
    if not sources:
        raise InputError("Give at least one file to read.")
    options, journal = options or ReadOptions(), Journal()
    pieces: list[Piece] = []
    values: list[Array] = []
    raw: list[RawSheet] = []
    for source in sources:
        with _blaming(source.name):
            sheets = sheets_of(source, options, journal)
        raw += map(_raw, sheets[:_SHOWN_SHEETS])
        own = _file_pieces(source.name, sheets, options, journal)
        if pieces and own[0].freq[0] != pieces[0].freq[0]:
            raise InputError(
                f"{sources[0].name} is {_adjective(pieces[0].freq)} but {source.name} is "
                f"{_adjective(own[0].freq)}. Read them one at a time."
            )
        with _blaming(source.name):
            values += values_of(own, options, journal)
        pieces += own
    table = join(pieces, values, options, journal)
    journal.guess("frequency", calendar_of(table.index).adjective)
    _note_holes(table, journal)
    notes = (_summary(table, pieces), *journal.written())
    return Reading(table, notes, journal.written(only_doubts=True), journal.guesses, tuple(raw))


def raw_sheets(sources: Sequence[Source], options: ReadOptions | None = None) -> list[RawSheet]:
    """The cells of those files that can be opened at all, to show beside a refusal."""
    raw: list[RawSheet] = []
    for source in sources:
        try:
            raw += map(_raw, sheets_of(source, options or ReadOptions(), Journal())[:_SHOWN_SHEETS])
        except InputError:
            continue
    return raw


def _raw(sheet: Sheet) -> RawSheet:
    rows = [[cell_text(c)[:200] for c in row[:_SHOWN_COLUMNS]] for row in sheet.rows[:_SHOWN_ROWS]]
    width = max(map(len, rows), default=0)
    cells = pd.DataFrame(
        [row + [""] * (width - len(row)) for row in rows],
        index=range(1, len(rows) + 1),
        columns=[column_letters(column) for column in range(width)],
        dtype=object,
    )
    is_whole = len(sheet.rows) <= _SHOWN_ROWS and width < _SHOWN_COLUMNS
    return RawSheet(sheet.file, sheet.name, cells, is_whole)


@contextmanager
def _blaming(place: str) -> Iterator[None]:
    """Say in which file or sheet an error arose."""
    try:
        yield
    except InputError as error:
        error.args = (f"{place}: {error}",)
        raise


def _file_pieces(
    file: str, sheets: list[Sheet], options: ReadOptions, journal: Journal
) -> list[Piece]:
    """The pieces of a file's sheets. Covers, notes and sheets of another frequency stay out."""
    read: list[tuple[list[Piece], Journal]] = []
    refusals: list[tuple[int, InputError]] = []
    chosen = _chosen(file, sheets, options, journal)
    undated = []
    for sheet in chosen:
        grid, own = Grid.of(sheet, options.skip_rows or 0), Journal()
        try:
            with _blaming(sheet.title):
                pieces = pieces_of(grid, options, own)
                if pieces is None:
                    undated.append(([undated_piece(grid, options, own)], own))
                else:
                    read.append((pieces, own))
        except NoTableError as error:
            refusals.append((grid.codes.size, error))
    if read and options.start and not any("start" in own.guesses for _, own in read):
        journal.note("The first period was not needed: the file has its own dates.")
    read = read or undated
    if not read:
        raise max(refusals, key=lambda refusal: refusal[0])[1]
    sizes: Counter[str] = Counter()
    for pieces, _ in read:
        sizes[pieces[0].freq[0]] += len(
            {day for piece in pieces for day in piece.days[:999].tolist()}
        )
    read = [pair for pair in read if pair[0][0].freq[0] == sizes.most_common(1)[0][0]]
    for _, own in read:
        journal.add(own)
    used = {pieces[0].grid.sheet.name for pieces, _ in read}
    left = [quoted(sheet.name) for sheet in chosen if sheet.name not in used and sheet.rows]
    journal.note("Sheets left out, having no dated values of this frequency:", left)
    return [piece for pieces, _ in read for piece in pieces]


def _chosen(file: str, sheets: list[Sheet], options: ReadOptions, journal: Journal) -> list[Sheet]:
    if not sheets:
        raise InputError(f"{file} has no sheets of cells. Choose another file.")
    if options.sheet is not None and sheets[0].name:
        named = [s for s in sheets if s.name.strip().lower() == options.sheet.strip().lower()]
        if not named:
            names = listed([quoted(sheet.name) for sheet in sheets], most=12)
            raise InputError(f"{file} has no sheet {quoted(options.sheet)}. It has {names}.")
        return named
    visible = [sheet for sheet in sheets if not sheet.hidden]
    if visible:
        journal.note("Hidden sheets left out:", [quoted(s.name) for s in sheets if s.hidden])
    return visible or sheets


def _adjective(freq: str) -> str:
    return next(word for word, code in FREQUENCIES.items() if code == freq[0])


def _summary(table: pd.DataFrame, pieces: list[Piece]) -> str:
    sheets = {(piece.grid.sheet.file, piece.grid.sheet.name) for piece in pieces}
    what = "files" if len({file for file, _ in sheets}) == len(sheets) else "sheets"
    joined = f", joined from {len(sheets)} {what}" if len(sheets) > 1 else ""
    return (
        f"Read {table.shape[1]:,} {_adjective(pieces[0].freq)} series, {table.index[0]} to "
        f"{table.index[-1]}, with {table.notna().to_numpy().sum():,} values{joined}."
    )


def _note_holes(table: pd.DataFrame, journal: Journal) -> None:
    """Periods without any value: a long run of them often comes from a mistyped date."""
    empty = pd.Series(np.isnan(table.to_numpy()).all(axis=1), table.index)
    if empty.any():
        spans = describe_spans(runs_of(empty)[:1000], most=3)
        journal.note(f"No values for {spans}. These stay as gaps.", doubt=empty.mean() > 0.3)
