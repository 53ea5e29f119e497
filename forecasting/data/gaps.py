"""Finding gaps, and filling them by seasonal interpolation."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from forecasting.core.messages import Message, listed, msg
from forecasting.data.series import Array
from forecasting.data.short_history import ShortHistoryFit, is_short

_NEARBY_CYCLES = 6


def run_positions(flags: ArrayLike) -> list[list[int]]:
    """Return the start and stop of each run of True."""
    padded = np.concatenate([[False], np.asarray(flags, dtype=bool), [False]])
    return np.flatnonzero(padded[1:] != padded[:-1]).reshape(-1, 2).tolist()


def runs_of(flags: pd.Series) -> list[tuple[pd.Period, pd.Period]]:
    """Return the first and last period of each run of True, such as the gaps in ``y.isna()``."""
    return [(flags.index[first], flags.index[stop - 1]) for first, stop in run_positions(flags)]


def describe_spans(spans: Sequence[tuple[object, object]], most: int = 4) -> Message:
    """Write spans like ``2020-04 to 2021-12, 2022-03``, cut short after `most` spans."""
    each = [
        msg("{text}", text=a) if a == b else msg("{first} to {last}", first=a, last=b)
        for a, b in spans
    ]
    return listed(each, most)


def running_median(values: Array, width: int) -> Array:
    """Return the centred running median of the values that are known."""
    return pd.Series(values).rolling(width, center=True, min_periods=1).median().to_numpy()


def fill_seasonally(
    values: Array, season: int, trend_of: Callable[[Array], Callable[[int], Array]] | None = None
) -> Array:
    """Fill NaN: draw a line through the seasonally adjusted values, and put the seasons back.

    Positive series are filled on the log scale, so that the seasons scale with the level. At
    either end of the series the adjusted level is held flat, unless `trend_of` is given. That is
    fitted to the adjusted values, and returns their forecast as a function of the horizon.
    """
    known = ~np.isnan(values)
    use_logs = values[known].min() > 0
    scaled = np.log(values) if use_logs else values
    if use_logs and is_short(known.sum(), season):
        seasonal = ShortHistoryFit.of(scaled, season).seasons
    else:
        seasonal = seasonal_pattern(scaled, season)
    steps = np.arange(len(values))
    levels, end = np.interp(steps, steps[known], (scaled - seasonal)[known]), steps[known][-1] + 1
    if trend_of:
        levels[end:] = trend_of(levels[:end])(len(values) - end)
    estimate = levels + seasonal
    if use_logs:
        estimate = np.exp(estimate)
    elif values[known].min() >= 0:
        estimate = np.maximum(estimate, 0.0)
    return np.where(known, values, estimate)


def seasonal_pattern(values: Array, season: int) -> Array:
    """Return the additive seasonal effect at every position: a running median over nearby cycles.

    It ignores NaN and resists outliers. It is zero with fewer than two cycles of known values, and
    at a place in the cycle that never has one.
    """
    length, known = len(values), np.flatnonzero(~np.isnan(values))
    places = len(np.unique(known % season))
    if places < 2 or len(known) < 2 * places:
        return np.zeros(length)
    level = pd.Series(values).rolling(season, center=True, min_periods=-(-places * 3 // 4)).mean()
    swings = np.pad(values - level.to_numpy(), (0, -length % season), constant_values=np.nan)
    by_cycle = pd.DataFrame(swings.reshape(-1, season))
    pattern = by_cycle.rolling(2 * _NEARBY_CYCLES + 1, center=True, min_periods=1).median()
    table = pattern.ffill().bfill().fillna(0.0).to_numpy()
    return (table - table.mean(axis=1, keepdims=True)).ravel()[:length]
