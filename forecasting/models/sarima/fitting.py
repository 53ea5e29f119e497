"""Fitting SARIMA: the orders that were not given are chosen, and the result is filtered."""

import math
from dataclasses import replace

import numpy as np

from forecasting.core.errors import InputError
from forecasting.core.messages import msg
from forecasting.data.series import Array
from forecasting.models.base import Fit
from forecasting.models.estimates import Estimates
from forecasting.models.sarima.estimate import ArmaEstimate
from forecasting.models.sarima.filters import by_kernels, by_statsmodels, continued
from forecasting.models.sarima.orders import Diagnostics, Differences, Terms, notation
from forecasting.models.sarima.search import choose_differences, is_flat, stepwise
from forecasting.preparation.history import History

Order = tuple[int, int, int]

_SPARE = 3  # values needed beyond one for each coefficient
_LONG_SEASON = 24  # past this a second seasonal term costs much and is seldom estimable


def fit_sarima(
    history: History,
    order: Order | None,
    seasonal_order: Order | None,
    constant: bool | None,
    estimates: Estimates | None = None,
    compiled: bool = False,
) -> Fit:
    """Fit SARIMA, choosing each of `order`, `seasonal_order` and `constant` that is None.

    `estimates` are reused if they came from this model and data. `compiled` filters with our own
    kernels in place of statsmodels.
    """
    values, season = history.values, history.season
    if seasonal_order is None and (season == 1 or len(values) < 2 * season + 2):
        seasonal_order = (0, 0, 0)
    d = order[1] if order else None
    big_d = seasonal_order[1] if seasonal_order else None
    differences = choose_differences(values, season, d, big_d)
    if constant is None and not differences.count and values.min() > np.ptp(values):
        constant = True  # on a few values, AICc would sooner forecast zero than pay for a mean
    least, most = _bounds(len(values), differences, order, seasonal_order, constant)
    history.require(differences.lost + sum(least) + _SPARE, notation(least, differences))
    differenced = differences.apply(values)
    if is_flat(differenced, values) and (most.constant or _is_zero(differenced, values)):
        return _exact_fit(values, differences, least, most)
    known = estimates.recalled(notation(most, differences), differenced) if estimates else None
    if known is not None and least == most and len(known) == sum(most) + 1:
        tried = [ArmaEstimate(most, known[1:], known[0], 0.0, math.nan)]
    else:
        tried = stepwise(differenced, season, least, most)
    best = tried[0]
    found = Estimates.of([best.mean, *best.free], notation(best.terms, differences), differenced)
    return replace(_finished(values, differences, tried, compiled), estimates=found)


def _bounds(
    length: int,
    differences: Differences,
    order: Order | None,
    seasonal_order: Order | None,
    constant: bool | None,
) -> tuple[Terms, Terms]:
    """Return the fewest and the most terms to consider."""
    rest, season = length - differences.lost, differences.season
    ordinary = min(5, rest // 6, season - 1 if season > 1 else 5)
    seasonal = min(1 if season > _LONG_SEASON else 2, length // (3 * season))
    # After two differences a constant would bend the forecast into a parabola.
    free_constant = differences.count < 2 if constant is None else constant
    least = Terms(0, 0, 0, 0, bool(constant))
    most = Terms(ordinary, ordinary, seasonal, seasonal, free_constant)
    given = {}
    if order:
        given["ar"], _, given["ma"] = order
    if seasonal_order:
        given["seasonal_ar"], _, given["seasonal_ma"] = seasonal_order
    return least._replace(**given), most._replace(**given)


def _is_zero(differenced: Array, values: Array) -> bool:
    """Return whether differencing has left nothing but rounding."""
    return is_flat(np.append(differenced, 0), values)


def _exact_fit(values: Array, differences: Differences, least: Terms, most: Terms) -> Fit:
    """Fit a series that differencing alone explains, and which therefore has no likelihood."""
    differenced = differences.apply(values)
    terms = least if _is_zero(differenced, values) else least._replace(constant=most.constant)
    mean = float(differenced.mean()) if terms.constant else 0.0
    return Fit(
        lambda horizon: continued(values, differences.polynomial, np.full(horizon, mean)),
        np.pad(values[differences.lost :], (differences.lost, 0), constant_values=np.nan),
        _chosen(terms, differences),
        notes=(msg("The series follows an exact pattern, which is simply continued."),),
    )


def _finished(
    values: Array, differences: Differences, tried: list[ArmaEstimate], compiled: bool
) -> Fit:
    """Filter the series with the first of `tried`, for its one-step errors and its forecasts."""
    best = tried[0]
    centred = differences.apply(values) - best.mean
    scale = np.abs(centred).max()
    filtered = (by_kernels if compiled else by_statsmodels)(
        centred / scale, best, differences.season
    )
    errors, residuals = filtered.errors * scale, filtered.residuals
    if not (math.isfinite(best.deviance) and np.isfinite([errors, residuals]).all()):
        raise InputError("SARIMA could not be fitted with these orders. Choose smaller ones.")

    def predict(horizon: int) -> Array:
        future = filtered.forecast(horizon) * scale + best.mean
        return continued(values, differences.polynomial, future)

    detail = Diagnostics(
        notation(best.terms, differences),
        differences,
        residuals / math.sqrt(np.mean(residuals**2)),
        best.coefficients,
        best.aicc,
        tuple(tried),
    )
    fitted = values - np.pad(errors, (differences.lost, 0), constant_values=np.nan)
    return Fit(predict, fitted, _chosen(best.terms, differences), detail=detail)


def _chosen(terms: Terms, differences: Differences) -> dict[str, object]:
    return {
        "order": (terms.ar, differences.ordinary, terms.ma),
        "seasonal_order": (terms.seasonal_ar, differences.seasonal, terms.seasonal_ma),
        "constant": bool(terms.constant),
    }
