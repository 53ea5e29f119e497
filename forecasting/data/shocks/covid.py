"""All that is particular to COVID-19, whose dates are known, so that less evidence is needed."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.data.series import Array
from forecasting.data.shocks.shock import ShockKind

FIRST_YEAR = 2020
LAST_NORMAL_YEAR = FIRST_YEAR - 1
SHUT_YEARS = (FIRST_YEAR, FIRST_YEAR + 1)  # when borders were shut, and a stop was not for good
_SPRING, _SUMMER = pd.Timestamp(FIRST_YEAR, 3, 1), pd.Timestamp(FIRST_YEAR, 7, 1)
_REOPENING_YEAR = 2022  # data that begins or resumes by then may do so inside the pandemic
_LAST_YEAR = 2023  # when the last borders opened
_FIRST_WAVE, _SECOND_WAVE, _LAST_LOCKDOWN = 4, 13, 18  # months, of which January 2020 is 1

LONGEST_YEARS = 3.25  # after this long, the collapse goes on only while far below today's level
WAVES_YEARS = 2  # for this long, every low stretch is a wave of the same collapse
CLOSED_YEARS = 3  # a series that the pandemic stopped has closed for good after this many of zeros

# The first three months of the lockdowns show the pandemic if their mean is under this share of...
_OF_USUAL = 0.7  # ...the same months in other years
_OF_OTHER_TIMES = 0.3  # ...other months, or later years that growth alone may have lifted
_OF_USUAL_FEBRUARY = 0.8  # of last February, or else of January


def is_in_first_year(period: pd.Period) -> bool:
    """Return whether a dip or a zero at this time is put down to the pandemic."""
    return period.year == FIRST_YEAR


def is_in_first_spring(period: pd.Period) -> bool:
    """Return whether a series that drops to zero at this time was stopped by the lockdowns."""
    return bool(period.start_time < _SUMMER and period.end_time > _SPRING)


def start_of_fall(values: Array, index: pd.PeriodIndex, after: int) -> int | None:
    """Return the position at which the pandemic struck, if it did so, and not before `after`.

    That is March 2020, or the start of data that begins later. In data from 2019 on, which is too
    short for the usual search, it is February if the series had fallen by then.
    """
    months = (index.year.to_numpy() - FIRST_YEAR) * 12 + index.asfreq("M", "end").month.to_numpy()
    start = int(np.argmax(months >= 3))  # January 2020 is 1
    # Data that begins after the first wave may begin in the summer between two.
    waves = (_FIRST_WAVE, _SECOND_WAVE) if months[0] > _FIRST_WAVE else (_FIRST_WAVE,)
    if start < after or not any(_fell(values, months, wave) for wave in waves):
        return None
    february, usual = (values[months == each] for each in (2, -10 if months[0] <= -10 else 1))
    if months[0] > -12 and len(february) and len(usual):
        start -= len(february) * bool(february.mean() < _OF_USUAL_FEBRUARY * usual.mean())
    return max(start, after)


def _fell(values: Array, months: NDArray[np.intp], first: int) -> bool:
    """Return whether the first three known months from `first` on were far below the usual."""
    known, years = ~np.isnan(values), (months - 1) // 12
    shut = known & (months >= first) & (years <= _REOPENING_YEAR - FIRST_YEAR)
    if not shut.any():
        return False
    worst = shut & (months < months[shut][0] + 3)
    low, same_months = values[worst].mean(), known & np.isin(months % 12, months[worst] % 12)
    if (earlier := same_months & (years < 0)).any():
        return bool(low < _OF_USUAL * values[earlier & (years == years[earlier][-1])].mean())
    # After the lockdowns, growth alone could explain a gap to any year but the next.
    last_year = years[worst][-1] + 1 if months[worst][0] > _LAST_LOCKDOWN else years[-1]
    later = values[same_months & ~worst & (years > 1) & (years <= last_year)][-worst.sum() :]
    before = np.fmax.reduce([0, *values[months < 3]])
    usual = max(later.mean() if len(later) else 0.0, _OF_OTHER_TIMES * before)
    return bool(low < (_OF_USUAL if low < before else _OF_OTHER_TIMES) * usual)


def explains_fall(values: Array, index: pd.PeriodIndex, start: int, back_at: int) -> bool:
    """Return whether a fall at `start`, which is back to normal at `back_at`, is the pandemic's.

    One in 2020 is. So is one in 2021 if the data starts no earlier, a low start in 2022, and one
    in 2019 that the pandemic overtook.
    """
    year = index[start].year
    if year == LAST_NORMAL_YEAR:
        march = start_of_fall(values, index, start)
        return march is not None and march < back_at
    if start == 0:
        return FIRST_YEAR <= year <= _REOPENING_YEAR
    return year == FIRST_YEAR or (year == FIRST_YEAR + 1 and index[0].year > FIRST_YEAR)


def kind_of_collapse(first: pd.Period, last: pd.Period) -> ShockKind:
    """Return the kind of a collapse that the pandemic explains."""
    if first.year < FIRST_YEAR:
        return "fall-then-covid"
    return "covid-then-lull" if last.year > _LAST_YEAR else "covid"
