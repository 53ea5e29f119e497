"""Cutting the marked cells of a sheet into pieces, with no guess about where the table lies."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from forecasting.core.messages import msg
from forecasting.data.reading.dates.languages import mark_months
from forecasting.data.reading.dates.stamps import DAY, NONE, YEAR
from forecasting.data.reading.layout.blocks import Block
from forecasting.data.reading.layout.columns import ColumnRoles
from forecasting.data.reading.layout.extract import days_at, piece_of, with_frequency
from forecasting.data.reading.layout.grid import NUMBER, TEXT, Grid
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.layout.undated import counted_periods
from forecasting.data.reading.layout.undated_rows import explain_undated_rows
from forecasting.data.reading.names.value_columns import named_columns
from forecasting.data.reading.options import NoTableError, ReadOptions
from forecasting.data.reading.pointing.block import MarkedBlock
from forecasting.data.reading.pointing.marks import MarkedSheet
from forecasting.data.reading.report import CellRole, ReadingReport


def marked_pieces(grid: Grid, options: ReadOptions, report: ReadingReport) -> list[Piece]:
    """Return the series in the marked cells. Every other number is left out as not marked."""
    sheet = MarkedSheet.of(grid, options)
    if (grid.tokens.stamps.grain[grid.codes[sheet.dates & (grid.kind == TEXT)]] == NONE).any():
        mark_months(grid.without(~sheet.dates))
    for place in range(len(sheet.blocks)):
        sheet = sheet.grown(place).turned().grown(place).turned()
    blocks = [MarkedBlock.of(sheet, cells) for cells in sheet.blocks]
    if options.dates and not all(block.has_dates for block in blocks):
        raise NoTableError(
            msg("No date was found in the marked cells beside or over the values. Mark the dates.")
        )
    blocks = [block for block in blocks if len(block.columns)]
    if not blocks:
        raise NoTableError(msg("No numbers are marked. Mark the values, and their dates."))
    found = [each for block in blocks for each in _pieces(block, options, report)]
    pieces, grains = [piece for piece, _ in found], {grain for _, grain in found}
    if len(grains) > 1 and (DAY not in grains or NONE in grains):
        raise NoTableError(msg("The marked dates have different frequencies. Mark only one."))
    for block in blocks:
        _claim(block, max(int(piece.days.max()) for piece in pieces), report)
    _claim_unmarked(sheet, report)
    if NONE in grains:
        return pieces
    return with_frequency(pieces, blocks[0].axis, max(grains), options, report)


def _pieces(
    block: MarkedBlock, options: ReadOptions, report: ReadingReport
) -> Iterator[tuple[Piece, int]]:
    """Yield a piece, with its grain, for each part of the date that heads the block's columns."""
    columns, none = block.columns, block.columns[:0]
    headed = named_columns(block.axis, block.levels, block.date_groups, columns, "")
    roles = ColumnRoles(columns, block.columns_beside(block.sheet.names), none, none, None, None)
    titled = Block(slice(None), block.head, block.titles)
    for group in np.unique(block.date_groups).tolist():
        own = headed.at(np.flatnonzero(block.date_groups == group))
        is_filled = (block.sheet.grid.kind[np.ix_(block.rows, own.columns)] == NUMBER).any(axis=1)
        stamps, grain = block.dates_in(int(own.columns[0]), options.start)
        axis = replace(block.axis, rows=block.rows[is_filled], stamps=stamps[is_filled])
        if grain == NONE:
            index = counted_periods(len(block.rows), options, report)
            days, freq = index.asfreq("D").asi8[is_filled], index.freqstr
        else:
            days, freq = days_at(axis, axis.rows, axis.stamps, grain, options, report), ""
        yield replace(piece_of(axis, titled, days, own, roles, report), freq=freq), grain


def _claim(block: MarkedBlock, last_day: int, report: ReadingReport) -> None:
    """Claim a block's dates and names, and explain its rows and columns that have no date."""
    sheet, cells, axis = block.sheet, block.cells, block.axis
    for marks, role in ((sheet.dates, CellRole.DATE), (sheet.names, CellRole.LABEL)):
        report.claim(sheet.grid, cells.rows, block.columns_beside(marks), role)
        report.claim(sheet.grid, block.rows_over(marks), cells.columns, role)
        for row, column in sheet.cells_apart(marks):
            report.claim(sheet.grid, row, column, role)
    report.claim(sheet.grid, block.head, block.columns, CellRole.LABEL)
    ways = [(axis, cells.rows, block.columns)]
    if block.top.column is not None:
        across = replace(axis, grid=sheet.grid.turned(), column=block.top.column, grain=YEAR)
        ways.append((replace(across, rows=block.columns), block.numeric_columns, block.rows))
    for own, marked, values in ways:
        others = np.setdiff1d(np.arange(len(own.grid.codes)), marked)
        explain_undated_rows(own, others, values, values, last_day, report)


def _claim_unmarked(sheet: MarkedSheet, report: ReadingReport) -> None:
    is_unmarked = (sheet.grid.kind == NUMBER) & ~sheet.dates & ~sheet.names
    for cells in sheet.blocks:
        is_unmarked[cells.cells] = False
    if is_unmarked.any():
        report.note(msg("Numbers outside the marks were left out."))
        report.claim(sheet.grid, slice(None), slice(None), CellRole.UNMARKED)
