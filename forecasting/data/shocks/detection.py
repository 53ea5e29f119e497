"""Finding collapses, and runs of zeros that look like missing data.

A shock starts when a value falls far below what the same period of earlier years and the recent
growth led one to expect, and ends when the series has nearly regained its old level. Only earlier
values set the expectation, so a shock is found the same way at every forecast origin.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.gaps import fill_seasonally, run_positions
from forecasting.data.series import Array
from forecasting.data.shocks.shock import SUDDEN_FALL, SUSPECT_ZEROS, Shock

_DEEP = np.log(0.65)  # a shock goes at least this far below the expected level
_RECOVERED = np.log(0.85)
_SURPRISE = 4.0  # and at least this many times further than the series usually strays
_LARGE_COUNT = 20
_COVID_YEAR = 2020


@dataclass(frozen=True)
class Finding:
    """A suspected shock, to be bridged if the user accepts it."""

    shock: Shock
    depth: float  # the lowest value's fall below its expected level, from 0 to 1
    reason: Message
    ongoing: bool  # whether the data ends before the recovery


def detect_shocks(y: pd.Series) -> list[Finding]:
    """The shocks in a series of amounts, in time order. A series with negative values has none."""
    if not y.min() >= 0 or y.max() == 0:
        return []
    zeros = _false_zeros(y)
    for finding in zeros:
        y = y.mask(finding.shock.covers(y.index))
    return sorted(zeros + _collapses(y), key=lambda finding: finding.shock.first)


def undecided(
    findings: Iterable[Finding], decided: Iterable[Shock], index: pd.PeriodIndex
) -> list[Finding]:
    """The findings that share no period with a shock that the user has already decided about."""
    marked = np.zeros(len(index), dtype=bool)
    for shock in decided:
        marked |= shock.covers(index)
    return [finding for finding in findings if not marked[finding.shock.covers(index)].any()]


def _false_zeros(y: pd.Series) -> list[Finding]:
    """Zeros between ordinary values: a real stop shows in its neighbours, or every year."""
    values, reach = y.to_numpy(), max(calendar_of(y.index).season, 4)
    found = []
    for start, stop in run_positions(values == 0):
        before, after = values[max(0, start - reach) : start], values[stop : stop + reach]
        before, after = before[~np.isnan(before)], after[~np.isnan(after)]
        around = np.concatenate([before, after])
        if not (len(before) and len(after)) or len(around) < reach or not around.min():
            continue
        typical, first = np.median(around), y.index[start]
        # Small counts reach zero by chance, and borders did close in 2020.
        if typical >= _LARGE_COUNT and around.min() >= 0.1 * typical and first.year != _COVID_YEAR:
            shock = Shock(first=str(first), last=str(y.index[stop - 1]), label=SUSPECT_ZEROS)
            reason = msg(
                "The zeros lie between ordinary values, so they probably stand for no data."
            )
            found.append(Finding(shock, 1.0, reason, ongoing=False))
    return found


def _collapses(y: pd.Series) -> list[Finding]:
    season, length = calendar_of(y.index).season, len(y)
    if y.count() < season + 8:
        return []
    logs = np.log(y.to_numpy() + 1e-3 * y[y > 0].median())
    usual = fill_seasonally(logs, season) if y.hasnans else logs.copy()
    strays = _strays(logs, usual, season)
    memory, found, step = max(5 * season, 30), [], season + 2
    while len(deep := np.flatnonzero(strays[step:] < _DEEP)):
        step += int(deep[0])
        recent = np.abs(strays[max(0, step - memory) : step])
        recent = recent[~np.isnan(recent)]
        if len(recent) < max(season // 2, 5) or -strays[step] < _SURPRISE * _sigma(recent):
            step += 1
            continue
        start = step
        while step - start < 3 and strays[start - 1] < _RECOVERED:
            start -= 1
        last_year = usual[start - season : start][np.arange(length - start) % season]
        growth = float(logs[start] - strays[start] - usual[start - season])
        # Growth is not owed: the level to regain is the one before the fall.
        old_level = last_year + min(growth, 0.0)
        stop = start + _recovery(logs[start:] - old_level, step - start)
        fall = np.nanmin((logs[start:] - last_year - growth)[: stop - start])
        found.append(_finding(y.index, start, stop, 1 - float(np.exp(fall))))
        # What follows is judged against normal times, not against the shock.
        usual[start:stop], strays[step:stop] = old_level[: stop - start], np.nan
        near = slice(max(0, stop - 2 * season - 3), stop + 2 * season + 3)
        strays[stop : near.stop] = _strays(logs[near], usual[near], season)[stop - near.start :]
        step = stop
    return found


def _strays(logs: Array, usual: Array, season: int) -> Array:
    """How far each value is from last year's usual one, raised by the recent median growth."""
    last_year = pd.Series(usual).shift(season)
    changes = (usual - last_year).rolling(max(season // 2, 3), min_periods=2)
    return logs - (last_year + changes.quantile(0.5, "lower").shift()).to_numpy()


def _sigma(sizes: Array) -> float:
    """The standard deviation that a median absolute deviation implies."""
    return 1.48 * float(np.median(sizes))


def _recovery(shortfall: Array, trough: int) -> int:
    """The first position after `trough` from which two values running are near the old level."""
    near = shortfall > _RECOVERED
    lasting = np.flatnonzero((near & np.append(near[1:], True))[trough + 1 :])
    return trough + 1 + int(lasting[0]) if len(lasting) else len(near)


def _finding(index: pd.PeriodIndex, start: int, stop: int, depth: float) -> Finding:
    first, last = index[start], index[stop - 1]
    covid = first.year == _COVID_YEAR
    shock = Shock(first=str(first), last=str(last), label="COVID-19" if covid else SUDDEN_FALL)
    ongoing = stop == len(index)
    reason = msg("It fell up to {depth:.0%} below its usual level.", depth=depth)
    if ongoing:
        reason = msg(
            "It fell up to {depth:.0%} below its usual level, and had not recovered when the "
            "data ends.",
            depth=depth,
        )
    return Finding(shock, depth, reason, ongoing)
