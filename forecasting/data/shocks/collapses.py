"""Finding collapses: a sudden fall, and the time until the series is well on its way back.

One starts where a value is far below what last year and the recent growth led one to expect. Only
earlier values set that expectation, so a collapse starts at the same place at every origin.
"""

import numpy as np
import pandas as pd

from forecasting.data.frequency import Calendar, calendar_of
from forecasting.data.gaps import running_median
from forecasting.data.series import Array
from forecasting.data.shocks.finding import Finding, how_deep
from forecasting.data.shocks.shock import COVID_YEAR, Shock, ShockKind
from forecasting.data.structure import Structure, spread

# Shares of the expected value.
_FALLEN, _SLIPPING = 0.65, 0.85
# A fall is at least this many times what the series usually strays by: in logs, and in its units.
_SURPRISE, _PLAIN_SURPRISE = 4.0, 3.0
_MOST_GROWTH = 0.25  # a year's, in logs, that is expected to go on
# The collapse lasts while the series is under this share of its old level, of its level today, or
# of the best that it has regained.
_SHUT, _OF_TODAY, _RELAPSE = 0.2, 0.5, 0.75
_LONGEST_YEARS, _COVID_YEARS = 1.5, 3.25  # after which only today's level counts
_ERRATIC = 1.5  # times its noise: an erratic series, such as a cruise port, often lies so low
_LAST_COVID_YEAR = 2023  # when the last borders opened
_BRIEF_YEARS = 0.1
_LULL_YEARS = 0.8  # between two low stretches of one collapse, at most
_WAVES_YEARS = 2  # in which any low stretch is a wave of the pandemic
# Treated unasked: those under these shares of the same period's lowest value in recent years.
_DIP, _COLLAPSE = 0.7, 0.3
_FRESH_YEARS, _COLLAPSE_YEARS = 0.6, 0.25


def collapses(y: pd.Series) -> list[Finding]:
    """Those of a series of amounts, in time order."""
    calendar, values = calendar_of(y.index), y.to_numpy(copy=True)
    found, stop = [], 0
    while (start := _next_fall(values, y.index, stop)) is not None:
        shares, noise = _shares(values, start, calendar)
        kind = _kind(values, y.index, start, shares)
        is_covid = kind != "fall"
        if not is_covid and (brief := _first_fall(shares)) <= _BRIEF_YEARS * calendar.per_year:
            stop = start + brief  # `strays` finds it, once it is known not to be a holiday
            values[start:stop] = np.nan
            continue
        length = _low_stretch(shares, noise, calendar, is_covid)
        stop = start + length
        if not is_covid and _is_lasting(shares, calendar):  # `strays` finds it, as a shift
            values[:start], stop = np.nan, start + 1
            continue
        lowest = np.nanmin(shares[: length + 1])
        if not is_covid and lowest > _RELAPSE:  # it was last year that was high
            stop = start + 1
            continue
        if is_covid or length > 1 or (shares[1:2] < _FALLEN).any():  # or else as an outlier
            has_outlasted = kind == "covid" and y.index[stop - 1].year > _LAST_COVID_YEAR
            kind = "covid-then-lull" if has_outlasted else kind
            shock = Shock.over(y.index, start, stop, "recover", kind)
            is_sure = is_covid or _is_unmistakable(y.to_numpy(), start, stop, calendar)
            found.append(Finding(shock, how_deep(1 - lowest), is_sure))
        values[start:stop] = np.nan
    return found


def _is_lasting(shares: Array, calendar: Calendar) -> bool:
    """Whether the series has stayed where it fell to, for long enough to tell."""
    shares = shares[~np.isnan(shares)][: max(2 * calendar.per_year, 4)]
    if len(shares) <= max(_FRESH_YEARS * calendar.per_year, 3):
        return False
    first, last = np.median(shares[: len(shares) // 3]), np.median(shares[-(len(shares) // 3) :])
    has_rebounded = first <= _RELAPSE * last or shares[:3].min() < _OF_TODAY * last
    return bool(not has_rebounded and first * _COLLAPSE < last < _SLIPPING)


def _kind(values: Array, index: pd.PeriodIndex, start: int, shares: Array) -> ShockKind:
    """A fall in 2020 is the pandemic's. So is one in 2021, if the data starts no earlier."""
    if COVID_YEAR <= index[start].year <= COVID_YEAR + (index[0].year > COVID_YEAR):
        return "covid"
    spring = _covid(values, index, start) if index[start].year == COVID_YEAR - 1 else None
    is_overtaken = spring is not None and start + _first_fall(shares) > spring
    return "fall-then-covid" if is_overtaken else "fall"


def _next_fall(values: Array, index: pd.PeriodIndex, after: int) -> int | None:
    starts = (
        _surprising_fall(values, calendar_of(index).season, after),
        _covid(values, index, after),
    )
    return min((start for start in starts if start is not None), default=None)


def _surprising_fall(values: Array, season: int, after: int) -> int | None:
    if np.count_nonzero(values > 0) < season + 8:
        return None
    logs = np.log(values + 1e-3 * np.median(values[values > 0]))
    # A steady decline soon looks sudden in logs, but never in the series' own units.
    strays, plain = _strays(logs, season, _MOST_GROWTH), _strays(values, season, np.inf)
    for step in (after + np.flatnonzero(strays[after:] < np.log(_FALLEN))).tolist():
        recent = slice(max(0, step - max(5 * season, 30)), step)
        if np.count_nonzero(~np.isnan(strays[recent])) >= max(season // 2, 5) and (
            -strays[step] > _SURPRISE * spread(strays[recent])
            and -plain[step] > _PLAIN_SURPRISE * spread(plain[recent])
            and values[step] < _RELAPSE * (values[step] - plain[step])
        ):
            start = step
            while start > max(after, step - 3) and strays[start - 1] < np.log(_SLIPPING):
                start -= 1
            return start
    return None


def _strays(values: Array, season: int, most_growth: float) -> Array:
    """How far each value is from last year's, raised by the recent median growth."""
    changes = pd.Series(values).diff(season)
    growth = changes.rolling(max(season // 2, 3), min_periods=2).quantile(0.5, "lower").shift()
    return changes.to_numpy() - np.minimum(growth.to_numpy(), most_growth)


def _covid(values: Array, index: pd.PeriodIndex, after: int) -> int | None:
    """The pandemic needs no long past to stand out from: its dates are known."""
    year, month = index.year.to_numpy(), index.asfreq("M", "end").month.to_numpy()
    known, spring = ~np.isnan(values), np.flatnonzero(year * 12 + month >= COVID_YEAR * 12 + 3)
    worst = known & (year == COVID_YEAR) & (month >= 4)
    if not worst.any() and not (known & (year <= COVID_YEAR)).any():
        worst = known & (year == COVID_YEAR + 1) & (month <= 6)
    if not worst.any() or spring[0] < after:
        return None
    alike = known & np.isin(month, month[worst])
    earlier = [values[alike & (year == each)] for each in range(COVID_YEAR - 4, COVID_YEAR)]
    means = [each.mean() for each in earlier if len(each)]
    if means:  # a series that was falling anyway is expected to go on falling
        steps = np.diff(np.log(np.maximum(means, 1e-300)))
        usual = means[-1] * np.exp(min(steps.mean(), 0) if len(steps) else 0)
        limit = min(_DIP, np.exp(-2 * np.abs(steps).mean())) if len(steps) else _DIP
    else:
        later = values[alike & (year > COVID_YEAR + 1)]
        usual, limit = later[-worst.sum() :].mean() if len(later) else 0.0, _COLLAPSE
    return int(spring[0]) if values[worst].mean() < limit * usual else None


def _shares(values: Array, start: int, calendar: Calendar) -> tuple[Array, float]:
    """The values from `start` on, as shares of the level before, without its seasons.

    With them comes the noise of the values before, in logs.
    """
    before = np.log(np.where(values > 0, values, np.nan)[:start])
    if np.isnan(before).all():
        return values[start:] / np.nanmean(values[-calendar.per_year :]), 0.0
    has_seasons = np.count_nonzero(~np.isnan(before)) >= calendar.season
    structure = Structure.of(
        before, calendar.cycle if has_seasons else 1, most=max(84, 3 * calendar.season)
    )
    seasons = structure.seasons(np.arange(start, len(values)))
    level = structure.last_level(start, calendar.per_year // 2)
    return values[start:] / np.exp(level + seasons), structure.noise_size


def _low_stretch(shares: Array, noise: float, calendar: Calendar, is_covid: bool) -> int:
    """How many periods the collapse has lasted."""
    quarter = calendar.per_year // 4
    smooth = running_median(shares, quarter | 1)
    today = min(1.0, np.nanmedian(smooth[~np.isnan(smooth)][-max(quarter, 1) :]))
    fall = _first_fall(shares[: quarter + 1])
    trough = int(np.nanargmin(smooth[:fall]))
    regained = np.minimum(
        np.fmax.accumulate(np.where(np.arange(len(smooth)) < trough, 0, smooth)), 1
    )
    last = max(trough, int(np.nanargmin(shares[:fall])))
    limits = np.fmax(_SHUT, _RELAPSE * regained)
    limits[round((_COVID_YEARS if is_covid else _LONGEST_YEARS) * calendar.per_year) :] = 0.0
    waves = _WAVES_YEARS * calendar.per_year if is_covid else 0
    # The last year's best quarter, or the end would go back and forth with the time of year.
    lately = min(1.0, np.fmax.reduce([today, *smooth[trough:][-calendar.per_year :]]))
    limits = np.fmin(np.fmax(limits, _OF_TODAY * lately), np.exp(-_ERRATIC * noise))
    for low in np.flatnonzero(smooth < limits):
        if low > max(last + max(1, _LULL_YEARS * calendar.per_year), waves):
            break
        last = max(last, int(low))
    is_fresh = len(shares) <= _LONGEST_YEARS * calendar.per_year
    is_still_down = _RELAPSE * today < np.nanmin(smooth) and today < _FALLEN
    return len(shares) if is_fresh and is_still_down and not is_covid else last + 1


def _first_fall(shares: Array) -> int:
    """How many periods pass before the series, having fallen, is first back to normal."""
    is_back = (shares > _SLIPPING) & (np.fmin.accumulate(shares) < _SLIPPING)
    return int(np.argmax(is_back)) if is_back.any() else len(shares)


def _is_unmistakable(values: Array, start: int, stop: int, calendar: Calendar) -> bool:
    """A deep collapse, or a fresh dip that a forecast would otherwise start from.

    On validation splits, treating lesser falls did harm: many are the end of a boom, or recur.
    """
    season = calendar.season
    before = values[:start][-season * min(3, start // season) :].reshape(-1, season)
    after = values[start : stop + 1]
    floor = np.resize(np.fmin.reduce(before), len(after))
    if len(values) - start <= _FRESH_YEARS * calendar.per_year:
        return bool((after < _DIP * floor).any())
    return bool((after < _COLLAPSE * floor).sum() >= max(2, _COLLAPSE_YEARS * calendar.per_year))
