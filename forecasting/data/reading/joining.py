"""Joining the pieces of all sheets and files into one table."""

from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import msg
from forecasting.data.reading import limits
from forecasting.data.reading.about import About
from forecasting.data.reading.conflicts import Conflict, differ, refusal
from forecasting.data.reading.dates.periods import ordinals
from forecasting.data.reading.layout.grid import Ints
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.layout.sheets import naming_place
from forecasting.data.reading.names.describing import about_of
from forecasting.data.reading.names.identity import with_one_name_each
from forecasting.data.reading.names.rewording import with_latest_wording
from forecasting.data.reading.names.subjects import subject_of, with_subject, with_subjects
from forecasting.data.reading.options import ReadOptions
from forecasting.data.reading.report import ReadingReport
from forecasting.data.reading.words import key_of
from forecasting.data.series import Array

_MOST_COMPARED = 200  # series, in the search for a repeat
_FEWEST_REPEATED = 6  # values that must be equal in a repeat


def join(
    pieces: list[Piece], values: list[Array], options: ReadOptions, report: ReadingReport
) -> tuple[pd.DataFrame, About]:
    """Return the table and its description. Series of one name become one column.

    Args:
        pieces: The rectangles of cells, of every sheet and file.
        values: The numbers in each piece.
        options: The user's overrides, of which this step uses `duplicates`.
        report: Collects the notes.
    """
    index, rows = _calendar(pieces, values)
    pieces = with_subjects(with_one_name_each(pieces, report), rows, values, report)
    pieces = with_latest_wording(pieces, values, report)
    labels, places = _columns(pieces)
    limits.check_table(len(index), len(labels))
    table = np.full((len(labels), len(index)), np.nan)
    for piece, row, place, cells in zip(pieces, rows, places, values, strict=True):
        known = ~np.isnan(cells)
        series = place.reshape(-1, cells.shape[1])[piece.groups]
        spots = (series * len(index) + row[:, None])[known]
        is_taken = ~np.isnan(table.reshape(-1)[spots])
        rivals = _write(table.reshape(-1), spots, cells[known], options.duplicates, report)
        if rivals is not None:
            first = int(np.argmax(differ(rivals, cells[known])))
            column, own = series[known][first], series[known] == series[known][first]
            i, j = np.argwhere(known)[own].T
            conflict = Conflict(
                piece,
                labels[column],
                pd.Series(table[column], index),
                rows=i,
                columns=j,
                periods=row[i],
                values=cells[i, j],
                rivals=rivals[own],
                is_between_pieces=is_taken[first],
            )
            with naming_place(piece.grid.sheet.title):
                raise refusal(conflict)
    if np.isinf(table).any():
        raise InputError("The values are too large to add up. Correct them.")
    kept = _without_repeats(table, labels, pieces, places, report)
    if "" in labels:
        name = subject_of(next(piece for piece in pieces if "" in piece.names))
        labels[labels.index("")] = f"{name} (unnamed)" if name in labels else name
    elif len(labels) == 1:
        labels[0] = with_subject(labels[0], pieces[0])
    named = [
        replace(piece, names=[labels[at] for at in place.tolist()])
        for piece, place in zip(pieces, places, strict=True)
    ]
    columns = [labels[place] for place in kept]
    return pd.DataFrame(table[kept].T, index=index, columns=columns), about_of(named, columns)


def _calendar(pieces: list[Piece], values: list[Array]) -> tuple[pd.PeriodIndex, list[Ints]]:
    """Return the table's periods, and the place in them of each piece's rows."""
    freq = pieces[0].freq
    periods = [ordinals(piece.days, freq) for piece in pieces]
    held = np.concatenate(
        [p[~np.isnan(v).all(axis=1)] for p, v in zip(periods, values, strict=True)]
    )
    if not len(held):
        raise InputError("No numbers were found. A table needs dates with values beside them.")
    first, length = int(held.min()), int(np.ptp(held)) + 1
    limits.check_table(length, 1)
    index = pd.PeriodIndex.from_ordinals(np.arange(first, first + length), freq=freq, name="date")
    return index, [own - first for own in periods]


def _columns(pieces: list[Piece]) -> tuple[list[str], list[Ints]]:
    """Return the table's names as first spelled, and the place in them of each piece's."""
    columns: dict[str, int] = {}
    spelled: dict[str, str] = {}
    places = []
    for piece in pieces:
        names = [spelled.setdefault(key_of(name), name) for name in piece.names]
        places.append(np.array([columns.setdefault(name, len(columns)) for name in names]))
    return list(columns), places


def _write(
    table: Array, spots: Ints, values: Array, duplicates: str | None, report: ReadingReport
) -> Array | None:
    """Put values in the flat table. If some are in conflict, give each spot's first value."""
    before = table[spots]
    marks = np.arange(len(spots), dtype=float)
    table[spots[::-1]] = marks[::-1]
    earliest = table[spots].astype(np.int64)  # the first of these values to claim each spot
    repeats = (earliest != marks) | ~np.isnan(before)
    table[spots] = values
    if not repeats.any():
        return None
    rivals = np.where(np.isnan(before), values[earliest], before)
    if duplicates != "last":
        table[spots] = rivals
    if duplicates == "sum":
        with np.errstate(over="ignore"):
            np.add.at(table, spots[repeats], values[repeats])
        report.note(msg("Values for the same period were added up."))
    elif not differ(rivals, values).any():
        report.note(msg("Values that appear twice for the same period were counted once."))
    elif duplicates == "first":
        report.note(msg("Where a period had two values, the first was kept."))
    elif duplicates == "last":
        report.note(msg("Where a period had two values, the last was kept."))
    else:
        return rivals
    return None


def _without_repeats(
    table: Array, labels: list[str], pieces: list[Piece], places: list[Ints], report: ReadingReport
) -> list[int]:
    """Return the columns with values, less any that another sheet holds again without a name."""
    kept = np.flatnonzero(~np.isnan(table).all(axis=1)).tolist()
    if "" not in labels or len(kept) > _MOST_COMPARED:
        return kept
    unnamed = labels.index("")
    home = {
        int(at): piece.grid.sheet for piece, own in zip(pieces, places, strict=True) for at in own
    }
    for other in kept:
        if home[other] is home[unnamed]:
            continue
        earlier, later = sorted((other, unnamed))
        for copy, whole in ((later, earlier), (earlier, later)):
            known = ~np.isnan(table[copy])
            is_equal = np.array_equal(table[copy, known], table[whole, known])
            if is_equal and known.sum() >= _FEWEST_REPEATED:
                report.gather(
                    msg("Left out as a repeat of other data: {items}."), [home[copy].title]
                )
                return [place for place in kept if place != copy]
    return kept
