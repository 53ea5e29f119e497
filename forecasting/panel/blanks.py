"""What a blank cell means when series are added up: a zero, a gap, or a value still to come.

Arrays have a row for each series and a column for each period.
"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array

SLIGHT = 0.01  # the share of a sum that may be blank without leaving a gap in it
LONGEST_DELAY = 3  # in years; a part that is further behind is no longer published
_SCATTERED = 0.3  # of the series have holes, in a table that lists only the periods with trade
_YEARS_NEEDED = 3


def year_of(index: pd.PeriodIndex) -> int:
    """Return how many periods count as recent: a year, or four years of yearly data."""
    return max(calendar_of(index).per_year, 4)


def are_zeros(values: Array) -> bool:
    """Return whether blanks lie as zeros would: in many series, and mostly in small ones."""
    values = values[:, ~np.isnan(values).all(axis=0)]
    blank = np.isnan(values)
    holes = (np.diff(blank.astype(int), axis=1, prepend=0) == 1).sum(axis=1)
    if np.mean(holes >= 2) < _SCATTERED:
        return False
    sizes = sizes_of(values)
    return bool(blank.mean(axis=1) @ sizes < 0.5 * blank.mean() * sizes.sum())


def as_zeros(values: Array) -> Array:
    """Return the values with zeros for blanks, except in a period that has no value at all."""
    blank = np.isnan(values)
    return np.where(blank & ~blank.all(axis=0), 0.0, values)


def lengths(values: Array) -> NDArray[np.int_]:
    """Return the number of periods up to each row's last value."""
    return np.where(np.isnan(values), 0, np.arange(1, values.shape[-1] + 1)).max(axis=-1, initial=0)


def reported_length(values: Array, year: int) -> int:
    """Return the number of periods up to the last one that most rows have, by their size."""
    ends = lengths(values)
    sizes = sizes_of(values[:, : ends.max()][:, -LONGEST_DELAY * year :])
    return int(np.quantile(ends, 0.5, weights=sizes + 1e-300, method="inverted_cdf"))


def is_behind(values: Array, periods: int, year: int) -> NDArray[np.bool_]:
    """Return whether each row stops more than some `periods` before most of them do."""
    return lengths(values) < reported_length(values, year) - periods


def is_absent(values: Array, ended: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Return which cells lie before a row begins, or after the last value of one that `ended`."""
    is_after = np.arange(values.shape[1]) >= lengths(values)[:, None]
    return (np.cumsum(~np.isnan(values), axis=1) == 0) | (is_after & ended[:, None])


def missing_sizes(values: Array, index: pd.PeriodIndex) -> Array:
    """Return the least that each blank cell is likely to hold, and 0 for every other cell.

    That is the smallest of the values on either side, a year before and a year after. So it is 0
    in a series that is often zero, is closed for the season, or is blank for more than a year.
    """
    year, season = year_of(index), calendar_of(index).season
    sizes, lag = pd.DataFrame(np.abs(values).T), year - year % season
    periods = (0 * sizes).add(np.arange(len(sizes)), axis=0)
    run = periods.bfill().fillna(lengths(values).max()) - periods.ffill() - 1
    zeroed = sizes.fillna(0)
    nearby = [sizes.ffill(), sizes.bfill(), zeroed.shift(lag), zeroed.shift(-lag)]
    return np.where(sizes.isna() & (run <= year), np.fmin.reduce(nearby), 0).T


def added(values: Array, ended: NDArray[np.bool_], year: int) -> Array:
    """Return the sum of some rows, with a gap wherever more than a slight part is blank."""
    sizes, blank, absent = sizes_of(values), np.isnan(values), is_absent(values, ended)
    is_gap = sizes @ (blank & ~(absent & ended[:, None])) > SLIGHT * sizes.sum()
    if np.count_nonzero(~is_gap) < _YEARS_NEEDED * year:  # a newcomer must not cut the sum short
        is_gap = sizes @ (blank & ~absent) > SLIGHT * sizes.sum()
    return np.where(is_gap | blank.all(axis=0), np.nan, np.nansum(values, axis=0))


def sizes_of(values: Array) -> Array:
    """Return the mean size of each row's known values."""
    return np.nansum(np.abs(values), axis=1) / np.maximum((~np.isnan(values)).sum(axis=1), 1)
