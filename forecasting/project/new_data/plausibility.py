"""Tests of whether a file's values can belong to the project's series.

Each function takes two tables with the same periods and series: the project's and the file's.
"""

from collections.abc import Collection

import numpy as np
import pandas as pd

from forecasting.data.frequency import calendar_of

# A revision moves most values by less than the first share. The latest few, which are often
# provisional, may move by the second.
_REVISION, _PROVISIONAL, _FEW = 0.02, 0.10, 6
# How many times larger than the series' own large steps a step may be: for one of the main series,
# and for one that is small, is very short or crosses zero.
MARGIN, _WIDE_MARGIN = 3, 100
_LARGE_STEP = 0.9  # a quantile of a series' steps
_MAIN_SERIES = 10
_NEAR_ZERO = 0.001  # of a series' usual size


def differs(old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    """Mark the cells where the file has a value that the project lacks, or has otherwise."""
    return new.notna() & ~np.isclose(new, old, rtol=1e-9, atol=0)


def main_series(old: pd.DataFrame, new: pd.DataFrame, in_use: Collection[str]) -> pd.Series:
    """Mark the series that the user works on, and the largest in either table."""
    size = np.fmax(old.abs().median(), new.abs().where(differs(old, new)).max())
    return (size.rank(ascending=False, method="first") <= _MAIN_SERIES) | size.index.isin(in_use)


def disagreement(old: pd.DataFrame, new: pd.DataFrame, is_main: pd.Series) -> pd.DataFrame:
    """Mark the values that differ, in those series where most of the shared values do."""
    is_shared = old.notna() & new.notna() & ((old != 0) | (new != 0))
    count = is_shared.sum()
    # A value near zero, as of a balance, is revised by a large share of itself.
    size = old.abs().clip(lower=old.where(is_shared).abs().median(), axis=1)
    tolerance = np.where(count < _FEW, _PROVISIONAL, _REVISION)
    is_off = is_shared & ((new - old).abs() > size * tolerance)
    return is_off & (2 * is_off.sum() > count) & (is_main | (count >= _FEW))


def jumps(old: pd.DataFrame, new: pd.DataFrame, is_main: pd.Series) -> pd.DataFrame:
    """Mark the file's values that are far in size from both their neighbour and last year's.

    Revised values are tested, and the first new ones on either side of the project's. What happens
    further off is the file's own history.
    """
    calendar, is_new = calendar_of(old.index), old.isna() & new.notna()
    before, after = _logs(old, old), _logs(new.fillna(old), old)
    is_earlier = old.ffill().isna()
    steps = _steps(after, calendar.season).mask(is_earlier, _steps(after[::-1], calendar.season))
    steps = np.fmin(steps, (after - before).abs())
    forwards, backwards = (is_new & ~is_earlier).cumsum(), (is_new & is_earlier)[::-1].cumsum()
    place = forwards.mask(is_earlier, backwards)
    is_tested = differs(old, new) & (old.notna() | (place <= calendar.horizon))
    is_strict = is_main & ~(old < 0).any() & (old.count() >= _FEW)
    usual = _large_step(old)
    limit = usual.fillna(0) + np.log(np.where(is_strict, MARGIN, _WIDE_MARGIN))
    is_tested &= is_main | is_steady(old, usual)
    is_off_zero = (new != 0) & (new.fillna(old).ffill().shift() != 0)
    return is_tested & (steps > limit) & (is_off_zero | is_strict)


def is_steady(old: pd.DataFrame, large_step: pd.Series | None = None) -> pd.Series:
    """Mark the series that keep to a size, unlike the occasional shipments of a small trade."""
    large_step = _large_step(old) if large_step is None else large_step
    is_unbroken = old.count() >= _LARGE_STEP * old.ffill().count()
    return (large_step < np.log(MARGIN)) & is_unbroken & (old.count() >= 2 * _FEW)


def size_ratio(old: pd.DataFrame, new: pd.DataFrame) -> pd.Series:
    """Return the logarithm of how much larger the file's differing values are, by series."""
    nearest = old.where(old != 0).ffill().bfill()
    return np.log((new.where(differs(old, new) & (new != 0)) / nearest).abs()).median()


def _logs(table: pd.DataFrame, old: pd.DataFrame) -> pd.DataFrame:
    """Return the logarithms of the absolute values, offset so that those near zero are alike."""
    return np.log(table.abs() + _NEAR_ZERO * old.abs().where(old != 0).median())


def _large_step(old: pd.DataFrame) -> pd.Series:
    return _steps(_logs(old, old), calendar_of(old.index).season).quantile(_LARGE_STEP)


def _steps(logs: pd.DataFrame, season: int) -> pd.DataFrame:
    """Return how far each value is from the nearer of the last one and that of a season before."""
    return np.fmin((logs - logs.ffill().shift()).abs(), (logs - logs.shift(season)).abs())
