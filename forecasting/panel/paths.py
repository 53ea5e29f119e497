"""Simulated future paths of many series, correlated as their past errors were."""

from collections.abc import Sequence

import numpy as np

from forecasting.data.series import Array
from forecasting.evaluation.intervals.spread import FREEDOM
from forecasting.panel.base_forecast import BaseForecast
from forecasting.panel.covariance import Covariance
from forecasting.panel.hierarchy import Hierarchy
from forecasting.panel.reconciliation import Projection

_MOST_PAIRS, _FEWEST_PAIRS, _MOST_CELLS = 1000, 200, 10_000_000


def joint_paths(forecasts: Sequence[BaseForecast], covariance: Covariance) -> Array:
    """Return paths, horizon x series x paths. Each series keeps its spread; they do not add up yet.

    A series' normal draws are its loadings times draws that all share, plus draws of its own. So
    any two have the shrunk correlation of their errors.
    """
    horizon, periods = len(forecasts[0].mean), covariance.shared.shape[1]
    affordable = _MOST_CELLS // (2 * horizon * (len(forecasts) + periods))
    pairs = min(max(affordable, _FEWEST_PAIRS), _MOST_PAIRS)
    sizes = np.tile(np.sqrt(np.random.default_rng(9).chisquare(FREEDOM, pairs) / FREEDOM), 2)
    common: dict[int, Array] = {}
    paths = np.empty((horizon, len(forecasts), 2 * pairs))
    for place, forecast in enumerate(forecasts):

        def draw(stream: int, steps: int, place: int = place) -> Array:
            if stream not in common:
                shape = (steps, periods, pairs)
                common[stream] = np.random.default_rng([0, stream]).standard_normal(shape)
            own = np.random.default_rng([1, stream, place]).standard_normal((steps, pairs))
            half = covariance.shared[place] @ common[stream] + np.sqrt(covariance.own[place]) * own
            return np.hstack([half, -half])

        paths[:, place] = forecast.bounded(forecast.spread.paths(draw, sizes)).T
    return paths


def limit_skew(errors: Array, amounts: Array, top: int) -> Array:
    """Return one step's errors, series x paths, with no series skewed upwards more than `top`.

    A noisy amount has far more room above its forecast than below. Hundreds of them would together
    overshoot their total on most paths, at the cost of the large and steady ones. `amounts` has
    the forecasts, with NaN for a series that may be negative.
    """
    outcomes = amounts[:, None] + errors
    means = outcomes.mean(axis=1)
    allowed = amounts * (max(means[top] / amounts[top], 1) if amounts[top] > 0 else 1)
    kept = np.divide(allowed, means, out=np.ones(len(means)), where=means > allowed)
    kept[top] = 1
    return errors - (1 - kept)[:, None] * np.nan_to_num(outcomes)


def added_up(errors: Array, hierarchy: Hierarchy, covariance: Covariance, top: int) -> Array:
    """Return one step's errors, series x paths, made to add up to those of the series at `top`.

    Reconciling takes each forecast for separate evidence, and so narrows the ranges far more than
    the real errors shrink. So each series first gets its own errors back, in the order of the
    reconciled ones. Those nearly add up, and are moved little by reconciling them again.
    """
    project = Projection(hierarchy, covariance.sized(errors.std(axis=1)), [top])
    own, reordered = errors[top], np.empty_like(errors)
    order = np.argsort(project(errors, own)[0], axis=1)
    np.put_along_axis(reordered, order, np.sort(errors, axis=1), axis=1)
    reordered[top] = own
    return project(reordered, own)[0]
