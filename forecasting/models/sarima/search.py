"""Choosing the orders, after Hyndman and Khandakar (2008): tests, then a stepwise AICc search."""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np
from statsmodels.tsa.stattools import kpss

from forecasting.core.parallel import quiet
from forecasting.data.series import Array
from forecasting.models.sarima.estimate import FINE, ArmaEstimate, estimate
from forecasting.models.sarima.orders import Differences, Terms
from forecasting.models.seasonality import seasonal_strength

_STRONG_SEASON = 0.3
_KPSS_CRITICAL = 0.463  # at 5%
_SMALLEST_ROOT = 1.01
_STARTS = ((2, 2, 1, 1), (0, 0, 0, 0), (1, 0, 1, 0), (0, 1, 0, 1))
_MOVES = [move for move in product((-1, 0, 1), repeat=2) if any(move)]


def is_flat(differenced: Array, values: Array) -> bool:
    """Whether differencing has left nothing but a constant and rounding."""
    return bool(np.ptp(differenced) <= 1e-11 * np.abs(values).max())


def choose_differences(
    values: Array, season: int, ordinary: int | None, seasonal: int | None
) -> Differences:
    """Settle whichever count is None: the seasonal by strength, then the ordinary by KPSS."""
    if seasonal is None:
        seasonal = int(seasonal_strength(values, season) > _STRONG_SEASON)
    if ordinary is not None:
        return Differences(ordinary, seasonal, season)
    for count in range(2 - min(seasonal, 1)):
        differences = Differences(count, seasonal, season)
        rest = differences.apply(values)
        if len(rest) < 6 or is_flat(rest, values) or _is_stationary(rest):
            return differences
    return Differences(count + 1, seasonal, season)


def _is_stationary(values: Array) -> bool:
    lags = int(3 * math.sqrt(len(values)) / 13)
    with quiet():
        statistic = kpss(values / np.abs(values).max(), nlags=lags)[0]
    return bool(statistic <= _KPSS_CRITICAL)


def stepwise(values: Array, season: int, least: Terms, most: Terms) -> tuple[ArmaEstimate, int]:
    """The best model between `least` and `most` terms, and how many were tried."""
    if least == most:
        return estimate(values, least, season, tolerance=FINE), 1
    tried: dict[Terms, ArmaEstimate] = {}
    best = tried[least] = estimate(values, least, season)

    def score(found: ArmaEstimate) -> float:
        # A root at the unit circle is usually spurious. It is believed only if it cuts the error
        # variance by a factor of e, as it does for the nearly pure waves that SSA extracts.
        return found.aicc + (len(values) if _touches_circle(found, least) else 0)

    def improves(wanted: tuple[int, ...], near: ArmaEstimate | None) -> bool:
        nonlocal best
        terms = Terms(*map(min, most, map(max, least, wanted)))
        if terms in tried:
            return False
        start = near.start_for(terms) if near else None
        found = tried[terms] = estimate(values, terms, season, start)
        if found.aicc < score(best) and score(found) < score(best):
            best = found
        return best is found

    for start in _STARTS:
        improves((*start, most.constant), None)
    while any(improves(terms, best) for terms in _neighbours(best.terms)):
        pass
    polished = estimate(values, best.terms, season, best.free, FINE)
    return min(polished, best, key=score), len(tried)


def _neighbours(terms: Terms) -> Iterator[tuple[int, ...]]:
    p, q, big_p, big_q, constant = terms
    moves = sorted(_MOVES, key=lambda move: (abs(move[0]) + abs(move[1]), sum(move)))
    yield from ((p, q, big_p + ar, big_q + ma, constant) for ar, ma in moves)
    yield from ((p + ar, q + ma, big_p, big_q, constant) for ar, ma in moves)
    yield (p, q, big_p, big_q, 1 - constant)


def _touches_circle(found: ArmaEstimate, least: Terms) -> bool:
    """Whether a factor that the search chose has a root at the unit circle."""
    return any(
        np.abs(np.roots(factor)).max() * _SMALLEST_ROOT >= 1
        for factor, given in zip(found.factors, least, strict=False)
        if len(factor) - 1 > given
    )
