"""What a blank cell means when series are added up."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array

_SCATTERED = 0.3  # of the series have holes, in a table that lists only the periods with trade
_SLIGHT = 0.01  # the share of a sum that may be blank without leaving a gap in it
_YEARS_NEEDED = 3


def year_of(index: pd.PeriodIndex) -> int:
    """Return how many periods count as recent: a year, or four years of yearly data."""
    return max(calendar_of(index).per_year, 4)


def are_zeros(values: Array) -> bool:
    """Return whether blanks lie as zeros would: in many series, and mostly in small ones."""
    values = values[:, ~np.isnan(values).all(axis=0)]
    blank = np.isnan(values)
    holes = (np.diff(blank.astype(int), axis=1, prepend=0) == 1).sum(axis=1)
    if np.mean(holes >= 2) < _SCATTERED or blank.mean() < 0.05:
        return False
    sizes = _sizes(values)
    return bool(blank.mean(axis=1) @ sizes < 0.5 * blank.mean() * sizes.sum())


def has_ended(values: Array, year: int) -> NDArray[np.bool_]:
    """Return whether each row has been blank for the last year."""
    return (~np.isnan(values[:, -year:])).sum(axis=1) == 0


def is_absent(values: Array, year: int) -> NDArray[np.bool_]:
    """Return which cells lie before a series begins, or after it has ended."""
    known = ~np.isnan(values)
    after = np.cumsum(known[:, ::-1], axis=1)[:, ::-1] == 0
    return (np.cumsum(known, axis=1) == 0) | (after & has_ended(values, year)[:, None])


def added(values: Array, year: int) -> Array:
    """Return the sum of some rows, with a gap wherever more than a slight part is blank."""
    sizes, blank = _sizes(values), np.isnan(values)
    unknown = blank & ~(is_absent(values, year) & has_ended(values, year)[:, None])
    is_gap = sizes @ unknown > _SLIGHT * sizes.sum()
    if np.count_nonzero(~is_gap) < _YEARS_NEEDED * year:  # a newcomer must not cut the sum short
        is_gap = sizes @ (blank & ~is_absent(values, year)) > _SLIGHT * sizes.sum()
    return np.where(is_gap | blank.all(axis=0), np.nan, np.nansum(values, axis=0))


def _sizes(values: Array) -> Array:
    return np.nansum(np.abs(values), axis=1) / np.maximum((~np.isnan(values)).sum(axis=1), 1)
