"""Which of a file's sheets hold the series. Covers, notes and other frequencies stay out."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from forecasting.core.errors import InputError
from forecasting.core.messages import Text, listed, msg, named
from forecasting.data.reading import words
from forecasting.data.reading.formats.cells import Sheet
from forecasting.data.reading.layout.contents import lists_series
from forecasting.data.reading.layout.extract import pieces_of
from forecasting.data.reading.layout.grid import NUMBER, Grid, distinct
from forecasting.data.reading.layout.oversize import check_size
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.layout.sheet_per_period import snapshot_piece
from forecasting.data.reading.layout.undated import undated_piece
from forecasting.data.reading.options import NoTableError, ReadOptions
from forecasting.data.reading.report import ReadingReport, quoted

_TABLE_OF_NUMBERS = 12  # a sheet with as many is worth a warning if it is left out


@dataclass(frozen=True)
class _SheetReading:
    pieces: list[Piece]
    report: ReadingReport
    has_dates: bool


@contextmanager
def naming_place(place: Text) -> Iterator[None]:
    """Say in which file or sheet an error arose."""
    try:
        yield
    except InputError as error:
        error.message = error.message.within(named(place))
        error.args = (str(error.message),)
        raise


def file_pieces(
    sheets: list[Sheet], options: ReadOptions, report: ReadingReport, is_alone: bool
) -> list[Piece]:
    """Return the pieces of one file's sheets. `is_alone` says that no other file is being read."""
    chosen = _chosen(sheets, options, report)
    found: list[_SheetReading] = []
    refusals: dict[str, NoTableError] = {}
    numbers: dict[str, int] = {}  # how many each refused sheet holds
    for sheet in chosen:
        with naming_place(sheet.title):
            check_size(sheet, options)
        grid = Grid.of(sheet, options.skip_rows or 0)
        _note_strays(grid, report)
        try:
            with naming_place(sheet.title):
                found.append(_read(grid, options, is_alone and len(chosen) == 1))
        except NoTableError as error:
            refusals[sheet.name] = error
            numbers[sheet.name] = int((grid.kind == NUMBER).sum())
    if not found:
        raise refusals[max(numbers, key=lambda name: numbers[name])]
    lists = [each for each in found if len(found) > 1 and _is_list(each, found)]
    _note_lists([each.pieces[0].grid.sheet for each in lists], report)
    listing = {each.pieces[0].grid.sheet.name for each in lists}
    found = _best(
        [each for each in found if each.pieces[0].grid.sheet.name not in listing], options
    )
    for each in found:
        report.add(each.report)
    if options.start and "start" not in report.guesses:
        line = msg("The first period was not used: the file has its own dates.")
        report.note(line, warning=True)
    used = listing | {each.pieces[0].grid.sheet.name for each in found}
    left = [quoted(sheet.name) for sheet in chosen if sheet.name not in used and sheet.rows]
    lost = any(
        count >= _TABLE_OF_NUMBERS and not words.FRONT_MATTER.fullmatch(name)
        for name, count in numbers.items()
    )
    line = msg("Sheets left out, having no dated values of this frequency: {items}.")
    report.gather(line, left, warning=lost)
    return [piece for each in found for piece in each.pieces]


def _note_strays(grid: Grid, report: ReadingReport) -> None:
    name = quoted(grid.sheet.name)
    cells = [
        msg("{cell} of {sheet}", cell=grid.cell_name(*at), sheet=name) for at in grid.sheet.strays
    ]
    report.gather(msg("Left out as stray cells, far from the table: {items}."), cells)


def _read(grid: Grid, options: ReadOptions, is_alone: bool) -> _SheetReading:
    report = ReadingReport()
    if pieces := pieces_of(grid, options, report):
        return _SheetReading(pieces, report, has_dates=True)
    snapshot = None if is_alone or options.start else snapshot_piece(grid, options, report)
    return _SheetReading(
        [snapshot or undated_piece(grid, options, report)], report, has_dates=False
    )


def _is_list(one: _SheetReading, found: list[_SheetReading]) -> bool:
    others = [
        piece for each in found if each is not one and each.has_dates for piece in each.pieces
    ]
    return one.has_dates and lists_series(one.pieces, others)


def _note_lists(sheets: list[Sheet], report: ReadingReport) -> None:
    names = [quoted(sheet.name) for sheet in sheets]
    report.gather(msg("Sheets left out as lists of contents: {items}."), names)


def _best(found: list[_SheetReading], options: ReadOptions) -> list[_SheetReading]:
    """Return the dated sheets of the frequency asked for, or of that with the most periods."""
    found = [each for each in found if each.has_dates] or found
    asked = [each for each in found if each.report.guesses.get("frequency") == options.frequency]
    found = asked if asked and options.frequency else found
    sizes: Counter[str] = Counter()
    for code in {each.pieces[0].freq[0] for each in found}:
        days = [piece.days for each in found for piece in each.pieces if piece.freq[0] == code]
        sizes[code] = len(distinct(np.concatenate(days)))
    best = max(sizes, key=lambda code: (sizes[code], "YQMWD".index(code)))
    return [each for each in found if each.pieces[0].freq[0] == best]


def _chosen(sheets: list[Sheet], options: ReadOptions, report: ReadingReport) -> list[Sheet]:
    if options.sheet is not None and sheets[0].name:
        named = [s for s in sheets if s.is_called(options.sheet)]
        if not named:
            raise InputError(
                "{file} has no sheet {name}. It has {names}.",
                file=sheets[0].file,
                name=quoted(options.sheet),
                names=listed([quoted(sheet.name) for sheet in sheets], most=12),
            )
        return named
    visible = [sheet for sheet in sheets if not sheet.hidden]
    if visible:
        hidden = [quoted(sheet.name) for sheet in sheets if sheet.hidden]
        report.gather(msg("Hidden sheets left out: {items}."), hidden)
    chosen = visible or sheets
    tables = [sheet for sheet in chosen if not words.CONTENTS.fullmatch(sheet.name)] or chosen
    _note_lists([sheet for sheet in chosen if not any(sheet is table for table in tables)], report)
    return tables
