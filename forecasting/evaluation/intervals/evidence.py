"""What a series and its recommended forecast say about how wrong that forecast may be."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.data.limits import is_sparse
from forecasting.data.series import Array
from forecasting.models.base import Fitted
from forecasting.preparation.recovery import Recovery
from forecasting.preparation.scale import LogScale

# Each measure starts from what is usual among many series. That prior weighs as much as one value
# for the noise, and as a quarter of a season for the random walk.
_USUAL_NOISE, _USUAL_WALK = 0.12, 0.08
_NOISE_HALF_LIFE, _WALK_HALF_LIFE = 2, 5  # in years, or in steps of four years for yearly data
_DRIFT_YEARS = 10  # the usual growth is the mean over this long, in the same units
_DRIFT_KEPT = 0.7  # the members carry forward about this share of the usual growth
_USUAL_POWER, _POWER_WEIGHT = 1.5, 40  # the prior of `power`, and its weight in seasons of data

_USUAL_SPREAD = 0.25  # the usual ensemble spread, as a share of the noise plus the random walk
_OWN_SPREAD_WEIGHT = 1 / 3  # of the measured spread, in a geometric mean with the usual one
_LEAST_SPREAD = 0.02  # as a share of the usual one
_LEAST_STEPS = 2  # the members are compared over a season, or this many periods if that is more
_LEAST_FORECAST = 0.02  # of the last season's mean, so that a forecast of zero has a shape
# With fewer values than this, the seasons cannot be taken out. They then count as noise, which
# already widens the range.
_SEASONS_AS_NOISE = 16
# A recovery's standard error is taken this much further ahead, so that it does not vanish for the
# next month.
_LEAD_YEARS = 1 / 6


@dataclass(frozen=True)
class Evidence:
    """The measures from which the variance of a forecast's errors is built.

    Sizes are mean absolute values. They are shares of the forecast if `unit` is None, and
    otherwise multiples of `unit`. Each array has a value for each step ahead.
    """

    unit: float | None
    length: float  # the number of observed values, in seasons
    noise: float  # the size of the change from one period to the next, without the seasons
    random_walk: float  # the size of a season's growth, less its usual rate
    power: float  # the random-walk variance grows with this power of the horizon
    ensemble_spread: float  # how far the members disagree about the shape of the first season
    seasons: Array  # the horizon, in seasons
    seasonal_index: Array  # the step's level over its season's mean, or 1 if there is a `unit`
    repeated: Array  # the last season again, with each step's calendar effects and recovery
    recovery: Array  # the standard error of a recovery curve that is still rising

    @classmethod
    def of(cls, auto: Fitted, horizon: int) -> Self:
        """Measure a fit of the recommended model. No step's evidence depends on `horizon`."""
        history, members = auto.prepared.history, auto.result.inner
        assert members is not None
        values, season = history.values, history.season
        first, sparse = max(season, _LEAST_STEPS), is_sparse(values)
        paths = np.array([each.predict(first) for each in (members, *members.parts.values())])
        repeated = auto.prepared.back(np.resize(values[-season:], horizon))
        if values.min() >= 0 and values.max() > 0 and not (sparse or history.is_signed):
            paths = np.maximum(paths, _LEAST_FORECAST * values[-first:].mean() or 1e-300)
            unit, shapes = None, paths / paths.mean(axis=1, keepdims=True)
            seasonal_index = np.resize(shapes[0, :season] / shapes[0, :season].mean(), horizon)
            values = LogScale.of(values).forward(values)
        else:
            unit, seasonal_index = float(np.abs(values).mean()), np.ones(horizon)
            shapes = (paths - paths.mean(axis=1, keepdims=True)) / (unit or 1.0)
            values = values / (unit or 1.0)
        real = np.ones(len(values), dtype=bool) if history.filled is None else ~history.filled
        lag = season if len(values) >= season + 4 else 1
        changes = np.where(real[lag:], values[lag:] - values[:-lag], np.nan)
        year = max(history.calendar.per_year, 4)
        steps = np.arange(1.0, horizon + 1) + auto.prepared.treatment.unpublished(history.index)
        recent = changes[-_DRIFT_YEARS * year :]
        drift = _DRIFT_KEPT * np.nansum(recent) / max(np.count_nonzero(~np.isnan(recent)), 1)
        width = max(season // 2, 1)
        growth = pd.Series(changes - drift).rolling(width, min_periods=max(width // 2, 1)).mean()
        recovery = auto.prepared.step(Recovery)
        noise = _recent_size(np.diff(changes), _NOISE_HALF_LIFE * year, _USUAL_NOISE, 1)
        random_walk = _recent_size(
            growth.to_numpy(), _WALK_HALF_LIFE * year, _USUAL_WALK, max(season / 4, 1)
        )
        # The members' levels jump with each new value, so only their shapes are compared.
        usual, apart = _USUAL_SPREAD * (noise + random_walk), np.abs(shapes[1:] - shapes[0]).mean()
        if sparse:  # its members have no seasons to disagree about
            apart = usual
        elif max(season, _SEASONS_AS_NOISE) <= len(values) < 2 * season:
            apart = max(apart, usual)  # they agree only because all copy the one past season
        ensemble_spread = float(usual * max(apart / usual, _LEAST_SPREAD) ** _OWN_SPREAD_WEIGHT)
        lead = round(_LEAD_YEARS * history.calendar.per_year)
        recovery_error = np.zeros(horizon)
        if recovery and recovery.curves:
            recovery_error = recovery.curves[-1].standard_errors(horizon + lead)[lead:]
        power, length = _variance_power(growth, season), real.sum() / season
        return cls(
            unit,
            length,
            noise,
            random_walk,
            power,
            ensemble_spread,
            steps / season,
            seasonal_index,
            repeated,
            recovery_error,
        )


def _recent_size(values: Array, half_life: float, usual: float, usual_weight: float) -> float:
    """Return the known values' mean size, weighted to the latest and shrunk towards `usual`."""
    sizes = np.abs(values[~np.isnan(values)])[::-1]
    weights = 0.5 ** (np.arange(len(sizes)) / half_life)
    return float((weights @ sizes + usual_weight * usual) / (weights.sum() + usual_weight))


def _variance_power(growth: pd.Series, season: int) -> float:
    """Return the power of the horizon with which the variance of the growth rises.

    It is 1 for a random walk, 2 for a steady error of slope, and 0 for a level that returns.
    """
    longer = sum((growth.shift(back * season) for back in range(1, 4)), growth).dropna()
    if longer.empty or not (near := growth.abs().mean()):
        return _USUAL_POWER
    measured = np.clip(np.log2(max(longer.abs().mean() / near, 1.0)), 0, 2)
    weight = len(longer) / season
    return float((weight * measured + _POWER_WEIGHT * _USUAL_POWER) / (weight + _POWER_WEIGHT))
