"""Choosing the orders, after Hyndman and Khandakar (2008): tests, then a stepwise AICc search.

The thresholds were set on validation splits of the Tourism and M3 series. The search can stop short
of the right model for a noise-free sum of several waves, which SSA's recurrence continues exactly.
"""

import math

import numpy as np

from forecasting.core.parallel import quiet
from forecasting.data.series import Array
from forecasting.models.sarima.estimate import FINE, ArmaEstimate, estimate
from forecasting.models.sarima.orders import Differences, Terms
from forecasting.models.seasonality import seasonal_strength

_STRONG_SEASON = 0.3
_KPSS_CRITICAL = 0.463  # at 5%
_SMALLEST_ROOT = 1.01
_STARTS = ((2, 2, 1, 1), (0, 0, 0, 0), (1, 0, 1, 0), (0, 1, 0, 1))  # p, q, P, Q
# Changes to an AR and an MA order, in the order tried: one of them before both, fewer terms first.
_MOVES = ((-1, 0), (0, -1), (0, 1), (1, 0), (-1, -1), (-1, 1), (1, -1), (1, 1))


def is_flat(differenced: Array, values: Array) -> bool:
    """Return whether differencing has left nothing but a constant and rounding."""
    return bool(np.ptp(differenced) <= 1e-11 * np.abs(values).max())


def choose_differences(
    values: Array, season: int, ordinary: int | None, seasonal: int | None
) -> Differences:
    """Choose any count that is None: the seasonal by seasonal strength, the other by KPSS."""
    if seasonal is None:
        seasonal = int(seasonal_strength(values, season) > _STRONG_SEASON)
    if ordinary is not None:
        return Differences(ordinary, seasonal, season)
    most = 1 if seasonal else 2
    for count in range(most):
        differences = Differences(count, seasonal, season)
        rest = differences.apply(values)
        if len(rest) < 6 or is_flat(rest, values) or _is_stationary(rest):
            return differences
    return Differences(most, seasonal, season)


def _is_stationary(values: Array) -> bool:
    from statsmodels.tsa.stattools import kpss

    lags = int(3 * math.sqrt(len(values)) / 13)
    with quiet():
        statistic = kpss(values / np.abs(values).max(), nlags=lags)[0]
    return bool(statistic <= _KPSS_CRITICAL)


def stepwise(values: Array, season: int, least: Terms, most: Terms) -> list[ArmaEstimate]:
    """Return the models that were tried between `least` and `most` terms, the chosen one first."""
    if least == most:
        return [estimate(values, least, season, tolerance=FINE)]
    best = estimate(values, least, season)
    tried = {least: best}

    def score(found: ArmaEstimate) -> float:
        # A root at the unit circle is usually spurious. It is believed only if it cuts the error
        # variance by a factor of e, as it does for the nearly pure waves that SSA extracts.
        return found.aicc + (len(values) if _touches_circle(found, least) else 0)

    def improvement(wanted: Terms, rival: ArmaEstimate, is_near: bool) -> ArmaEstimate | None:
        """Return the estimate of `wanted`, if it is untried and beats `rival`."""
        terms = wanted.clipped(least, most)
        if terms in tried:
            return None
        start = rival.start_for(terms) if is_near else None
        found = tried[terms] = estimate(values, terms, season, start)
        # A score is never below the AICc, which is known without finding roots.
        return found if found.aicc < score(rival) and score(found) < score(rival) else None

    for orders in _STARTS:
        best = improvement(Terms(*orders, most.constant), best, is_near=False) or best
    # Move to the first neighbour that is better, until none is.
    untried = _neighbours(best.terms)
    while untried:
        if better := improvement(untried.pop(0), best, is_near=True):
            best, untried = better, _neighbours(better.terms)
    polished = estimate(values, best.terms, season, best.free, FINE)
    del tried[best.terms]
    return [min(polished, best, key=score), *tried.values()]


def _neighbours(terms: Terms) -> list[Terms]:
    p, q, big_p, big_q, constant = terms
    return [
        *(Terms(p, q, big_p + ar, big_q + ma, constant) for ar, ma in _MOVES),
        *(Terms(p + ar, q + ma, big_p, big_q, constant) for ar, ma in _MOVES),
        Terms(p, q, big_p, big_q, 1 - constant),
    ]


def _touches_circle(found: ArmaEstimate, least: Terms) -> bool:
    """Return whether a factor that the search chose has a root at the unit circle."""
    return any(
        np.abs(np.roots(factor)).max() * _SMALLEST_ROOT >= 1
        for factor, given in zip(found.factors, least.orders, strict=True)
        if len(factor) - 1 > given
    )
