"""What to say when a period has two values. An override is named only where it would be right."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, joined, msg
from forecasting.data.quantity import Quantity
from forecasting.data.reading.layout.grid import Ints
from forecasting.data.reading.layout.piece import Piece
from forecasting.data.reading.options import AmbiguousError
from forecasting.data.reading.report import quoted
from forecasting.data.series import Array

_A_FEW = 0.1  # of a series' periods may be entered twice, or corrected, by a slip
_OFTEN = 0.25  # of the periods have several records; fewer come from misread dates
_REVISION = 0.1  # a later release seldom moves a value by more than this share


@dataclass(frozen=True)
class Conflict:
    """A conflict holds one piece's cells of a series that has two values for some period."""

    piece: Piece
    name: str
    series: pd.Series  # as joined so far
    rows: Ints  # places in `piece.rows`
    columns: Ints  # places in `piece.columns`
    periods: Ints  # places in `series`
    values: Array
    rivals: Array  # the first value that each of those periods was given
    is_between_pieces: bool

    @property
    def differs(self) -> Ints:
        return np.flatnonzero(differ(self.rivals, self.values))


def differ(one: Array, other: Array) -> np.ndarray:
    return ~np.isclose(one, other, rtol=1e-9, atol=0)


def refusal(conflict: Conflict) -> InputError:
    cause, held = _cause(conflict), conflict.series.count()
    doubled = len(np.unique(conflict.periods[conflict.differs]))
    is_rare = doubled <= max(1, _A_FEW * held) and doubled < held
    if conflict.is_between_pieces:
        one, other = (side[conflict.differs] for side in (conflict.rivals, conflict.values))
        if is_rare or np.median(abs(one - other) - _REVISION * abs(one)) <= 0:
            advice = msg("If one is a revision, set duplicates to first or last.")
            return AmbiguousError(cause, advice, "duplicates", msg("One may be a revision."))
    elif _are_records(conflict):
        advice = msg("If each row is one record, such as a sale, set duplicates to sum.")
        remedy = msg("If each row is one record, such as a sale, add them up.")
        return AmbiguousError(cause, advice, "duplicates", remedy)
    elif is_rare and _is_beside_a_gap(conflict):
        advice = msg("A period next to it has none, so a date is probably mistyped. Correct it.")
        return InputError(joined([cause, advice]))
    elif is_rare:
        advice = msg("Correct the date, or set duplicates to first, last or sum.")
        return AmbiguousError(cause, advice, "duplicates", remedy=msg("Correct the date."))
    advice = msg(
        "This is so for {count:,} of its {held:,} periods, so either a year is mistyped or these "
        "are different series. Correct the year, or give each series a label of its own.",
        count=doubled,
        held=held,
    )
    if held == 1:
        advice = msg("The file has only one period. Give each row a label, and add other periods.")
    return InputError(joined([cause, advice]))


def _cause(conflict: Conflict) -> Message:
    first, piece = conflict.differs[0], conflict.piece
    row, column = piece.rows[conflict.rows[first]], piece.columns[conflict.columns[first]]
    facts = {
        "period": conflict.series.index[conflict.periods[first]],
        "one": conflict.rivals[first],
        "other": conflict.values[first],
        "cell": piece.grid.cell_name(row, column),
    }
    if not conflict.name:
        return msg("{period} has two values: {one:,.10g} and {other:,.10g} (cell {cell}).", **facts)
    return msg(
        "{period} has two values for {name}: {one:,.10g} and {other:,.10g} (cell {cell}).",
        name=quoted(conflict.name),
        **facts,
    )


def _are_records(conflict: Conflict) -> bool:
    """Return whether rows are dated more finely than the periods, or come in all sorts of numbers.

    Series that nothing tells apart have the same dates, and about as many rows for each.
    """
    piece, counts = conflict.piece, np.unique(conflict.periods, return_counts=True)[1]
    if piece.axis is None or not Quantity.of_words([conflict.name]).is_summed:
        return False
    written = piece.grid.codes[piece.rows[conflict.rows], piece.axis]
    dates = max(len(np.unique(own)) for own in (written, piece.days[conflict.rows]))
    is_finer = dates - len(counts) > max(1, _A_FEW * len(counts))
    is_finer &= (counts > 1).mean() >= _OFTEN
    return is_finer or (len(np.unique(counts)) > 2 and not piece.grid.across)


def _is_beside_a_gap(conflict: Conflict) -> bool:
    """Return whether a period next to the conflict is empty. Daily data has gaps anyway."""
    period, series = conflict.periods[conflict.differs[0]], conflict.series
    inside = series.ffill().notna() & series.bfill().notna()
    gaps = (series.isna() & inside).iloc[max(period - 1, 0) : period + 2]
    return conflict.piece.freq != "D" and bool(gaps.any())
