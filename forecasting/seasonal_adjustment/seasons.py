"""The seasons of a series: whether it has any, on which scale, and the series without them."""

import numpy as np

from forecasting.data.series import Array
from forecasting.data.structure import robust_deviation
from forecasting.models.seasonality import moving_level
from forecasting.preparation.scale import LogScale
from forecasting.preparation.step import Step
from forecasting.seasonal_adjustment.seasonality_tests import f_test, qs_test
from forecasting.seasonal_adjustment.smoothing import Smoother
from forecasting.seasonal_adjustment.usual_values import UsualValues

_F_LEVEL, _QS_LEVEL = 0.001, 0.01  # X-13's levels for these tests
_LEVEL_CYCLE = 5 / 3  # in seasons; a rougher level would pass for the yearly wave
# X-11's usual filters, 3x3 and 3x5, weigh the years much as memories of 0.5 and 0.67 do.
_MEMORIES = (0.4, 0.55, 0.7)
_FAR_BETTER = 0.7  # of the error in logs


def has_seasons(usual: UsualValues) -> bool:
    """Return whether either test finds seasons in the ordinary values."""
    season = usual.history.season
    if season == 1:
        return False
    scaled = [np.where(usual.shifts, np.nan, usual.ordinary(usual.values, s)) for s in usual.scales]
    # A smooth curve has correlated differences too, but not on every scale and at both orders.
    qs = max(qs_test(np.diff(values, order), season) for values in scaled for order in (0, 1))
    f = min(f_test(scaled[0], season, ranked) for ranked in (False, True))
    return f < _F_LEVEL or qs < _QS_LEVEL


def estimate_seasons(usual: UsualValues) -> tuple[Array, Step]:
    """Return the seasons, not centred, and their scale: logs, unless the unit fits far better.

    The scales are judged by their median errors. A likelihood would favour the unit itself after
    any deep fall, which logs make deeper still.
    """
    season, trials = usual.history.season, []
    for scale in usual.scales:
        values = usual.ordinary(usual.values, scale)
        smoother = Smoother(values, season, usual.jumps, _LEVEL_CYCLE * season)
        fit = smoother.fit(_MEMORIES[1:2])
        error = robust_deviation(scale.back(values) - scale.back(fit.level + fit.seasons))
        error *= _FAR_BETTER if isinstance(scale, LogScale) else 1
        trials.append((error, scale, smoother.downweighting_outliers(fit)))
    _error, scale, smoother = min(trials, key=lambda trial: trial[0])
    return smoother.fit(_MEMORIES).seasons, scale


def without_seasons(usual: UsualValues, seasons: Array, scale: Step) -> Array:
    """Return the values less their seasons, which are centred so that a year keeps its total."""
    values, season = usual.values, usual.history.season
    if not isinstance(scale, LogScale):
        if usual.closed.any():  # the open periods' total is spread over the whole season
            mean = _yearly_mean(np.where(usual.closed, 0, seasons), season)
            share = _yearly_mean(np.where(usual.closed, 0, 1.0), season)
            return (values - seasons) * share + mean
        return values - seasons + _yearly_mean(seasons, season)
    factors = np.exp(seasons - seasons.mean())
    factors /= _yearly_mean(np.where(usual.closed, 0, factors), season)
    shifted = (values + scale.shift) / factors - scale.shift
    # In a collapse a zero stays zero, even in a season that is often zero anyway.
    return np.where(usual.shocked, np.minimum(shifted, values / factors), shifted)


def _yearly_mean(values: Array, season: int) -> Array:
    """Return the centred mean over one season, with the first and last seasons repeated."""
    half = season // 2
    return moving_level(
        np.r_[values[season - half : season], values, values[-season:][:half]], season
    )
