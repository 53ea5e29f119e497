"""Choosing among the readings of one sheet, by how many of its numbers each explains."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np

from forecasting.core.errors import InputError
from forecasting.data.reading.dates.axis import Axis, axis_choices
from forecasting.data.reading.dates.periods import ordinals
from forecasting.data.reading.dates.search import time_axes
from forecasting.data.reading.layout.account import BLOCK, Account
from forecasting.data.reading.layout.extract import pieces_of
from forecasting.data.reading.layout.grid import Grid, distinct
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.options import FREQUENCY_NAMES, AmbiguousError, ReadOptions
from forecasting.data.reading.report import CellRole, ReadingReport

_MOST_RIVALS, _MOST_TABLES = 2, 12  # for each table, and on each sheet


@dataclass(frozen=True, eq=False)
class TableReading:
    """This is one table of a sheet, with the notes and claims that were made in reading it."""

    grid: Grid
    pieces: list[Piece]
    report: ReadingReport
    has_dates: bool = True

    @cached_property
    def account(self) -> Account:
        return Account.of(self.grid, self.report)

    @property
    def freq(self) -> str:
        return self.pieces[0].freq

    @property
    def periods(self) -> int:
        days = np.concatenate([piece.days for piece in self.pieces])
        return len(distinct(ordinals(days, self.freq)))


def tables_of(grid: Grid, options: ReadOptions) -> list[TableReading]:
    """Return the best reading of a sheet, and then readings of what that leaves unexplained.

    The list is empty if the sheet has no dates. A fault in the first table is raised.
    """
    report = ReadingReport()
    first = _best(grid, time_axes(grid, options, report), options, report)
    tables = [first] if first else []
    while 0 < len(tables) < _MOST_TABLES and tables[-1].account.unexplained >= BLOCK:
        if (table := _next_table(tables[-1], options)) is None:
            break
        tables.append(table)
    return tables


def _next_table(before: TableReading, options: ReadOptions) -> TableReading | None:
    """Return a table in what another leaves over. If its dates are unclear, it is as frequent."""
    rest = _remainder(before)
    for tried in (options, options.but(frequency=FREQUENCY_NAMES[before.freq[0]])):
        choices = (axes for axes in axis_choices(rest, tried) if axes[0].regular)
        try:
            return _best(rest, choices, tried, ReadingReport())
        except InputError as error:
            if not (isinstance(error, AmbiguousError) and error.option == "date_order"):
                break
    return None


def _best(
    grid: Grid, choices: Iterator[list[Axis]], options: ReadOptions, report: ReadingReport
) -> TableReading | None:
    """Return the reading on the likeliest axes, or a rival that explains more and is as long.

    Without the second condition, years would beat the months beside them if one were misspelled.
    """
    if (axes := next(choices, None)) is None:
        return None

    def read(axes: list[Axis]) -> TableReading:
        own = ReadingReport()
        own.add(report)
        return TableReading(grid, pieces_of(axes, options, own), own)

    best = read(axes)
    for axes in islice(choices, _MOST_RIVALS) if best.account.unexplained else ():
        with suppress(InputError):
            rival = read(axes)
            if rival.account.unexplained < best.account.unexplained and (
                rival.periods >= best.periods and not axes[0].dates_the_records
            ):
                best = rival
    return best


def _remainder(table: TableReading) -> Grid:
    """Return the grid without a table's cells. Its headings stay if its lines may go on."""
    account, piece = table.account, table.pieces[0]
    is_used = account.roles >= CellRole.LEFT_OUT
    used, unexplained = is_used, account.numbers(CellRole.UNEXPLAINED)
    if piece.grid.across:
        used, unexplained = used.T, unexplained.T
    rows = np.flatnonzero(unexplained[:, piece.columns].any(axis=1))
    filled = np.flatnonzero(piece.grid.codes[: rows[0] if len(rows) else 0].any(axis=1))
    if len(filled) and used[filled[-1]].any():
        used[: min(piece.rows[0], rows[0])] = False
    return table.grid.without(is_used)
