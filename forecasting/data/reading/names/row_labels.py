"""Splitting the rows of a long table into series, by the labels beside them."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from forecasting.data.reading import words
from forecasting.data.reading.dates.axis import Axis
from forecasting.data.reading.dates.stamps import NONE
from forecasting.data.reading.layout.columns import ColumnRoles
from forecasting.data.reading.layout.grid import MISSING, NUMBER, Ints
from forecasting.data.reading.names.filling import LabelLine, fill_labels
from forecasting.data.reading.names.levels import (
    SAMPLE,
    Level,
    combined,
    count,
    names_of,
    tree_of,
)
from forecasting.data.reading.names.marks import unlisted, without_footnotes
from forecasting.data.reading.names.outline import OutlineLabel, parents_of

MOST_LABEL_COLUMNS = 60
_MOST_CODE_COLUMNS = 8
_LONGEST_NAME = 40  # of a column; a longer text over it is a title
_ONE_ROW_EACH = 0.9  # with this many dates for each row, a repeated date is a slip
_ROWS_FOR_A_CODE = 3  # a column of whole numbers may be codes if each has this many rows


@dataclass(frozen=True)
class RowGroups:
    """These are a block's rows, grouped into series. A wide table has one group, without a name."""

    of_row: Ints
    names: list[str]
    values: Ints  # the value columns that remain
    tree: list[Level] = field(default_factory=list)
    described: list[Level] = field(default_factory=list)  # every column of labels


@dataclass(frozen=True)
class _LabelColumn:
    name: str
    codes: Ints  # for each row, a place in `entries`; 0 is the blank
    entries: list[OutlineLabel]

    def level(self, rows: Ints | slice) -> Level:
        return Level(self.name, [self.entries[code].label for code in self.codes[rows].tolist()])


def row_groups(axis: Axis, rows: Ints, days: Ints, roles: ColumnRoles, values: Ints) -> RowGroups:
    """Group the `rows` of a block, which have these `days` and these columns of `values`."""
    dates = pd.factorize(days)[0]
    columns = _filled_columns(axis, rows, dates, roles.labels[:MOST_LABEL_COLUMNS].tolist())
    chosen: list[int] = []
    groups = np.zeros(len(rows), np.int64)
    if count(dates) <= _ONE_ROW_EACH * len(rows) or any(map(_names_subjects, columns.values())):
        ranked = sorted(columns, key=lambda at: _rank(columns[at]))
        codes = {at: _column(axis, rows, dates, at) for at in _code_columns(axis, rows, values)}
        chosen, groups = _choose({at: columns[at] for at in ranked} | codes, dates)
        columns |= {at: codes[at] for at in codes if at in chosen}
    firsts = np.unique(groups, return_index=True)[1]
    lasts = len(rows) - 1 - np.unique(groups[::-1], return_index=True)[1]
    levels: list[Level] = []
    naming = []
    for at, column in sorted(columns.items()):
        if at in chosen:
            levels += _parents(column, lasts)
            naming.append(len(levels))
        levels.append(column.level(lasts))
    unused = np.setdiff1d(roles.codes, chosen).tolist()
    described = {at: _column(axis, rows, dates, at) for at in unused} | columns
    values = np.setdiff1d(values, chosen)
    if chosen and len(values) > 1 and len(firsts) < len(rows):
        cells = axis.grid.codes[np.ix_(rows, values)]
        varies = (cells != cells[firsts][groups]).any(axis=0)
        values = values[varies] if varies.any() else values  # the others describe a series
    tree = tree_of(levels, naming)
    names = names_of(tree, [levels[place] for place in naming]) or [""]
    return RowGroups(
        groups, names, values, tree, [described[at].level(lasts) for at in sorted(described)]
    )


def _choose(columns: dict[int, _LabelColumn], dates: Ints) -> tuple[list[int], Ints]:
    """Return the columns that name the series, and each row's series.

    Labels count as far as they tell apart the rows of one date, or name places or products. So a
    column of remarks never splits a series, and a date entered twice stays a conflict.
    """
    chosen: list[int] = []
    groups, told = np.zeros_like(dates), count(dates)
    for at, column in columns.items():
        is_subject = _names_subjects(column) and not (chosen and words.GROUP.fullmatch(column.name))
        if words.REMARK.search(column.name) or (told == len(dates) and not is_subject):
            continue
        finer = combined(groups, column.codes)
        now_told = count(combined(finer, dates))
        recurs = count(dates) == 1 or (np.bincount(finer) > 1).mean() > 0.5
        if count(finer) > count(groups) if is_subject else now_told > told and recurs:
            chosen.append(at)
            groups, told = finer, now_told
    return chosen, groups


def _names_subjects(column: _LabelColumn) -> bool:
    return bool(words.SUBJECT.fullmatch(column.name) and np.ptp(column.codes))


def _rank(column: _LabelColumn) -> tuple[int, ...]:
    is_codes = column.level(slice(SAMPLE)).is_codes
    return bool(words.UNIT.search(column.name)), is_codes, -len(pd.unique(column.codes))


def _filled_columns(
    axis: Axis, rows: Ints, dates: Ints, labels: list[int]
) -> dict[int, _LabelColumn]:
    columns = {at: _column(axis, rows, dates, at) for at in labels}
    lines = [
        LabelLine(column.codes, _is_parent(axis, rows, at, column), bool(column.name))
        for at, column in columns.items()
    ]
    return {
        at: _LabelColumn(column.name, column.codes[own.source], column.entries)
        for (at, column), own in zip(columns.items(), fill_labels(lines, dates), strict=True)
    }


def _is_parent(axis: Axis, rows: Ints, at: int, column: _LabelColumn) -> bool:
    """Return whether a change in a column ends the inner labels, as remarks and dates do not."""
    is_dates = (axis.grid.stamps(rows[:SAMPLE], at).grain != NONE).mean() > 0.5
    counts_rows = len(column.entries) > len(rows) and column.level(slice(SAMPLE)).is_codes
    return not (is_dates or counts_rows or words.REMARK.search(column.name))


def _column(axis: Axis, rows: Ints, dates: Ints, at: int) -> _LabelColumn:
    """Return a column of labels. Spellings of one label are merged, unless they share a date."""
    tokens, name = axis.grid.tokens, axis.grid.heading(axis.rows[0], at)
    inverse, cells = pd.factorize(np.append(0, axis.grid.codes[rows, at]))
    texts = list(map(tokens.text, cells.tolist()))
    listed = unlisted(texts)
    spelled: dict[str, str] = {"": ""}
    labels = [
        spelled.setdefault(words.key_of(label) or label, label)
        for label in map(without_footnotes, listed.labels)
    ]
    as_written, codes = (Level("", own).codes[inverse[1:]] for own in (texts, labels))
    if count(combined(dates, codes)) < count(combined(dates, as_written)):
        labels, codes = texts, as_written
    entries: dict[str, OutlineLabel] = {}
    for label, cell, kind in zip(labels, cells.tolist(), listed.kinds, strict=True):
        entries.setdefault(label, OutlineLabel(label, tokens.indent(cell), kind))
    return _LabelColumn(name if len(name) <= _LONGEST_NAME else "", codes, list(entries.values()))


def _parents(column: _LabelColumn, rows: Ints) -> list[Level]:
    """Return the levels that indents and list marks put over a column's labels."""
    codes = column.codes[rows].tolist()
    return [
        Level("", [parents[code - 1] if code else "" for code in codes], is_parent=True)
        for parents in parents_of(column.entries[1:])
    ]


def _code_columns(axis: Axis, rows: Ints, values: Ints) -> list[int]:
    """Return columns of whole numbers that may be identifiers, such as commodity codes."""
    grid, found = axis.grid, []
    for column in values[:-1][:_MOST_CODE_COLUMNS].tolist():
        numbers = grid.numbers(rows, column)
        whole = (numbers == np.floor(numbers)).all()
        complete = np.isin(grid.kind[rows, column], (NUMBER, MISSING)).all()
        if whole and complete and len(pd.unique(numbers)) <= len(rows) / _ROWS_FOR_A_CODE:
            found.append(column)
    return found
