"""What the trend and the seasons contribute to a forecast, whichever model made it."""

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.evaluation.intervals.outlook import Outlook
from forecasting.models.hybrids.component import ComponentHybrid
from forecasting.models.hybrids.split import Split
from forecasting.preparation.history import History
from forecasting.ssa.meaning import SEASONS
from forecasting.ssa.trend import smooth_trend

_UNSEASONAL_WINDOW = 3
_SEASONS_ALONE = ComponentHybrid(steady=True, groups=((SEASONS,),))


def contributions(outlook: Outlook) -> pd.DataFrame:
    """Columns trend, seasons and other, which add up to the treated history and the forecast.

    The forecast is split on its own, so that a jump at its start does not pass for a season.
    """
    history = outlook.fitted.treated.series
    season = calendar_of(history.index).season
    return pd.concat([_of_history(history, outlook.mean, season), _of_forecast(outlook, season)])


def _of_history(history: pd.Series, forecast: pd.Series, season: int) -> pd.DataFrame:
    values = history.to_numpy()
    seasonal = season > 1 and len(values) >= 2 * season and np.ptp(values) > 0
    # The forecast steadies the end of the trend, where smoothing has nothing else to go on.
    joined = np.concatenate([values, forecast])
    trend = _trend(joined, season if seasonal else _UNSEASONAL_WINDOW)[: len(values)]
    seasons = np.zeros(len(values))
    if seasonal:
        seasons += sum(Split.of(_SEASONS_ALONE, History.of(history)).series)
    parts = {"trend": trend, "seasons": seasons, "other": values - trend - seasons}
    return pd.DataFrame(parts, index=history.index)


def _of_forecast(outlook: Outlook, season: int) -> pd.DataFrame:
    """A forecast holds no noise, so its seasons are everything that its trend is not."""
    mean = outlook.mean
    try:
        # One cycle cannot tell a slope from a season, so the model is asked to go on.
        values = outlook.fitted.forecast(max(len(mean) + season, 3 * season)).to_numpy()
    except InputError:
        trend = _trend(mean.to_numpy(), season)
    else:
        # A forecast is smooth enough to be carried back by a cycle along a parabola.
        first, second, third = values[: 3 * season].reshape(3, season)
        longer = np.concatenate([3 * (first - second) + third, values])
        trend = _trend(longer, season)[season:][: len(mean)]
    return pd.DataFrame({"trend": trend, "seasons": mean - trend, "other": 0.0}, index=mean.index)


def _trend(values: Array, window: int) -> Array:
    """SSA's first component, with a cycle added at each end so that it does not flatten there."""
    if window == 1 or len(values) < 2 * window or np.ptp(values) == 0:
        return values
    before, after = _next_cycle(values[::-1], window)[::-1], _next_cycle(values, window)
    trend = smooth_trend(np.concatenate([before, values, after]), window)[window:-window]
    return np.maximum(trend, 0.0) if values.min() >= 0 else trend


def _next_cycle(values: Array, window: int) -> Array:
    last, previous = values[-window:], values[-2 * window : -window]
    return last + (last.mean() - previous.mean())
