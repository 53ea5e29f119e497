"""How a driver's own future is forecast, where it is neither known nor set in a scenario."""

from threading import Condition

import numpy as np
import pandas as pd
from cachetools import LRUCache, cached

from forecasting.data.series import Array, fingerprint
from forecasting.models.auto.spec import Auto
from forecasting.models.base import Fitted
from forecasting.models.theta import Theta
from forecasting.preparation.history import History


# Every model that has the driver needs the same fit at each origin.
@cached(LRUCache(60), key=lambda known: (known.name, fingerprint(known)), condition=Condition())
def recommended_fit(known: pd.Series) -> Fitted:
    """Return the recommended model of a driver, which also gives the driver's own range."""
    return Auto().fit(known)


def by_recommended(known: pd.Series, horizon: int) -> Array:
    """Forecast a driver of the regression step."""
    fitted = recommended_fit(known)
    return fitted.bounded(fitted.result.predict(horizon))


def by_theta(known: pd.Series, horizon: int) -> Array:
    """Forecast a driver of the SVR, with its shocks left in."""
    values = Theta().fit_part(History.of(known)).predict(horizon)
    return np.maximum(values, 0.0) if known.min() >= 0 else values
