"""The members of the recommended model.

They were chosen on validation splits of the Tourism series and on M3. About half carry the
long-run growth forward and the rest let it fade: that mix held up in good years and bad.
"""

import numpy as np

from forecasting.core.messages import identifier
from forecasting.data.limits import is_sparse
from forecasting.models.base import Spec
from forecasting.models.ets import Ets
from forecasting.models.hybrids.constructors import sequential_model
from forecasting.models.hybrids.two_stage import TwoStageSsa
from forecasting.models.learners.elm import Elm
from forecasting.models.naive import SeasonalNaive
from forecasting.models.sarima import Sarima
from forecasting.models.theta import Theta
from forecasting.preparation.history import History
from forecasting.preparation.scale import Transform
from forecasting.ssa.seasons import seasonal_window

_THETA, _ETS = Theta(compiled=True), Ets(trend="damped", compiled=True)
_SMOOTHING = Sarima(order=(0, 1, 1), seasonal_order=(0, 0, 0), constant=False, compiled=True)
_DRIFT = Sarima(order=(0, 1, 0), seasonal_order=(0, 0, 0), constant=True, compiled=True)
_SEASONAL_DRIFT = Sarima(order=(1, 0, 1), seasonal_order=(0, 1, 1), constant=True, compiled=True)
_MEAN = _DRIFT.but(order=(0, 0, 0), transform="none")
_LEVEL = _SMOOTHING.but(transform="none")
_LAST_YEAR = _MEAN.but(seasonal_order=(0, 1, 0))
_CAUTIOUS_ELM = Elm(nodes=30, ridge=100)
_STRAIGHT = 0.9  # the share of the variance that a line explains
_FEWEST = 5
_FEWEST_FOR_ALL = 10


def members_for(history: History, use_ssa: bool = True) -> dict[str, Spec]:
    """Return the members that suit a series' length, season and sign, by name."""
    season, length = history.season, len(history)
    amounts = history.has_ratios and history.values.min() >= 0
    root: Transform = "sqrt" if amounts else "none"
    log: Transform = "log" if amounts else "none"
    if length < _FEWEST or history.is_constant:
        return {identifier("Seasonal naive"): SeasonalNaive()}
    if is_sparse(history.values):
        return {
            identifier("Mean"): _MEAN,
            identifier("Smoothed level"): _LEVEL,
            "Theta": _THETA,
        }
    if length < max(_FEWEST_FOR_ALL, 2 * season + 6):
        return _for_short(history)
    if season == 1:
        hybrid = TwoStageSsa(partner=_CAUTIOUS_ELM, transform="none")
        return ({identifier("Two-stage SSA + ELM"): hybrid} if use_ssa else {}) | {
            "Theta": _THETA,
            identifier("Damped ETS"): _ETS.but(error="additive"),
            identifier("Random walk with drift"): _DRIFT.but(transform="none"),
            identifier("Last value"): SeasonalNaive(),
        }

    def sequential(partner: Spec, transform: Transform) -> Spec:
        window = seasonal_window(length, season, 2)
        return sequential_model(partner=partner, window=window, memory=0.6, transform=transform)

    hybrids = {
        "SSA-Theta": sequential(_THETA.but(theta=4), root),
        "SSA-ARIMA": sequential(_SMOOTHING.but(order=(1, 1, 1)), log),
        identifier("SSA-smoothing"): sequential(_SMOOTHING, log),
    }
    ratios = amounts and history.values.min() > 0
    return (hybrids if use_ssa else {}) | {
        identifier("SARIMA with drift"): _SEASONAL_DRIFT.but(transform=root),
        identifier("SARIMA with linear drift"): _SEASONAL_DRIFT.but(transform="none"),
        identifier("Damped ETS"): (
            _ETS.but(error="multiplicative", seasonal="multiplicative")
            if ratios
            else _ETS.but(error="additive", seasonal="additive", transform=root)
        ),
        "ELM": _CAUTIOUS_ELM.but(transform=root),
        "Theta": _THETA,
        identifier("Seasonal naive"): SeasonalNaive(),
    }


def _for_short(history: History) -> dict[str, Spec]:
    """Return the members for a short series, which keep growth and seasons where they can."""
    season, length = history.season, len(history)
    naive: dict[str, Spec] = {identifier("Seasonal naive"): SeasonalNaive()}
    drift: dict[str, Spec] = {identifier("Random walk with drift"): _DRIFT.but(transform="none")}
    if season > 1 and length >= season + _FEWEST - 1:
        members = naive | {identifier("Last year with its growth"): _LAST_YEAR}
        if length >= season + _FEWEST:
            recent = _LAST_YEAR.but(order=(0, 1, 1), constant=False)
            members[identifier("Last year with recent growth")] = recent
        if length >= 2 * season:
            members["Theta"] = _THETA.but(deseasonalise=True)
        return members
    if length < season:  # a climb may be the season's
        return naive | {identifier("Mean"): _MEAN, identifier("Smoothed level"): _LEVEL}
    if np.corrcoef(history.values, np.arange(length))[0, 1] ** 2 > _STRAIGHT:
        return drift | {"Theta": _THETA.but(theta=4)}
    return naive if season > 1 else naive | {"Theta": _THETA}
