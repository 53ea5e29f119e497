"""Naming the value columns from the headings over them."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.data.reading import words
from forecasting.data.reading.layout.grid import TEXT, Flags, Grid, Ints, last_known
from forecasting.data.reading.names.filling import FilledLine, LabelLine, fill_labels
from forecasting.data.reading.names.levels import Level, combined, count
from forecasting.data.reading.names.marks import lone_marks, unlisted, without_footnotes
from forecasting.data.reading.names.outline import OutlineLabel, parents_of

_MOST_ROWS = 30  # of headings
_NEAR = 3  # rows above them may hold sections


@dataclass(frozen=True)
class _HeadingRow:
    """This is one row of headings as it is written, with an item for each column."""

    name: str
    labels: list[str]
    indents: list[int]
    marks: list[str]  # the kind of each label's list mark
    is_detached: bool = False


def heading_levels(grid: Grid, head: Ints, values: Ints, blank: Ints, dates: int) -> list[Level]:
    """Return each value column's labels, outermost first. `dates` is the time axis's column.

    Columns without values, the `blank` ones, count too: their headings may open sections.
    """
    blank = blank[(blank > dates) & (blank < values[-1])]
    head = _with_section_rows(grid, head, blank)[-_MOST_ROWS:]
    columns = _headed_columns(grid, head, values, blank)
    is_value = np.isin(columns, values)
    rows = [_row(grid, row, columns, is_value, dates) for row in head.tolist()]
    if rows and not grid.across:
        detached = _are_detached(grid, head, dates)
        rows = [replace(row, is_detached=is_so) for row, is_so in zip(rows, detached, strict=True)]
    if rows and not grid.across and not _names_a_level(rows[-1].name):
        rows[-1] = replace(rows[-1], name="")  # the corner heads the dates below it
    rows = _with_lists_apart(rows)
    written = np.array([list(map(bool, row.labels)) for row in rows]).reshape(-1, len(columns))
    deeper = [np.logical_or.reduce(written[depth + 1 :]) for depth in range(len(rows))]
    lines = [_line(row, reach, is_value) for row, reach in zip(rows, deeper, strict=True)]
    filled = fill_labels(lines, np.zeros(len(columns), np.int64))
    levels = [
        level
        for row, own, reach in zip(rows, filled, deeper, strict=True)
        for level in _family(row, own, is_value, reach)
    ]
    return [level.at(np.flatnonzero(is_value).tolist()) for level in levels]


def _are_detached(grid: Grid, head: Ints, dates: int) -> list[bool]:
    """Return which rows lie past an empty row, are wider than the table, or hold a sentence."""
    detached = []
    is_beyond = ~grid.codes[head[-1] : head[-1] + _MOST_ROWS].any(axis=0)
    for row in head.tolist():
        is_cut_off = not grid.codes[row : head[-1]].any(axis=1).all()
        is_cut_off |= bool(grid.codes[row, is_beyond].any())
        texts = grid.texts(row, np.flatnonzero(grid.codes[row])[:2])
        is_sentence = len(texts) == 1 and texts[0].count(" ") > 1 and not grid.codes[row, dates]
        detached.append(is_cut_off or (is_sentence and row != head[-1]))
    return detached


def _names_a_level(corner: str) -> bool:
    is_known = words.SUBJECT.fullmatch(corner) or words.UNIT_NAME.fullmatch(corner)
    return bool(is_known or words.CODE.search(corner))


def _with_section_rows(grid: Grid, head: Ints, blank: Ints) -> Ints:
    """Add the rows that hold only the headings of sections, and nothing over the values."""
    if not len(head):
        return head
    near = np.arange(max(head.min() - _NEAR, 0), head[-1])
    sections = near[(grid.kind[np.ix_(near, blank)] == TEXT).sum(axis=1) > 1]
    is_after = head > head[-1]  # years that follow the values are the outermost level
    return np.append(head[is_after], np.union1d(head[~is_after], sections))


def _headed_columns(grid: Grid, head: Ints, values: Ints, blank: Ints) -> Ints:
    """Return the value columns, with the empty ones that hold a heading or end one."""
    columns = np.union1d(values, blank)
    is_value = np.isin(columns, values)
    headed = (grid.codes[np.ix_(head, columns)] != 0).any(axis=0)
    return columns[is_value | headed | np.roll(is_value, 1)]


def _row(grid: Grid, row: int, columns: Ints, is_value: Flags, dates: int) -> _HeadingRow:
    texts = ["" if words.BANNER.search(text) else text for text in grid.texts(row, columns)]
    name = grid.text(row, dates) if grid.kind[row, dates] == TEXT else ""
    if not name or words.TIME.fullmatch(name):
        # A pivot table has the name under the corner, where a section's heading could also be.
        unused = [text for text, used in zip(texts, is_value, strict=True) if text and not used]
        is_name = _names_a_level(texts[0]) or (grid.codes[:, columns[0]] != 0).sum() > 1
        name = texts[0] if is_name and unused == texts[:1] else ""
    listed = unlisted(texts)
    labels = list(map(without_footnotes, listed.labels))
    if len(set(labels)) < len(set(listed.labels)):  # Hotel (3) and Hotel (4)
        labels = listed.labels
    indents = list(map(grid.tokens.indent, grid.codes[row, columns].tolist()))
    return _HeadingRow(name, labels, indents, listed.kinds)


def _with_lists_apart(rows: list[_HeadingRow]) -> list[_HeadingRow]:
    """List marks in cells of their own get a row of their own, and mark the labels after them."""
    result: list[_HeadingRow] = []
    handed = [""] * len(rows[0].labels) if rows else []
    for row in rows:
        kinds = lone_marks(row.labels) if row is not rows[-1] else [""] * len(handed)
        labels = ["" if kind else label for label, kind in zip(row.labels, kinds, strict=True)]
        marks = [before or own for before, own in zip(handed, row.marks, strict=True)]
        handed = (
            kinds
            if any(labels)
            else [own or before for own, before in zip(kinds, handed, strict=True)]
        )
        if any(kinds):
            numbers = [label if kind else "" for label, kind in zip(row.labels, kinds, strict=True)]
            result.append(_HeadingRow(row.name, numbers, [0] * len(kinds), [""] * len(kinds)))
        result.append(replace(row, labels=labels, marks=marks))
    return result


def _line(row: _HeadingRow, reach: Flags, is_value: Flags) -> LabelLine:
    """Return a row for filling. A section's heading goes by the code before it, if it has none."""
    level = Level(row.name, ["", *row.labels])
    codes, are_codes = level.codes[1:], level.is_codes or level.is_numbers
    if are_codes:
        codes = codes[np.maximum(last_known(is_value | (codes != 0)), 0)]
    counts_columns = are_codes and 2 * np.count_nonzero(np.diff(codes[codes != 0])) >= len(codes)
    return LabelLine(codes, not counts_columns, bool(row.name), reach)


def _family(row: _HeadingRow, own: FilledLine, is_value: Flags, has_deeper: Flags) -> list[Level]:
    """Return a row's filled labels, after the levels of their parents within that row."""
    level = Level(row.name, row.labels, is_detached=row.is_detached)
    places = [at for at, label in enumerate(row.labels) if label]
    is_empty = ~np.isin(np.arange(len(is_value)), own.source[is_value])
    opens = np.diff(np.cumsum(own.opens)[places], prepend=0) > 0
    entries = [
        OutlineLabel(
            row.labels[at], row.indents[at], row.marks[at], new, is_empty[at], not has_deeper[at]
        )
        for at, new in zip(places, opens.tolist(), strict=True)
    ]
    family = []
    for parents in parents_of(entries):
        by_place = dict(zip(places, parents, strict=True))
        family.append(Level("", [by_place.get(at, "") for at in range(len(is_value))], True))
    return [member.at(own.source.tolist()) for member in (*family, level)]


def naming_levels(levels: list[Level], last_is_heading: bool, years: Ints) -> list[int]:
    """Return the places of the fewest levels that tell apart the columns of any one year.

    Descriptions come before codes, unless they tell apart no more than half of the columns.
    """
    usable = [place for place, level in enumerate(levels) if any(level.labels)]
    if all(levels[place].is_parent and not levels[place].varies for place in usable):
        return []
    years = described = attached = combined(np.zeros_like(years), years - years.min())
    for place in usable:
        if not levels[place].is_codes:
            described = combined(described, levels[place].codes)
        if not levels[place].is_detached:
            attached = combined(attached, levels[place].codes)
    shuns_detached = count(attached) == len(years)
    shuns_codes = 2 * count(described) > len(years)

    def rank(place: int) -> tuple[int, ...]:
        level = levels[place]
        return (
            level.is_numbers,
            level.is_detached and shuns_detached,
            level.is_codes and shuns_codes,
            level.is_parent,
            bool(words.UNIT.search(level.name)),
            -len(set(level.labels) - {""}),
            level.is_codes,
            not (words.INDICATOR.fullmatch(level.name) or words.TITLE.fullmatch(level.name)),
            bool(words.METADATA.search(level.name) or words.DATA_TYPE.fullmatch(level.labels[0])),
            -place if last_is_heading and not level.is_detached else place,
        )

    chosen: list[int] = []
    keys = years
    for place in sorted(usable, key=rank):
        finer = combined(keys, levels[place].codes)
        if not chosen or count(finer) > count(keys):
            chosen.append(place)
            keys = finer
    if not any(levels[place].varies for place in usable):  # a lone series keeps its section
        chosen += [place for place in usable if levels[place].is_parent and place not in chosen]
    return sorted(chosen)
