"""Step 5: name the series, from the headings over columns and the labels beside rows."""

import numpy as np
import pandas as pd

from forecasting.data.reading import words
from forecasting.data.reading.dates.axis import Axis
from forecasting.data.reading.layout.grid import MISSING, NUMBER, Grid, Ints, carried

JOINER = " · "


def heading_levels(
    grid: Grid, head: Ints, values: Ints, blank: Ints, first: int
) -> list[list[str]]:
    """For each heading row, its text over each value column, with merged cells spread out.

    A heading over an empty column opens a section, and these form one more level, the first.
    """
    columns = np.union1d(values, blank[blank > first])
    is_value = np.isin(columns, values)
    codes = grid.codes[np.ix_(head[-30:], columns)]
    levels = []
    for place, row in enumerate(codes):
        spans = (row == 0) & (codes[place + 1 :] != 0).any(axis=0)
        source = carried(~spans)
        spread = np.where(source >= 0, row[source], 0)
        levels.append([grid.tokens.text(code) for code in spread[is_value].tolist()])
    sections = [""] * len(values)
    if len(codes) and not is_value.all():
        opening = codes[np.argmax(codes != 0, axis=0), np.arange(len(columns))]
        source = carried(~is_value & (opening != 0))[is_value]
        sections = [grid.tokens.text(opening[at]) if at >= 0 else "" for at in source.tolist()]
    return [sections, *levels]


def column_names(levels: list[list[str]], last_is_heading: bool, years: Ints) -> list[str]:
    """The shortest names that tell apart the columns of any one year."""
    sections, *levels = levels
    levels = [level for level in levels if any(level)]
    if not levels:
        return sections if len(set(sections)) > 1 else [""] * len(sections)
    ranked = sorted(
        range(len(levels)),
        key=lambda place: (
            _are_numbers(levels[place]),
            -len(set(levels[place]) - {""}),
            _are_codes(levels[place]),
            -place if last_is_heading else place,
        ),
    )
    levels.append(sections)
    ranked.insert(sum(not _are_numbers(level) for level in levels[:-1]) or 1, len(levels) - 1)
    chosen: list[int] = []
    keys = years
    for place in ranked:
        finer = _combined(keys, pd.factorize(np.array(levels[place], object))[0])
        if not chosen or len(np.unique(finer)) > len(np.unique(keys)):
            chosen.append(place)
            keys = finer
    chosen.sort(key=lambda place: (levels[place] is not sections, place))  # the section leads
    parts = zip(*(levels[place] for place in chosen), strict=True)
    return [JOINER.join(dict.fromkeys(filter(None, part))) for part in parts]


def _are_numbers(level: list[str]) -> bool:
    return not any(character.isalpha() for text in level[:50] for character in text)


def _are_codes(level: list[str]) -> bool:
    return all(words.is_code(text) for text in level[:50] if text)


def _combined(one: Ints, other: Ints) -> Ints:
    return pd.factorize(one.astype(np.int64) * (int(other.max()) + 1) + other)[0]


def row_groups(
    axis: Axis, rows: Ints, days: Ints, labels: Ints, values: Ints
) -> tuple[Ints, list[str], Ints]:
    """Split a long table: each row's group, the groups' names, and the value columns that remain.

    Labels count only as far as they tell apart the rows of one date. So a column of remarks
    never splits a series, and a date entered twice stays a conflict.
    """
    grid = axis.grid
    groups, dates = np.zeros(len(rows), np.int64), pd.factorize(days)[0]
    told = int(dates.max()) + 1
    if told > 0.9 * len(rows) and not _takes_turns(axis, rows, labels):
        return groups, [""], values
    chosen: dict[int, Ints] = {}
    candidates = {column: _labels_at(axis, rows, column) for column in labels[:60].tolist()}
    ranked = sorted(
        candidates,
        key=lambda column: (
            bool(words.UNIT.search(grid.heading(axis.rows[0], column))),
            _are_codes(grid.texts(rows[:50], column)),
            -len(pd.unique(candidates[column])),
        ),
    )
    for column in ranked + _code_columns(axis, rows, values):
        if words.REMARK.search(grid.heading(axis.rows[0], column)):
            continue
        if told == len(rows) and chosen:
            break
        codes = candidates.get(column, grid.codes[rows, column])
        finer = _combined(groups, codes)
        count = int(_combined(finer, dates).max()) + 1
        helps = count > told or (told == len(rows) and finer.any())
        if helps and (np.bincount(finer) > 1).mean() > 0.5:
            chosen[column], groups, told = codes, finer, count
    firsts = np.unique(groups, return_index=True)[1]
    parts = [
        [grid.tokens.text(code) for code in chosen[c][firsts].tolist()] for c in sorted(chosen)
    ]
    names = [JOINER.join(filter(None, part)) for part in zip(*parts, strict=True)] or [""]
    values = np.setdiff1d(values, list(chosen))
    if chosen and len(values) > 1:  # a number that never changes within a series describes it
        codes = grid.codes[np.ix_(rows, values)]
        varies = (codes != codes[firsts][groups]).any(axis=0)
        values = values[varies] if varies.any() else values
    return groups, names, values


def _takes_turns(axis: Axis, rows: Ints, labels: Ints) -> bool:
    """Whether the place or product changes though no date repeats: two series, end to end."""
    return any(
        words.SUBJECT.fullmatch(axis.grid.heading(axis.rows[0], column))
        and len(np.unique(_labels_at(axis, rows, column))) > 1
        for column in labels[:60].tolist()
    )


def _labels_at(axis: Axis, rows: Ints, column: int) -> Ints:
    """A label column's codes. A label written once holds until the next, as in a merged cell."""
    codes = axis.grid.codes[rows, column]
    filled = codes if not codes[0] else codes[carried(codes != 0)]
    # Spellings that differ only in spaces are one label.
    inverse, distinct = pd.factorize(filled)
    first: dict[str, int] = {}
    same = [first.setdefault(axis.grid.tokens.text(code), code) for code in distinct.tolist()]
    return np.array(same, np.int64)[inverse]


def _code_columns(axis: Axis, rows: Ints, values: Ints) -> list[int]:
    """Columns of whole numbers that may be identifiers, such as commodity codes."""
    grid, found = axis.grid, []
    for column in values[:-1][:8].tolist():
        numbers = grid.numbers(rows, column)
        whole = (numbers == np.floor(numbers)).all()
        complete = np.isin(grid.kind[rows, column], (NUMBER, MISSING)).all()
        if whole and complete and len(np.unique(numbers)) <= len(rows) / 3:
            found.append(column)
    return found
