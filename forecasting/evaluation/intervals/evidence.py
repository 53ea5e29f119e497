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

# What many series do, which counts for as much as one value's noise, or a quarter's wandering.
_USUAL_NOISE, _USUAL_WANDER = 0.12, 0.08
_NOISE_MEMORY, _WANDER_MEMORY, _DRIFT_MEMORY = 2, 5, 10  # in years, or in fours of them
_USUAL_DISCORD = 0.25  # of the noise and the wandering together
_OWN_DISCORD = 1 / 3  # the weight of the measured one, in logs
_LEAST_DISCORD = 0.02  # of the usual one
_LEAST_FORECAST = 0.02  # of the last season's mean, so that a forecast of zero has a shape
_LEAD_YEARS = 1 / 6  # so that the doubt about a month does not vanish as the month draws near
_LEAST_STEPS = 2
_SEASONS_AS_NOISE = 16  # with fewer months, the seasons swell the noise, which is room enough
_DRIFT_KEPT = 0.7  # about as much of it as the members carry forward
_USUAL_POWER, _POWER_WEIGHT = 1.5, 40  # the second is in seasons of data


@dataclass(frozen=True)
class Evidence:
    """Sizes are shares of the value if `unit` is None, and else multiples of `unit`."""

    unit: float | None
    length: float  # of the real values, in seasons
    noise: float  # from one period to the next, without the seasons
    wander: float  # of the growth over a season, around its usual rate
    power: float  # of the seasons ahead, by which the variance of that wandering grows
    discord: float  # among the members, about the shape of the first season
    seasons: Array  # ahead, at each step
    busy: Array  # each step's place in the season, as a multiple of the mean one; 1 with a `unit`
    repeated: Array  # the last season again, with the calendar and the recovery of each step
    recovery: Array  # the doubt about a climb that is still going on

    @classmethod
    def of(cls, auto: Fitted, horizon: int) -> Self:
        """No step's evidence depends on the horizon."""
        history, members = auto.prepared.history, auto.result.inner
        assert members is not None
        values, season = history.values, history.season
        first, sparse = max(season, _LEAST_STEPS), is_sparse(values)
        paths = np.array([each.predict(first) for each in (members, *members.parts.values())])
        repeated = auto.prepared.back(np.resize(values[-season:], horizon))
        if values.min() >= 0 and values.max() > 0 and not (sparse or history.is_signed):
            paths = np.maximum(paths, _LEAST_FORECAST * values[-first:].mean() or 1e-300)
            unit, shapes = None, paths / paths.mean(axis=1, keepdims=True)
            busy = np.resize(shapes[0, :season] / shapes[0, :season].mean(), horizon)
            values = LogScale.of(values).forward(values)
        else:
            unit, busy = float(np.abs(values).mean()), np.ones(horizon)
            shapes = (paths - paths.mean(axis=1, keepdims=True)) / (unit or 1.0)
            values = values / (unit or 1.0)
        real = np.ones(len(values), dtype=bool) if history.filled is None else ~history.filled
        lag = season if len(values) >= season + 4 else 1
        changes = np.where(real[lag:], values[lag:] - values[:-lag], np.nan)
        year, steps = max(history.calendar.per_year, 4), np.arange(1.0, horizon + 1)
        recent = changes[-_DRIFT_MEMORY * year :]
        drift = _DRIFT_KEPT * np.nansum(recent) / max(np.count_nonzero(~np.isnan(recent)), 1)
        width = max(season // 2, 1)
        growth = pd.Series(changes - drift).rolling(width, min_periods=max(width // 2, 1)).mean()
        recovery = auto.prepared.step(Recovery)
        noise = _recent_size(np.diff(changes), _NOISE_MEMORY * year, _USUAL_NOISE, 1)
        wander = _recent_size(
            growth.to_numpy(), _WANDER_MEMORY * year, _USUAL_WANDER, max(season / 4, 1)
        )
        # The members' levels part and meet with each new value, but their shapes hold steady.
        usual, apart = _USUAL_DISCORD * (noise + wander), np.abs(shapes[1:] - shapes[0]).mean()
        if sparse:  # its members have no seasons to disagree about
            apart = usual
        elif max(season, _SEASONS_AS_NOISE) <= len(values) < 2 * season:
            apart = max(apart, usual)  # they agree only because all copy the one past season
        discord = float(usual * max(apart / usual, _LEAST_DISCORD) ** _OWN_DISCORD)
        lead, climbs = round(_LEAD_YEARS * history.calendar.per_year), recovery and recovery.curves
        doubt = climbs[-1].standard_errors(horizon + lead)[lead:] if climbs else 0 * steps
        power, length = _power(growth, season), real.sum() / season
        return cls(
            unit, length, noise, wander, power, discord, steps / season, busy, repeated, doubt
        )


def _recent_size(values: Array, half_life: float, usual: float, usual_weight: float) -> float:
    """The mean size of those that are known, with less weight on each earlier one."""
    sizes = np.abs(values[~np.isnan(values)])[::-1]
    weights = 0.5 ** (np.arange(len(sizes)) / half_life)
    return float((weights @ sizes + usual_weight * usual) / (weights.sum() + usual_weight))


def _power(growth: pd.Series, season: int) -> float:
    """1 for a random walk, 2 for a steady error of slope, and 0 for a level that returns."""
    longer = sum((growth.shift(back * season) for back in range(1, 4)), growth).dropna()
    if longer.empty or not (near := growth.abs().mean()):
        return _USUAL_POWER
    measured = np.clip(np.log2(max(longer.abs().mean() / near, 1.0)), 0, 2)
    weight = len(longer) / season
    return float((weight * measured + _POWER_WEIGHT * _USUAL_POWER) / (weight + _POWER_WEIGHT))
