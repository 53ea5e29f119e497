"""Cutting the marked cells of a sheet into pieces, with no guess about where the table lies."""

from dataclasses import replace
from pathlib import PurePath

import numpy as np

from forecasting.core.messages import msg
from forecasting.data.reading.dates.axis import Axis
from forecasting.data.reading.dates.languages import mark_months
from forecasting.data.reading.dates.stamps import DAY, NONE, UNKNOWN, YEAR, Stamp, Stamps
from forecasting.data.reading.dates.years import fill_years, stamp_within, year_of
from forecasting.data.reading.layout.blocks import Block
from forecasting.data.reading.layout.columns import ColumnRoles
from forecasting.data.reading.layout.extract import days_at, piece_of, with_frequency
from forecasting.data.reading.layout.grid import NUMBER, TEXT, Grid, Ints, last_known
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.layout.undated import counted_periods
from forecasting.data.reading.layout.undated_rows import explain_undated_rows
from forecasting.data.reading.names.headings import heading_levels
from forecasting.data.reading.names.levels import Level
from forecasting.data.reading.names.value_columns import named_columns
from forecasting.data.reading.options import NoTableError, ReadOptions, UnclearTableError
from forecasting.data.reading.pointing.dates import DateParts, whole_dates
from forecasting.data.reading.pointing.marks import MarkedSheet
from forecasting.data.reading.report import CellRole, ReadingReport

_NONE = np.zeros(0, np.int64)


def marked_pieces(grid: Grid, options: ReadOptions, report: ReadingReport) -> list[Piece]:
    """Return the series in the marked cells. Every other number is left out as not marked."""
    sheet = MarkedSheet.of(grid, options)
    if (grid.tokens.stamps.grain[grid.codes[sheet.dates & (grid.kind == TEXT)]] == NONE).any():
        mark_months(grid.without(~sheet.dates))
    for place in range(len(sheet.blocks)):
        sheet = sheet.grown(place).turned().grown(place).turned()
    is_unmarked = ~sheet.dates & ~sheet.names
    pieces, axes = [], []
    for place, block in enumerate(sheet.blocks):
        is_unmarked[block.cells] = False
        own, axis = _block_pieces(sheet, place, options, report)
        pieces += own
        axes += [axis] if own else []
    if not pieces:
        raise NoTableError(msg("No numbers are marked. Mark the values, and their dates."))
    grains = {axis.grain for axis in axes}
    if len(grains) > 1 and (DAY not in grains or NONE in grains):
        raise NoTableError(msg("The marked dates have different frequencies. Mark only one."))
    if (is_unmarked & (grid.kind == NUMBER)).any():
        report.note(msg("Numbers outside the marks were left out."))
        report.claim(grid, slice(None), slice(None), CellRole.UNMARKED)
    return (
        pieces if pieces[0].freq else with_frequency(pieces, axes[0], max(grains), options, report)
    )


def _block_pieces(
    sheet: MarkedSheet, place: int, options: ReadOptions, report: ReadingReport
) -> tuple[list[Piece], Axis]:
    """Return the pieces of one block: one for each part of the date that heads its columns."""
    side, top = _date_parts(sheet, place), _date_parts(sheet.turned(), place)
    block = sheet.blocks[place]
    is_wide = block.right - block.left > block.bottom - block.top
    if _fineness(top, is_wide) > _fineness(side, not is_wide):
        sheet, side, top = sheet.turned(), top, side
    grid, block = sheet.grid, sheet.blocks[place]
    if options.dates and not (_fineness(side)[0] or sheet.apart(block, sheet.dates)):
        raise NoTableError(
            msg("No date was found in the marked cells beside or over the values. Mark the dates.")
        )
    all_rows, all_columns = (np.arange(cut.start, cut.stop) for cut in block.cells)
    dates, labels = sheet.beside(block, sheet.dates), sheet.beside(block, sheet.names)
    over, head = (sheet.turned().beside(block.turned(), m.T) for m in (sheet.dates, sheet.names))
    is_row = side.is_dated & ~np.isin(all_rows, [*over, *head])
    is_free = ~np.isin(all_columns, [*dates, *labels])
    has_numbers = (grid.kind[np.ix_(all_rows[is_row], all_columns)] == NUMBER).any(axis=0)
    is_column = top.is_dated & is_free & has_numbers
    rows, columns = all_rows[is_row], all_columns[is_column]
    side, top = side.at(np.flatnonzero(is_row)), top.at(np.flatnonzero(is_column))
    lead = side.column if side.column is not None else max(block.left - 1, 0)
    no_years = np.full(len(grid.codes), UNKNOWN)
    axis = Axis(grid, lead, side.grain, rows, side.stamps, no_years, len(rows), True, True)
    if not len(columns):
        return [], axis
    if not options.names and not len(over):
        head = np.flatnonzero((grid.kind[: rows[0], columns] == TEXT).any(axis=1))[-1:]
    blank = all_columns[is_free & ~has_numbers]
    levels = [
        Level("", [title] * len(columns)) for title in sheet.apart(block, sheet.names)
    ] + heading_levels(_only_marked(sheet, head, options), head, columns, blank, lead)
    keys = np.column_stack([top.stamps.year, top.stamps.part, top.stamps.day, *top.counts])
    groups = np.unique(keys, axis=0, return_inverse=True)[1].ravel() + (len(over) > 0)
    headed = named_columns(axis, levels, groups, columns, "")
    roles = ColumnRoles(columns, labels, _NONE, _NONE, None, None)
    titled = Block(slice(None), head, tuple(sheet.apart(block, sheet.names)))
    pieces = []
    for group in np.unique(groups).tolist():
        at = np.flatnonzero(groups == group)
        is_filled = (grid.kind[np.ix_(rows, columns[at])] == NUMBER).any(axis=1)
        stamps, grain = _stamps(sheet, place, side, top, int(at[0]), options)
        axis = replace(axis, grain=grain, rows=rows[is_filled], stamps=stamps[is_filled])
        if grain == NONE:
            index = counted_periods(len(rows), options, report)
            days, freq = index.asfreq("D").asi8[is_filled], index.freqstr
        else:
            days, freq = days_at(axis, axis.rows, axis.stamps, grain, options, report), ""
        piece = piece_of(axis, titled, days, headed.at(at), roles, report)
        pieces.append(replace(piece, freq=freq))
    report.claim(grid, all_rows, dates, CellRole.DATE)
    report.claim(grid, over, all_columns, CellRole.DATE)
    report.claim(grid, all_rows, labels, CellRole.LABEL)
    report.claim(grid, head, all_columns, CellRole.LABEL)
    _explain_undated(replace(axis, rows=rows), all_rows, columns, pieces, report)
    undated = all_columns[is_free & has_numbers & ~is_column]
    if top.column is not None and len(undated):
        across = replace(axis, grid=grid.turned(), column=top.column, rows=columns, grain=YEAR)
        _explain_undated(across, all_columns[is_free], rows, pieces, report)
    return pieces, axis


def _date_parts(sheet: MarkedSheet, place: int) -> DateParts:
    block = sheet.blocks[place]
    rows = np.arange(block.top, block.bottom + 1)
    return DateParts.of(sheet.grid, rows, sheet.beside(block, sheet.dates))


def _fineness(parts: DateParts, is_longer: bool = False) -> tuple[int, bool]:
    """Return a key by which the finer side of a block is made to run down."""
    return (DAY if parts.counts else parts.grain), is_longer


def _only_marked(sheet: MarkedSheet, head: Ints, options: ReadOptions) -> Grid:
    """Return the grid without the unmarked cells of the rows of names, but for their corner."""
    unmarked = np.zeros_like(sheet.names)
    if options.names:
        unmarked[head] = ~sheet.names[head] & ~sheet.dates.any(axis=0)
    return sheet.grid.without(unmarked)


def _stamps(
    sheet: MarkedSheet, place: int, side: DateParts, top: DateParts, at: int, options: ReadOptions
) -> tuple[Stamps, int]:
    """Return the date of each row in the column `at`, and the grain, which is NONE for no dates."""
    each = np.full(len(side.stamps), at)
    titles = [stamp_within(text) for text in sheet.apart(sheet.blocks[place], sheet.dates)]
    if (finest := max(side.grain, top.grain)) > YEAR or (finest and not side.counts):
        titles = [Stamp(YEAR, title.year) for title in titles]  # a title adds only what they lack
    parts = [side.stamps, top.stamps[each], *(Stamps.of([it] * len(each)) for it in titles)]
    counts = [(own, own.max()) for own in side.counts]
    counts += [(own[each], own.max()) for own in top.counts]
    stamps, grain = whole_dates(parts, counts)
    if grain != NONE and (stamps.year == UNKNOWN).all():
        file = sheet.grid.sheet
        texts = (options.start or "", file.name, PurePath(file.file).stem)
        stamps.year[0] = next((y for y in map(year_of, texts) if y != UNKNOWN), UNKNOWN)
        if stamps.year[0] == UNKNOWN:
            cause = msg("The marked dates have no year. Mark a cell that holds it as a date too.")
            raise UnclearTableError(cause, msg("Or set start, like 2019-01."), "start")
        if not len(sheet.beside(sheet.blocks[place], sheet.names)):
            stamps.year[:] = fill_years(stamps.year, stamps.part)
        stamps.year[:] = stamps.year[last_known(stamps.year != UNKNOWN)]
    return stamps, grain


def _explain_undated(
    axis: Axis, marked: Ints, columns: Ints, pieces: list[Piece], report: ReadingReport
) -> None:
    others = np.setdiff1d(np.arange(len(axis.grid.codes)), marked)
    last_day = max(int(piece.days.max()) for piece in pieces)
    explain_undated_rows(axis, others, columns, columns, last_day, report)
