"""Which of a file's sheets hold the series. Covers, notes and other frequencies stay out."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.errors import InputError
from forecasting.core.messages import Text, listed, msg, named
from forecasting.data.reading import words
from forecasting.data.reading.formats.cells import Sheet
from forecasting.data.reading.layout.account import LARGE_BLOCK, Account
from forecasting.data.reading.layout.contents import lists_series
from forecasting.data.reading.layout.grid import NUMBER, Grid, distinct
from forecasting.data.reading.layout.oversize import check_size
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.layout.printed import with_whole_titles, without_page_breaks
from forecasting.data.reading.layout.rivals import TableReading, tables_of
from forecasting.data.reading.layout.sheet_per_period import snapshot_piece
from forecasting.data.reading.layout.undated import undated_piece
from forecasting.data.reading.options import NoTableError, ReadOptions
from forecasting.data.reading.pointing.pieces import marked_pieces
from forecasting.data.reading.report import CellRole, ReadingReport, quoted


@dataclass(frozen=True)
class _SheetTables:
    """These are the tables that were found on a sheet, with the sheet's own notes and claims."""

    grid: Grid
    tables: list[TableReading]
    report: ReadingReport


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
) -> tuple[list[Piece], list[Account]]:
    """Return the pieces of one file's sheets, and the accounts of the sheets.

    Args:
        sheets: The file's sheets.
        options: The user's overrides and marks.
        report: Collects the notes.
        is_alone: Whether no other file is being read.
    """
    chosen = _chosen(sheets, options, report)
    found: list[_SheetTables] = []
    refusals: list[tuple[Grid, NoTableError]] = []
    for sheet in chosen:
        with naming_place(sheet.title):
            if not options.has_marks:
                check_size(sheet, options)
        grid = Grid.of(sheet, options.skip_rows or 0)
        _note_strays(grid, report)
        try:
            with naming_place(sheet.title):
                found.append(_read(grid, options, is_alone and len(chosen) == 1))
        except NoTableError as error:
            refusals.append((grid, error))
    if not found:
        raise max(refusals, key=lambda pair: (pair[0].kind == NUMBER).sum())[1]
    lists = [each.grid.sheet for each in found if _is_list(each, found)]
    _note_lists(lists, report)
    used = {sheet.name for sheet in lists}
    found = [each for each in found if each.grid.sheet.name not in used]
    kept = _best([table for each in found for table in each.tables], options)
    accounts = [_account(each, kept, report) for each in found if set(each.tables) & set(kept)]
    _check_mostly_explained(accounts)
    if options.start and "start" not in report.guesses:
        line = msg("The first period was not used: the file has its own dates.")
        report.note(line, warning=True)
    used |= {each.grid.sheet.name for each in kept}
    left = [quoted(sheet.name) for sheet in chosen if sheet.name not in used and sheet.rows]
    unread = [Account.of(g) for g, _ in refusals if not words.FRONT_MATTER.fullmatch(g.sheet.name)]
    line = msg("Sheets left out, having no dated values of this frequency: {items}.")
    report.gather(line, left, warning=any(account.unexplained for account in unread))
    return [piece for each in kept for piece in each.pieces], accounts + unread


def _account(sheet: _SheetTables, kept: list[TableReading], report: ReadingReport) -> Account:
    """Return the account of a sheet, of whose tables some are `kept`, and add its notes."""
    grid, tables, own = sheet.grid, sheet.tables, sheet.report
    for table in tables:
        if table in kept:
            own.add(table.report)
            own.claims += table.report.claims
            continue
        piece = table.pieces[0]
        line = msg("Left out as a table of its own, from: {items}.")
        own.gather(line, [piece.grid.column_name(piece.axis or 0)], warning=True)
        own.claims += [
            replace(claim, role=min(claim.role, CellRole.LEFT_OUT)) for claim in table.report.claims
        ]
    is_as_read = len(tables) == 1 and len(own.claims) == len(tables[0].report.claims)
    account = tables[0].account if is_as_read else Account.of(grid, own)
    account.write(own)
    report.add(own)
    return account


def _check_mostly_explained(accounts: list[Account]) -> None:
    """Refuse a reading that leaves a block unexplained, and more numbers than it reads."""
    unexplained = sum(account.unexplained for account in accounts)
    if unexplained < LARGE_BLOCK:
        return
    values = sum(int(account.numbers(CellRole.VALUE).sum()) for account in accounts)
    if unexplained > values:
        worst = max(accounts, key=lambda account: account.unexplained)
        with naming_place(worst.grid.sheet.file):
            raise InputError(
                "Dates were found for {values:,} numbers, but not for {count:,} others, in "
                "{place}. Mark the dates, names and values that you want.",
                values=values,
                count=unexplained,
                place=worst.unexplained_place,
            )


def _note_strays(grid: Grid, report: ReadingReport) -> None:
    name = quoted(grid.sheet.name)
    cells = [
        msg("{cell} of {sheet}", cell=grid.cell_name(*at), sheet=name) for at in grid.sheet.strays
    ]
    report.gather(msg("Left out as stray cells, far from the table: {items}."), cells)


def _read(grid: Grid, options: ReadOptions, is_alone: bool) -> _SheetTables:
    """Read a sheet by its marks, or else by its dates, or else as one period or as undated."""
    report, own = ReadingReport(), ReadingReport()
    if options.has_marks:
        table = TableReading(grid, marked_pieces(grid, options, own), own)
        return _SheetTables(grid, [table], report)
    tidy = with_whole_titles(without_page_breaks(grid, report))
    if not (tables := tables_of(tidy, options)):
        snapshot = None if is_alone or options.start else snapshot_piece(tidy, options, own)
        tables = [TableReading(tidy, [snapshot or undated_piece(tidy, options, own)], own, False)]
    return _SheetTables(grid, tables, report)


def _is_list(sheet: _SheetTables, found: list[_SheetTables]) -> bool:
    firsts = [each.tables[0] for each in found if each is not sheet]
    others = [piece for table in firsts if table.has_dates for piece in table.pieces]
    return sheet.tables[0].has_dates and lists_series(sheet.tables[0].pieces, others)


def _note_lists(sheets: list[Sheet], report: ReadingReport) -> None:
    names = [quoted(sheet.name) for sheet in sheets]
    report.gather(msg("Sheets left out as lists of contents: {items}."), names)


def _best(found: list[TableReading], options: ReadOptions) -> list[TableReading]:
    """Return the dated tables of the frequency asked for, or of that with the most periods."""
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
