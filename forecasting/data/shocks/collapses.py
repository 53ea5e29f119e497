"""Finding collapses: a sudden fall, and the time until the series is well on its way back.

A collapse starts where a value is far below what last year and the recent growth led one to expect.
Only earlier values set that expectation, so it starts at the same place at every origin.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.data.frequency import Calendar, calendar_of
from forecasting.data.gaps import running_median
from forecasting.data.series import Array
from forecasting.data.shocks import covid
from forecasting.data.shocks.finding import FoundShock, describe_depth
from forecasting.data.shocks.old_level import shares_of_old_level
from forecasting.data.shocks.shock import Shock
from forecasting.data.structure import robust_deviation

# Two lines that several rules read, as shares of the expected value or of the old level.
_FALLEN = 0.65  # under this, a period has fallen
_NORMAL = 0.85  # over this, it is normal

# Where a fall starts. The value has fallen, and these hold too.
_SURPRISE_IN_LOGS = 4.0  # it falls short by this many standard deviations of the recent surprises
_SURPRISE_IN_UNITS = 3.0  # the same, in the series' own units
_MOST_EARLIER = 3  # periods of decline before that value may belong to the fall

# Which falls are collapses.
_BRIEF_YEARS = 0.1  # one that is over so soon is an outlier or a holiday
_SHALLOW = 0.75  # if its first quarter stays over this share, it was last year that was high
_FRESH_YEARS = 0.6  # for this long after a fall, it is too early to tell what it will become
_REBOUND = 0.75  # one whose first third is over this share of its last third is a level shift

# A collapse lasts while the series is under any of these shares.
_SHUT = 0.2  # of the old level
_RELAPSE = 0.75  # of the best level that it has regained
_OF_LAST_YEARS_BEST = 0.5  # of the best quarter of the last year of the data
_LONGEST_YEARS = 1.5  # after this long, only the last of the three counts
_ERRATIC = 1.5  # a dip within this many standard deviations of the noise prolongs no collapse
_LULL_YEARS = 0.8  # two low stretches that are further apart are not one collapse

_FAR_BELOW = 0.7  # of the season's recent lowest value: only such a fall is treated automatically


def find_collapses(y: pd.Series) -> list[FoundShock]:
    """Return the collapses of a series of amounts, in time order.

    Brief falls and level shifts are passed over here. `find_outliers` finds them afterwards,
    once the holidays have been taken out.
    """
    calendar, index, values = calendar_of(y.index), y.index, y.to_numpy(copy=True)
    found, after = list[FoundShock](), 0
    while (start := _next_fall(values, index, after)) is not None:
        shares, noise = shares_of_old_level(values, start, calendar, quick=True)
        until_normal = _periods_until_normal(shares)
        is_covid = covid.explains_fall(values, index, start, start + until_normal)
        if not is_covid and until_normal <= _BRIEF_YEARS * calendar.per_year:
            after = start + until_normal
            values[start:after] = np.nan
            continue
        if not is_covid and not (shares[: calendar.per_year // 4 + 1] < _SHALLOW).any():
            after = start + 1
            continue
        if not is_covid and _is_level_shift(shares, calendar):
            values[:start], after = np.nan, start + 1  # later falls are measured from the new level
            continue
        stop = start + _length(shares, noise, calendar, is_covid)
        reason = describe_depth(1 - np.nanmin(shares[: stop - start + 1]))
        if is_covid and found and "covid" in found[-1].shock.kind:  # it is another wave
            found[-1] = replace(found[-1], shock=found[-1].shock.but(last=str(index[stop - 1])))
        elif is_covid:
            kind = covid.kind_of_collapse(index[start], index[stop - 1])
            found.append(FoundShock(Shock.over(index, start, stop, "recover", kind), reason))
        elif stop > start + 1 or (shares[:until_normal] < _FALLEN).sum() > 1:
            far = _far_below_earlier_years(y.to_numpy(), start, stop, calendar.season)
            if far != 1:
                fall = Shock.over(index, start, stop, "recover", "fall")
                found.append(FoundShock(fall, reason, is_sure=far > 1))
        # Until the series is back to normal, or a season has passed, a low value is the same fall.
        values[start:stop], after = np.nan, max(stop, start + min(until_normal, calendar.season))
    return found


def _next_fall(values: Array, index: pd.PeriodIndex, after: int) -> int | None:
    """Return the position of the first fall from `after` on, if there is one."""
    starts = (
        _surprising_fall(values, calendar_of(index).season, after),
        covid.start_of_fall(values, index, after),
    )
    return min((start for start in starts if start is not None), default=None)


def _surprising_fall(values: Array, season: int, after: int) -> int | None:
    if np.count_nonzero(values > 0) < season + 8:
        return None
    logs = np.log(values + 1e-3 * np.median(values[values > 0]))
    # A steady decline soon looks sudden in logs, but never in the series' own units.
    in_logs, in_units = _surprises(logs, season), _surprises(values, season)
    for step in (after + np.flatnonzero(in_logs[after:] < np.log(_FALLEN))).tolist():
        recent = slice(max(0, step - max(5 * season, 30)), step)
        if np.count_nonzero(~np.isnan(in_logs[recent])) >= max(season // 2, 5) and (
            -in_logs[step] > _SURPRISE_IN_LOGS * robust_deviation(in_logs[recent])
            and -in_units[step] > _SURPRISE_IN_UNITS * robust_deviation(in_units[recent])
        ):
            start = step  # the fall includes earlier periods that were below normal
            while start > max(after, step - _MOST_EARLIER) and in_logs[start - 1] < np.log(_NORMAL):
                start -= 1
            return start
    return None


def _surprises(values: Array, season: int) -> Array:
    """Return each value less what was expected: last year's value plus the recent median growth."""
    changes = pd.Series(values).diff(season)
    growth = changes.rolling(max(season // 2, 3), min_periods=2).quantile(0.5, "lower").shift()
    return (changes - growth).to_numpy()


def _periods_until_normal(shares: Array) -> int:
    """Return how many periods pass before the series, having fallen, is first back to normal."""
    is_back = (shares > _NORMAL) & (np.fmin.accumulate(shares) < _NORMAL)
    return int(np.argmax(is_back)) if is_back.any() else len(shares)


def _is_level_shift(shares: Array, calendar: Calendar) -> bool:
    """Return whether the series has stayed where it fell to, for long enough to tell."""
    shares = shares[~np.isnan(shares)][: max(2 * calendar.per_year, 4)]
    if len(shares) <= max(_FRESH_YEARS * calendar.per_year, 3):
        return False
    third = len(shares) // 3
    first, last = np.median(shares[:third]), np.median(shares[-third:])
    return bool(first > _REBOUND * last and last < _NORMAL)


def _length(shares: Array, noise: float, calendar: Calendar, is_covid: bool) -> int:
    """Return the number of periods from the start of a collapse to its last low period.

    Args:
        shares: The values from its start on, as shares of the old level.
        noise: The standard deviation of the series' noise, in logs.
        calendar: The frequency of the values.
        is_covid: Whether it is the pandemic, which lasted longer and came in waves.
    """
    year = calendar.per_year
    smooth = running_median(shares, (year // 4) | 1)
    first_drop = max(_periods_until_normal(shares[: year // 4 + 1]), 1)
    trough, lowest = (
        int(np.nan_to_num(each[:first_drop], nan=np.inf).argmin()) for each in (smooth, shares)
    )
    since_trough = np.where(np.arange(len(smooth)) < trough, 0, smooth)
    regained = np.minimum(np.fmax.accumulate(since_trough), 1)
    limits = np.fmax(_SHUT, _RELAPSE * regained)
    limits[round((covid.LONGEST_YEARS if is_covid else _LONGEST_YEARS) * year) :] = 0.0
    last_years_best = min(1.0, np.fmax.reduce([0, *smooth[trough:][-year:]]))
    limits = np.fmax(limits, _OF_LAST_YEARS_BEST * last_years_best)
    limits = np.fmin(limits, np.exp(-_ERRATIC * noise))
    last = max(trough, lowest)
    for low in np.flatnonzero(smooth < limits):
        lull = np.isfinite(shares[last + 1 : low + 1]).sum()  # a gap is no sign of a recovery
        if lull > max(1, _LULL_YEARS * year) and low > is_covid * covid.WAVES_YEARS * year:
            break
        last = max(last, int(low))
    return last + 1


def _far_below_earlier_years(values: Array, start: int, stop: int, season: int) -> int:
    """Return how many periods of a fall lay far below their season in each of the last three years.

    With none, the fall may be the end of a boom. With only one, that period is an outlier.
    """
    before = values[:start][-season * min(3, start // season) :].reshape(-1, season)
    after = values[start : stop + 1]
    return int((after < _FAR_BELOW * np.resize(np.fmin.reduce(before), len(after))).sum())
