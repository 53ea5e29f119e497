"""The search for the time axis, with the less usual spellings tried only where it falls short."""

import re
from collections.abc import Iterator

import numpy as np

from forecasting.core.messages import msg
from forecasting.data.reading import words
from forecasting.data.reading.dates.axis import Axis, axis_choices
from forecasting.data.reading.dates.eras import with_plain_years
from forecasting.data.reading.dates.languages import mark_months
from forecasting.data.reading.dates.months import mark_headings
from forecasting.data.reading.dates.stamps import MONTH, NONE, YEAR, is_buddhist
from forecasting.data.reading.layout.grid import NUMBER, TEXT, Grid, distinct
from forecasting.data.reading.options import ReadOptions
from forecasting.data.reading.report import ReadingReport, quoted

_MOST_UNREAD = 50  # cells that are looked at


def time_axes(grid: Grid, options: ReadOptions, report: ReadingReport) -> Iterator[list[Axis]]:
    """Yield what `axis_choices` does, allowing months in any language and years in any era."""
    axes = next(choices := axis_choices(grid, options), [])
    if not (axes and _reads_every_month(axes[0])) and mark_months(grid):
        axes = next(choices := axis_choices(grid, options), [])
    lacks_years = axes[0].needs_year if axes else not options.start
    if lacks_years and (plain := with_plain_years(grid, next(iter(axes), None), report)):
        grid = plain
        axes = next(choices := axis_choices(grid, options), [])
    if not axes and not options.start:
        mark_headings(grid, YEAR)  # only now, since over months such years are parts of names
        axes = next(choices := axis_choices(grid, options), [])
    if axes:
        _note_era(axes[0], report)
        yield axes
        yield from choices


def _reads_every_month(axis: Axis) -> bool:
    """Return whether an axis is finer than years, and has no unread words beside values."""
    grid = axis.grid
    if axis.grain == YEAR or not axis.regular:
        return False
    read_alone = grid.stamps(axis.rows, axis.column)
    if axis.grain < MONTH or len(distinct(read_alone.part[read_alone.grain != NONE])) >= 12:
        return True
    unread = (grid.kind[:, axis.column] == TEXT) & (
        grid.stamps(slice(None), axis.column).grain == NONE
    )
    rows = np.flatnonzero(unread)[:_MOST_UNREAD]
    labels = grid.texts(rows[(grid.kind[rows] == NUMBER).any(axis=1)], axis.column)
    known = (words.TOTAL, words.GROWTH, words.TIME, words.COUNTER)
    return all(any(pattern.match(label) for pattern in known) for label in labels)


def _note_era(axis: Axis, report: ReadingReport) -> None:
    text = axis.grid.text(axis.rows[0], axis.column)
    if any(is_buddhist(int(digits)) for digits in re.findall(r"(?<!\d)\d{4}", text)):
        report.note(msg("Dates such as {text} were read as Buddhist years.", text=quoted(text)))
