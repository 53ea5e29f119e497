"""Choosing between logs, square roots and the values as they are."""

import math

import numpy as np

from forecasting.data.series import Array
from forecasting.models.sarima.estimate import estimate
from forecasting.models.sarima.orders import Differences, Terms
from forecasting.models.sarima.search import is_flat
from forecasting.preparation.scale import Transform

# On logs growth compounds, and a wrong slope costs far more at long horizons than one-step errors
# reveal. So logs must win by this much in deviance.
_LOG_HANDICAP = 30.0


def best_scale(values: Array, season: int) -> Transform:
    """Return the scale on which the airline model is likeliest, counting the Jacobian of each."""
    seasonal = 1 if season > 1 and len(values) >= 2 * season + 2 else 0
    differences = Differences(1, seasonal, season)
    if len(values) < differences.lost + 5 or is_flat(differences.apply(values), values):
        return "none"
    if values.min() <= 0:
        return "sqrt"  # no Jacobian at zero, and logs would make a shock of every empty period

    def deviance(scaled: Array) -> float:
        differenced = differences.apply(scaled)
        if is_flat(differenced, scaled):
            return -math.inf
        airline = Terms(ar=0, ma=1, seasonal_ar=0, seasonal_ma=seasonal, constant=0)
        return estimate(differenced, airline, season).deviance

    jacobian = np.log(values[differences.lost :]).sum()
    scores: dict[Transform, float] = {
        "none": deviance(values),
        "sqrt": deviance(2 * np.sqrt(values)) + jacobian,
        "log": deviance(np.log(values)) + 2 * jacobian + _LOG_HANDICAP,
    }
    return min(scores, key=scores.__getitem__)
