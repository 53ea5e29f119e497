"""Which value columns of a block are series, and what each is called."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from forecasting.core.errors import InputError
from forecasting.core.messages import msg
from forecasting.data.quantity import units
from forecasting.data.reading import words
from forecasting.data.reading.dates.axis import Axis
from forecasting.data.reading.dates.stamps import MONTH, UNKNOWN
from forecasting.data.reading.dates.years import COMPARISON
from forecasting.data.reading.layout.account import ATTRIBUTES, TOTALS
from forecasting.data.reading.layout.blocks import Block
from forecasting.data.reading.layout.grid import Flags, Ints
from forecasting.data.reading.layout.summing_up import sums_up
from forecasting.data.reading.names.headings import naming_levels
from forecasting.data.reading.names.levels import SAMPLE, Level, names_of, tree_of
from forecasting.data.reading.report import UNEXPLAINED, CellRole, ReadingReport, quoted

_MOST_REPORTED = 50  # columns


@dataclass(frozen=True)
class ValueColumns:
    """These are a block's value columns, with an item for each in every field and level."""

    columns: Ints
    years: Ints  # 0 where the rows have their own
    names: list[str]
    tree: list[Level] = field(default_factory=list)
    described: list[Level] = field(default_factory=list)  # every row of headings

    def at(self, places: Ints) -> Self:
        own = places.tolist()
        return type(self)(
            self.columns[places],
            self.years[places],
            [self.names[place] for place in own],
            [level.at(own) for level in self.tree],
            [level.at(own) for level in self.described],
        )


def value_columns(
    axis: Axis, block: Block, levels: list[Level], years: Ints, values: Ints, report: ReadingReport
) -> ValueColumns:
    grid = axis.grid
    corner = grid.text(block.head[-1], axis.column) if len(block.head) else ""
    if (
        axis.grain == MONTH
        and words.DAY.fullmatch(corner)
        and {"1", "28"} <= set(levels[-1].labels)
    ):
        raise InputError("Days by months cannot be read. Give each day a row with its full date.")
    levels = [
        replace(level, labels=["" if words.TIME.fullmatch(text) else text for text in level.labels])
        for level in levels
    ]
    kept = np.flatnonzero(~_left_out(axis, axis.rows[block.at], levels, years, values, report))
    levels, years, values = [level.at(kept.tolist()) for level in levels], years[kept], values[kept]
    if not len(kept):
        return ValueColumns(values, years, [])
    return named_columns(axis, levels, years, values, corner)


def named_columns(
    axis: Axis, levels: list[Level], years: Ints, values: Ints, corner: str
) -> ValueColumns:
    """Name each column by the fewest of its labels. `corner` is the text over the dates."""
    levels = _with_units_named(levels)
    naming = naming_levels(levels, not corner or bool(words.TIME.fullmatch(corner)), years)
    tree = tree_of(levels, naming)
    found = names_of(tree, [levels[place] for place in naming]) or [""] * len(values)
    seen: Counter[tuple[int, str]] = Counter()
    names = []
    for name, year, column in zip(found, years.tolist(), values.tolist(), strict=True):
        if not name and not year and len(values) > 1:
            name = axis.grid.series_name(column).title()
        seen[year, name] += 1
        names.append(f"{name} ({seen[year, name]})" if name and seen[year, name] > 1 else name)
    return ValueColumns(values, years, names, tree, levels)


def _with_units_named(levels: list[Level]) -> list[Level]:
    """Return the levels, with a row of units named Unit even where its corner is blank."""
    if len(levels) > 1 and not levels[-1].name and levels[-2].varies and not levels[-2].is_parent:
        labels = list(filter(None, levels[-1].labels))
        if labels and all(map(units.is_only_unit_words, labels[:SAMPLE])):
            return [*levels[:-1], replace(levels[-1], name="Unit")]
    return levels


def _left_out(
    axis: Axis, rows: Ints, levels: list[Level], years: Ints, values: Ints, report: ReadingReport
) -> Flags:
    """Return which columns hold growth or attributes, or lack the year that the others have."""
    grid = axis.grid
    bare = [level.labels for level in levels if any(level.labels) and not level.is_parent]
    dropped = np.isin(years, (UNKNOWN, COMPARISON))
    if bare and len(values) > 1 and (grid.across or years.any()):
        growth = np.array([bool(words.GROWTH.fullmatch(text)) for text in bare[-1]])
        dropped |= growth & ~growth.all()
    # Statistical exchange formats have one column of values; their other numbers are attributes.
    if bare and "obs_value" in (last := [text.lower().split(":")[0] for text in bare[-1]]):
        dropped |= np.array(last) != "obs_value"
    for place in np.flatnonzero(dropped)[:_MOST_REPORTED].tolist():
        text = next((labels[place] for labels in bare[::-1] if labels[place]), "")
        item = quoted(text) if text else grid.column_name(values[place])
        is_total = sums_up(grid.turned(), values[place], values[~dropped], rows)
        if years[place] == COMPARISON:
            line = msg("Left out as a comparison with another year: {items}.")
            report.gather(line, [grid.column_name(values[place])])
        elif is_total or words.is_derived(text):
            report.leave_out(grid, rows, values[place], TOTALS, item)
        elif years[place] == UNKNOWN:
            line = msg("Left out for want of a year: {items}.", code=UNEXPLAINED)
            report.claim(grid, rows, values[place], CellRole.UNEXPLAINED, line, item)
        else:
            report.leave_out(grid, rows, values[place], ATTRIBUTES, item)
    report.leave_out(grid, rows, values[dropped & (years != UNKNOWN)])
    return dropped
