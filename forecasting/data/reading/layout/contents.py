"""A sheet that only lists the series of the others, with a date and a count or page for each."""

import numpy as np

from forecasting.data.reading.dates.periods import ordinals
from forecasting.data.reading.dates.stamps import NONE
from forecasting.data.reading.layout.grid import TEXT, distinct
from forecasting.data.reading.layout.piece import Piece

_LONG = 8  # so many series never start one period after another


def lists_series(own: list[Piece], others: list[Piece]) -> bool:
    """Return whether a sheet's rows each describe another thing, at dates that add nothing.

    A sheet with one more month of many countries looks the same, but it continues the others.
    """
    if others and all(map(_only_counts, own)):
        return not all(map(_only_counts, others))
    if not others or not all(map(_describes_each_row, own)):
        return False
    days, other_days = (distinct(np.concatenate([p.days for p in side])) for side in (own, others))
    periods, other_periods = (
        distinct(ordinals(side, others[0].freq)) for side in (days, other_days)
    )
    is_series = len(days) == sum(len(piece.days) for piece in own) and own[0].freq == others[0].freq
    is_led = len(days) < _LONG and _described_in(own[0]) < (own[0].axis or 0)
    if is_series and len(periods) > 1 and (np.diff(periods) == 1).all() and not is_led:
        return False  # a remark after each month
    new = np.setdiff1d(periods, other_periods)
    continues = own[0].freq == others[0].freq and len(new) == len(periods) == 1
    return not continues and not all(map(_describes_each_row, others))


def _only_counts(piece: Piece) -> bool:
    """Return whether a piece's values are only the positions of its dates: 1, 2, 3 and so on."""
    if len(piece.rows) < _LONG or len(piece.columns) > 1:
        return False
    return bool(
        (piece.grid.numbers(piece.rows, piece.columns[0]) == np.arange(len(piece.rows)) + 1).all()
    )


def _describes_each_row(piece: Piece) -> bool:
    return _described_in(piece) >= 0


def _described_in(piece: Piece) -> int:
    """Return the first column with another text in every row, other than a date; or else -1."""
    grid = piece.grid
    for column in np.flatnonzero((grid.kind[piece.rows] == TEXT).all(axis=0)).tolist():
        is_words = (grid.stamps(piece.rows, column).grain == NONE).all()
        if is_words and len(distinct(grid.codes[piece.rows, column])) == len(piece.rows) > 1:
            return column
    return -1
