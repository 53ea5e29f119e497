"""Measuring a fall as a share of the level that the series had before it."""

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.data.frequency import Calendar, calendar_of
from forecasting.data.series import Array
from forecasting.data.short_history import ShortHistoryFit, is_short
from forecasting.data.structure import StructuralModel

_FITTED_VALUES, _FITTED_VALUES_IF_QUICK = 120, 84  # or three seasons, if that is more
_LOW_SEASON = 0.5  # of the best value before a fall: a best year under this had not recovered
_LEAST_LOSS = 0.03  # a period that is less than this share below the old level has lost nothing
_LONGEST_REPLAY_YEARS = 5


def shares_of_old_level(
    values: Array,
    start: int,
    calendar: Calendar,
    *,
    ordinary: Array | None = None,
    breaks: tuple[int, ...] = (),
    quick: bool = False,
) -> tuple[Array, float]:
    """Return the values from `start` on as shares of the old level, and the noise in their logs.

    The old level is the mean level of the half year before `start`, with the seasonal pattern of
    each later period. If the ordinary values hold less than a season, the best value that each
    place in the season has had stands in for it.

    Args:
        values: Amounts, with NaN for gaps.
        start: The position at which the fall begins.
        calendar: The frequency of the values.
        ordinary: The values from which the level and the seasons are estimated, with NaN in every
            shock. By default they are those before `start`.
        breaks: The positions at which the level of `ordinary` may jump.
        quick: Make the rougher fit that serves the search for collapses, which measures every
            suspected fall at every origin. It uses fewer values.

    Returns:
        The shares, and the standard deviation of the noise in the logs of the ordinary values.
    """
    ordinary = values[:start] if ordinary is None else ordinary
    logs = np.log(np.where(ordinary > 0, ordinary, np.nan))
    known = np.flatnonzero(~np.isnan(logs))
    if len(known) < (calendar.season if quick else 1):
        best = pd.Series(values).groupby(np.arange(len(values)) % calendar.season).transform("max")
        before = np.exp(logs[known]).max() if len(known) else np.nanmean(values[-calendar.season :])
        high = _LOW_SEASON * float(before)
        least = 0.0 if _has_settled(values[start:], high, calendar) else high
        with np.errstate(invalid="ignore"):  # a closed season has no share
            return (values / np.fmax(best.to_numpy(), least))[start:], 0.0
    last_half_year = (known[known < start] if known[0] < start else known)[
        -max(calendar.per_year // 2, 1) :
    ]
    if is_short(len(known), calendar.season):
        padded = np.pad(logs, (0, len(values) - len(logs)), constant_values=np.nan)
        fit = ShortHistoryFit.of(padded, calendar.cycle, breaks)
        usual = fit.level[last_half_year].mean() + fit.seasons[start:]
        return values[start:] / np.exp(usual), fit.noise_size
    needed = 3 * calendar.season + int(np.sum(known >= start))
    fitted = max(needed, _FITTED_VALUES_IF_QUICK if quick else _FITTED_VALUES)
    model = StructuralModel.of(logs, calendar.cycle, breaks, fitted)
    level = model.level(last_half_year).mean()
    seasons = model.seasons(np.arange(start, len(values)))
    return values[start:] / np.exp(level + seasons), model.noise_size


def _has_settled(values: Array, high: float, calendar: Calendar) -> bool:
    """Return whether the last two years are alike and pass `high`, so that lows are seasons."""
    if len(values) < 2 * calendar.season:
        return False
    earlier, last = np.nan_to_num(values[-2 * calendar.season :]).reshape(2, -1)
    return bool(last.max() > high and (earlier >= _LOW_SEASON * last).all())


def losses(y: pd.Series, first: pd.Period, last: pd.Period) -> tuple[float, ...]:
    """Return the percentage by which each period of a fall lay below the old level, for a replay.

    The losses run from `first` until the series, after `last`, is back at that level.
    """
    calendar, start = calendar_of(y.index), y.index.get_loc(first)
    if (y.iloc[:start] > 0).sum() <= calendar.season + 1:
        raise InputError(
            "There is too little data before {period} to tell what was usual. Choose a later one.",
            period=first,
        )
    y = y.iloc[: start + _LONGEST_REPLAY_YEARS * calendar.per_year]
    shares, _ = shares_of_old_level(y.to_numpy(), start, calendar)
    lost = pd.Series(1 - shares).interpolate(limit_direction="both").to_numpy()
    over = np.flatnonzero((lost < _LEAST_LOSS) & (y.index[start:] > last))
    lost = np.clip(lost[: over[0] if len(over) else None], 0, 1)
    if not lost.max() >= _LEAST_LOSS:
        raise InputError(
            "The series did not fall in {period}, so there is nothing to replay.", period=first
        )
    return tuple(np.round(100 * lost, 1).tolist())
