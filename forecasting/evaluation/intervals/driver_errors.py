"""The errors that drivers bring to a forecast: of their own future, and of their effects."""

import numpy as np

from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.evaluation.intervals.evidence import Evidence
from forecasting.evaluation.intervals.spread import Spread
from forecasting.models.drivers.forecasters import recommended_fit
from forecasting.preparation.drivers.effect import DriverEffect
from forecasting.preparation.drivers.effects import DriverEffects
from forecasting.preparation.drivers.paths import DriverPaths


def driver_errors(step: DriverEffects, mean: Array) -> Array:
    """Return the scale of those errors at each step of a forecast, in the series' unit."""
    horizon, variance = len(mean), np.zeros(len(mean))
    for effect in (each for each in step.effects if each.coefficient.value):
        found = effect.coefficient
        variance += (found.value * _forecast_errors(step.paths, effect, horizon)) ** 2
        variance += (found.error * _surprises(step, effect, horizon)) ** 2
    return np.sqrt(variance) * (np.abs(mean) if step.in_logs else 1.0)


def _forecast_errors(paths: DriverPaths, effect: DriverEffect, horizon: int) -> Array:
    """Return the scale of a lagged driver's own errors, which is zero where it is given."""
    known = paths.bridged(effect.name)
    periods = paths.last.ordinal + 1 + np.arange(horizon) - effect.coefficient.lag
    ahead = periods - known.index[-1].ordinal
    is_forecast = (ahead > 0) & ~np.isin(periods, paths.given(effect.name).index.asi8)
    errors = np.zeros(horizon)
    if is_forecast.any() and not paths.is_switch(effect.name):
        fitted = recommended_fit(known)
        mean = fitted.forecast(int(ahead.max())).to_numpy()
        spread = Spread.of(Evidence.of(fitted, len(mean)), mean, mean)
        scales = np.sqrt(spread.below * spread.above) * spread.base
        if effect.floor:
            scales /= np.maximum(mean, np.maximum(spread.base, effect.floor))
        errors[is_forecast] = scales[ahead[is_forecast] - 1]
    return errors


def _surprises(step: DriverEffects, effect: DriverEffect, horizon: int) -> Array:
    """Return how far a driver leaves its last season and that season's growth.

    A model carries those forward anyway, so an error in the effect matters only beyond them.
    """
    season = calendar_of(step.paths.known.index).season
    values = step.regressor(effect, -2 * season, 2 * season + horizon)
    before, last, future = np.split(values, [season, 2 * season])
    growth = (last - before).mean() * (1 + np.arange(horizon) // season)
    return future - np.resize(last, horizon) - growth
