"""All that is particular to COVID-19, whose dates are known, so that less evidence is needed."""

import numpy as np
import pandas as pd

from forecasting.data.series import Array
from forecasting.data.shocks.shock import ShockKind

FIRST_YEAR = 2020
LAST_NORMAL_YEAR = FIRST_YEAR - 1
_LAST_YEAR = 2023  # when the last borders opened

LONGEST_YEARS = 3.25  # after this long, the collapse goes on only while far below today's level
WAVES_YEARS = 2  # for this long, every low stretch is a wave of the same collapse
CLOSED_YEARS = 3  # a series that the pandemic stopped has closed for good after this many of zeros

# The worst months show the pandemic if their mean is under this share of...
_OF_EARLIER_YEARS = 0.7  # ...the same months before it
_OF_LATER_YEARS = 0.3  # ...the same months after it, where the data starts too late for that
_TRICKLE = 0.2  # of the median value: a last value under this came through a border already shut


def is_in_first_year(period: pd.Period) -> bool:
    """Return whether a dip or a zero at this time is put down to the pandemic."""
    return period.year == FIRST_YEAR


def stopped(first_zero: pd.Period, last_value: float, median: float) -> bool:
    """Return whether the pandemic explains the zeros with which a series ends.

    Some borders let a trickle of visitors through in 2020, so that their first zero is in 2021.
    """
    had_fallen = last_value < _TRICKLE * median
    return is_in_first_year(first_zero) or (first_zero.year == FIRST_YEAR + 1 and had_fallen)


def start_of_fall(values: Array, index: pd.PeriodIndex, after: int) -> int | None:
    """Return the position of March 2020, if the series fell then and it is not before `after`.

    In data that starts later, this is the first position.
    """
    year, month = index.year.to_numpy(), index.asfreq("M", "end").month.to_numpy()
    known, since_march = ~np.isnan(values), np.flatnonzero(year * 12 + month >= FIRST_YEAR * 12 + 3)
    worst = known & (year == FIRST_YEAR) & (month >= 4)
    if not worst.any() and not (known & (year <= FIRST_YEAR)).any():
        worst = known & (year == FIRST_YEAR + 1) & (month <= 6)
    if not worst.any() or since_march[0] < after:
        return None
    same_months = known & np.isin(month, month[worst])
    earlier = [values[same_months & (year == each)] for each in range(FIRST_YEAR - 4, FIRST_YEAR)]
    means = [each.mean() for each in earlier if len(each)]
    if means:
        # A series that was falling is expected to go on falling. An erratic one must fall further.
        growth = np.diff(np.log(np.maximum(means, 1e-300))) if len(means) > 1 else np.zeros(1)
        usual = means[-1] * np.exp(min(growth.mean(), 0))
        limit = min(_OF_EARLIER_YEARS, np.exp(-2 * np.abs(growth).mean()))
    else:
        later = values[same_months & (year > FIRST_YEAR + 1)]
        usual, limit = later[-worst.sum() :].mean() if len(later) else 0.0, _OF_LATER_YEARS
    return int(since_march[0]) if values[worst].mean() < limit * usual else None


def explains_fall(values: Array, index: pd.PeriodIndex, start: int, back_at: int) -> bool:
    """Return whether a fall at `start`, which is back to normal at `back_at`, is the pandemic's.

    One in 2020 is. So is one in 2021 if the data starts no earlier, and one in 2019 that the
    pandemic overtook.
    """
    year = index[start].year
    if year == LAST_NORMAL_YEAR:
        march = start_of_fall(values, index, start)
        return march is not None and march < back_at
    return year == FIRST_YEAR or (year == FIRST_YEAR + 1 and index[0].year > FIRST_YEAR)


def kind_of_collapse(first: pd.Period, last: pd.Period) -> ShockKind:
    """Return the kind of a collapse that the pandemic explains."""
    if first.year < FIRST_YEAR:
        return "fall-then-covid"
    return "covid-then-lull" if last.year > _LAST_YEAR else "covid"
