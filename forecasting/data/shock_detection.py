"""Finding collapses, and runs of zeros that look like missing data.

A shock starts when a value falls far below what the same period of earlier years and the recent
growth led one to expect, and ends when the series has nearly regained its old level. Only earlier
values set the expectation, so a shock is found the same way at every forecast origin.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.data.gaps import runs_of
from forecasting.data.series import Array, calendar_of
from forecasting.data.shocks import Shock

_DEEP = np.log(0.65)  # a shock goes at least this far below the expected level
_RECOVERED = np.log(0.85)
_SURPRISE = 4.0  # and at least this many times further than the series usually strays
_COVID = (pd.Timestamp("2020-01-01"), pd.Timestamp("2020-12-31"))


@dataclass(frozen=True)
class Finding:
    """A suspected shock, to be bridged if the user accepts it."""

    shock: Shock
    depth: float  # the lowest value's fall below its expected level, from 0 to 1
    reason: str
    ongoing: bool  # whether the data ends before the recovery


def detect_shocks(y: pd.Series) -> list[Finding]:
    """The shocks in a series of amounts, in time order. A series with negative values has none."""
    if not y.min() >= 0 or y.max() == 0:
        return []
    zeros = _false_zeros(y)
    for finding in zeros:
        y = y.mask(finding.shock.covers(y.index))
    return sorted(zeros + _collapses(y), key=lambda finding: finding.shock.first)


def _false_zeros(y: pd.Series) -> list[Finding]:
    """Zeros between ordinary values: a real stop shows in its neighbours, or every year."""
    season = calendar_of(y.index).season
    reach = max(season, 4)
    found = []
    for first, last in runs_of(y == 0):
        before, after = y.loc[: first - 1].iloc[-reach:], y.loc[last + 1 :].iloc[:reach]
        around = pd.concat([before, after]).dropna()
        if len(around) < reach or around.min() < 0.1 * around.median() or around.median() < 20:
            continue
        if after.count() and before.count() and first.start_time.year != _COVID[0].year:
            shock = Shock(first=str(first), last=str(last), label="Suspect zeros")
            reason = "The zeros lie between ordinary values, so they probably stand for no data."
            found.append(Finding(shock, 1.0, reason, ongoing=False))
    return found


def _collapses(y: pd.Series) -> list[Finding]:
    season = calendar_of(y.index).season
    logs = np.log(y.to_numpy() + 1e-3 * y[y > 0].median())
    usual = logs.copy()  # with each shock replaced by what was expected
    strays = np.full(len(y), np.nan)
    memory, found = max(5 * season, 30), []
    step = season + 2
    while step < len(y):
        expected = _expected(usual, step, step + 1, season)[0]
        stray = logs[step] - expected
        recent = np.abs(strays[max(0, step - memory) : step]) if stray < _DEEP else strays[:0]
        recent = recent[~np.isnan(recent)]
        if len(recent) < max(season // 2, 5) or -stray < _SURPRISE * 1.48 * np.median(recent):
            strays[step] = stray
            usual[step] = expected if np.isnan(logs[step]) else logs[step]
            step += 1
            continue
        start = step
        while step - start < 3 and strays[start - 1] < _RECOVERED:
            start -= 1
        path = _expected(usual, start, len(y), season)
        # Growth is not owed: the level to regain is the one before the fall.
        old_level = np.minimum(path, np.resize(usual[start - season : start], len(path)))
        stop = start + _recovery(logs[start:] - old_level, step - start)
        usual[start:stop] = old_level[: stop - start]
        depth = 1 - float(np.exp(np.nanmin(logs[start:stop] - path[: stop - start])))
        found.append(_finding(y.index, start, stop, depth))
        step = stop
    return found


def _expected(logs: Array, start: int, stop: int, season: int) -> Array:
    """Last year's values, raised by the growth of the months before `start`."""
    first = max(season, start - max(season // 2, 3))
    changes = logs[first:start] - logs[first - season : start - season]
    growth = float(np.sort(changes)[(len(changes) - 1) // 2]) if len(changes) else 0.0
    return np.resize(logs[start - season : start], stop - start) + growth


def _recovery(shortfall: Array, trough: int) -> int:
    """The first position after `trough` from which two values running are near the old level."""
    near = shortfall > _RECOVERED
    for position in range(trough + 1, len(near)):
        if near[position : position + 2].all():
            return position
    return len(near)


def _finding(index: pd.PeriodIndex, start: int, stop: int, depth: float) -> Finding:
    first, last = index[start], index[stop - 1]
    covid = first.end_time >= _COVID[0] and first.start_time <= _COVID[1]
    shock = Shock(first=str(first), last=str(last), label="COVID-19" if covid else "Sudden fall")
    ongoing = stop == len(index)
    ending = ", and had not recovered when the data ends." if ongoing else "."
    return Finding(
        shock, depth, f"It fell up to {depth:.0%} below its usual level{ending}", ongoing
    )
