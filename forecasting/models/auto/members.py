"""The members of the recommended model.

They were chosen on validation splits of the Tourism series and on M3. About half carry the
long-run growth forward and the rest let it fade: that mix held up in good years and bad.
"""

from forecasting.core.messages import identifier
from forecasting.models.base import Spec
from forecasting.models.ets import Ets
from forecasting.models.hybrids.component import ComponentHybrid
from forecasting.models.hybrids.sequential import SequentialHybrid
from forecasting.models.learners.elm import Elm
from forecasting.models.naive import SeasonalNaive
from forecasting.models.sarima import Sarima
from forecasting.models.theta import Theta
from forecasting.preparation.history import History
from forecasting.preparation.scale import Transform
from forecasting.ssa.seasons import seasonal_window

_SMOOTHING = Sarima(order=(0, 1, 1), seasonal_order=(0, 0, 0), constant=False)
_DRIFT = Sarima(order=(0, 1, 0), seasonal_order=(0, 0, 0), constant=True)
_SEASONAL_DRIFT = Sarima(order=(1, 0, 1), seasonal_order=(0, 1, 1), constant=True)
_CAUTIOUS_ELM = Elm(nodes=30, ridge=100)
_FEWEST = 5
_FEWEST_FOR_ALL = 10


def members_for(history: History, use_ssa: bool = True) -> dict[str, Spec]:
    """The members that suit a series' length, season and sign, by name."""
    season, length = history.season, len(history)
    amounts = history.is_original and history.values.min() >= 0
    root: Transform = "sqrt" if amounts else "none"
    log: Transform = "log" if amounts else "none"
    if length < _FEWEST or history.is_constant:
        return {identifier("Seasonal naive"): SeasonalNaive()}
    if length < max(_FEWEST_FOR_ALL, 2 * season + 6):
        return {identifier("Seasonal naive"): SeasonalNaive(), "Theta": Theta(transform=root)}
    if season == 1:
        hybrid = ComponentHybrid(partner=_CAUTIOUS_ELM, transform="none")
        return ({"SSA-ELM": hybrid} if use_ssa else {}) | {
            "Theta": Theta(),
            identifier("Damped ETS"): Ets(error="additive", trend="damped"),
            identifier("Random walk with drift"): _DRIFT.but(transform="none"),
            identifier("Last value"): SeasonalNaive(),
        }

    def sequential(partner: Spec, transform: Transform) -> Spec:
        window = seasonal_window(length, season, 2)
        return SequentialHybrid(partner=partner, window=window, memory=0.6, transform=transform)

    hybrids = {
        "SSA-Theta": sequential(Theta(theta=4), root),
        "SSA-ARIMA": sequential(_SMOOTHING.but(order=(1, 1, 1)), log),
        identifier("SSA-smoothing"): sequential(_SMOOTHING, log),
    }
    ratios = amounts and history.values.min() > 0
    return (hybrids if use_ssa else {}) | {
        identifier("SARIMA with drift"): _SEASONAL_DRIFT.but(transform=root),
        identifier("SARIMA with linear drift"): _SEASONAL_DRIFT.but(transform="none"),
        identifier("Damped ETS"): (
            Ets(error="multiplicative", trend="damped", seasonal="multiplicative")
            if ratios
            else Ets(error="additive", trend="damped", seasonal="additive", transform=root)
        ),
        "ELM": _CAUTIOUS_ELM.but(transform=root),
        "Theta": Theta(),
        identifier("Seasonal naive"): SeasonalNaive(),
    }
