"""A label that is written once, as in a merged cell, holds until the next, within its parent.

The one rule serves headings over columns and labels beside rows.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.data.reading.layout.grid import Flags, Ints, last_known
from forecasting.data.reading.names.levels import combined, count


@dataclass(frozen=True)
class LabelLine:
    """This holds the cells of one level of labels as codes, with 0 for a blank."""

    codes: Ints
    is_parent: bool = True  # a change of its label ends those of the later lines
    is_named: bool = False  # as by Country, and so no loose caption
    reach: Flags | None = None  # the only places to which a label may be carried


@dataclass(frozen=True)
class FilledLine:
    source: Ints  # for each place, the one whose cell it goes by; that cell may be blank
    opens: Flags  # the places at which a new parent begins


def fill_labels(lines: Sequence[LabelLine], dates: Ints) -> list[FilledLine]:
    """Fill the blanks of each line, outermost first. `dates` numbers each place's period."""
    places = np.arange(len(dates))
    opens, outer, result = places == 0, np.zeros_like(dates), []
    for depth, line in enumerate(lines):
        source = places
        if line.codes.any() and not line.codes.all():
            source = _sources(
                line, [inner.codes for inner in lines[depth + 1 :]], dates, opens, outer
            )
        result.append(FilledLine(source, opens))
        if line.is_parent and depth + 1 < len(lines):
            labels = line.codes[source]
            opens, outer = opens | (labels != np.roll(labels, 1)), combined(outer, labels)
    return result


def _sources(line: LabelLine, inner: list[Ints], dates: Ints, opens: Flags, outer: Ints) -> Ints:
    codes, places = line.codes, np.arange(len(dates))
    inner = [deeper for deeper in inner if np.ptp(deeper)]
    origin = places if line.is_named else _centred(codes, _keys(dates, inner, opens))
    written = codes[origin] != 0
    stops = written | opens | (False if line.reach is None else ~line.reach)
    if not inner:  # where a label's first date comes round again, a group without a label begins
        stops |= (dates == dates[last_known(stops)]) & (dates != np.roll(dates, 1))
    source = origin[last_known(stops)]
    keys = combined(outer, _keys(dates, inner, stops))
    gain = count(combined(keys, codes[source])) - count(combined(keys, codes))
    repeats = (written & ~opens & (codes == np.roll(codes, 1))).sum()
    blank_runs = (~written & np.roll(written, 1) & ~opens).sum()
    # A line that repeats its labels, or would clash if it were filled, means its blanks.
    is_written_in_full = gain < 0 or (gain == 0 and repeats >= max(blank_runs, 1))
    return places if is_written_in_full else source


def _keys(dates: Ints, inner: list[Ints], opens: Flags) -> Ints:
    """Return what tells apart the places under one label: their date and their inner labels."""
    for deeper in inner:
        opens = opens | (deeper != 0)
        dates = combined(dates, deeper[last_known(opens)])
    return dates


def _centred(codes: Ints, keys: Ints) -> Ints:
    """Return the places, with each caption that stands inside its run swapped to the start of it.

    This is for the same dates or labels running several times, as for values and then shares.
    `keys` are numbered as they first appear, so each run counts up by one.
    """
    places, written = np.arange(len(codes)), np.flatnonzero(codes)
    starts = np.diff(keys, prepend=keys[0]) != 1
    runs = np.cumsum(starts) - 1
    lengths, captions = np.bincount(runs), np.bincount(runs[written], minlength=count(runs))
    repeat_the_first = len(lengths) > 1 and lengths[0] == count(keys)
    if repeat_the_first and captions.max() == 1 and (captions.all() or not np.ptp(lengths)):
        first = places[starts][runs[written]]
        places[written], places[first] = first, written
    return places
