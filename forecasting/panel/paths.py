"""Possible futures of many series, which stray together as their errors have done."""

from collections.abc import Sequence

import numpy as np

from forecasting.data.series import Array
from forecasting.evaluation.intervals.spread import FREEDOM
from forecasting.panel.covariance import Covariance
from forecasting.panel.reconciliation import Projection
from forecasting.panel.separate import Separate

_MOST_PAIRS, _FEWEST_PAIRS, _MOST_CELLS = 1000, 200, 10_000_000
_ROUNDS, _MOST_STRETCH, _SAMPLE = 3, 3.0, 400


def joint_paths(forecasts: Sequence[Separate], covariance: Covariance) -> Array:
    """Horizon x series x paths. Each series keeps its own spread, and they do not add up yet.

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


def added_up(errors: Array, project: Projection, top: int) -> Array:
    """One step's errors, series x paths, made to add up to those of the series at `top`.

    Reconciling takes each forecast for separate evidence, and so narrows the ranges far more than
    the real errors shrink. So each series' errors are first stretched and shifted, until they come
    out as wide as they went in, and still around the forecast.
    """
    pairs = errors.shape[1] // 2
    half = min(pairs, _SAMPLE // 2)
    sample = errors[:, np.r_[:half, pairs : pairs + half]]
    stretch, shift = np.ones((len(errors), 1)), np.zeros((len(errors), 1))

    def reconciled(values: Array) -> Array:
        moved = stretch * values - shift
        moved[top] = values[top]
        return project(moved, values[top])[0]

    wanted = np.abs(sample).mean(axis=1, keepdims=True)
    for _ in range(_ROUNDS):
        result = reconciled(sample)
        centres = np.median(result, axis=1, keepdims=True)
        widths = np.abs(result - centres).mean(axis=1, keepdims=True)
        ratios = np.divide(wanted, widths, out=np.ones_like(wanted), where=widths > 0)
        stretch, shift = np.clip(stretch * ratios, 1, _MOST_STRETCH), shift + centres
    return reconciled(errors)
