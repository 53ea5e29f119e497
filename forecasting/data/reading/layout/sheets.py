"""Which of a file's sheets hold the series. Covers, notes and other frequencies stay out."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from forecasting.core.errors import InputError
from forecasting.core.messages import Text, listed, msg
from forecasting.data.reading.formats.cells import Sheet
from forecasting.data.reading.layout.extract import Piece, pieces_of
from forecasting.data.reading.layout.grid import NUMBER, Grid
from forecasting.data.reading.layout.oversize import check_size
from forecasting.data.reading.layout.sheet_per_period import snapshot_piece
from forecasting.data.reading.layout.undated import undated_piece
from forecasting.data.reading.options import NoTableError, ReadOptions
from forecasting.data.reading.report import Report, quoted


@dataclass(frozen=True)
class _Found:
    pieces: list[Piece]
    report: Report
    has_dates: bool


@contextmanager
def blaming(place: Text) -> Iterator[None]:
    """Say in which file or sheet an error arose."""
    try:
        yield
    except InputError as error:
        error.message = error.message.within(place)
        error.args = (str(error.message),)
        raise


def file_pieces(
    sheets: list[Sheet], options: ReadOptions, report: Report, is_alone: bool
) -> list[Piece]:
    """The pieces of one file's sheets. `is_alone` says that no other file is being read."""
    chosen = _chosen(sheets, options, report)
    found: list[_Found] = []
    refusals: dict[str, NoTableError] = {}
    numbers: dict[str, int] = {}  # how many each refused sheet holds
    for sheet in chosen:
        with blaming(sheet.title):
            check_size(sheet, options)
        grid = Grid.of(sheet, options.skip_rows or 0)
        try:
            with blaming(sheet.title):
                found.append(_read(grid, options, is_alone and len(chosen) == 1))
        except NoTableError as error:
            refusals[sheet.name] = error
            numbers[sheet.name] = int((grid.kind == NUMBER).sum())
    if not found:
        raise refusals[max(numbers, key=lambda name: numbers[name])]
    found = _best(found, options)
    for each in found:
        report.add(each.report)
    if options.start and "start" not in report.guesses:
        line = msg("The first period was not used: the file has its own dates.")
        report.note(line, warning=True)
    used = {each.pieces[0].grid.sheet.name for each in found}
    left = [quoted(sheet.name) for sheet in chosen if sheet.name not in used and sheet.rows]
    lost = any(count >= 12 for count in numbers.values())
    line = msg("Sheets left out, having no dated values of this frequency: {items}.")
    report.gather(line, left, warning=lost)
    return [piece for each in found for piece in each.pieces]


def _read(grid: Grid, options: ReadOptions, is_alone: bool) -> _Found:
    report = Report()
    if pieces := pieces_of(grid, options, report):
        return _Found(pieces, report, has_dates=True)
    snapshot = None if is_alone or options.start else snapshot_piece(grid, options, report)
    return _Found([snapshot or undated_piece(grid, options, report)], report, has_dates=False)


def _best(found: list[_Found], options: ReadOptions) -> list[_Found]:
    """The dated sheets, of the frequency asked for or else of the one with the most periods."""
    found = [each for each in found if each.has_dates] or found
    asked = [each for each in found if each.report.guesses.get("frequency") == options.frequency]
    found = asked if asked and options.frequency else found
    sizes: Counter[str] = Counter()
    for code in {each.pieces[0].freq[0] for each in found}:
        days = [piece.days for each in found for piece in each.pieces if piece.freq[0] == code]
        sizes[code] = len(np.unique(np.concatenate(days)))
    best = max(sizes, key=lambda code: (sizes[code], "YQMWD".index(code)))
    return [each for each in found if each.pieces[0].freq[0] == best]


def _chosen(sheets: list[Sheet], options: ReadOptions, report: Report) -> list[Sheet]:
    if options.sheet is not None and sheets[0].name:
        named = [s for s in sheets if s.name.strip().lower() == options.sheet.strip().lower()]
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
    return visible or sheets
