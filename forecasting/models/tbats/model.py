"""TBATS as a model: its settings, joined to its estimation."""

import numpy as np
import pandas as pd

from forecasting.models.base import Fit
from forecasting.models.tbats.settings import TbatsSettings
from forecasting.preparation.history import History


class Tbats(TbatsSettings):
    """Trigonometric seasons, Box-Cox, ARMA errors, trend (De Livera, Hyndman and Snyder, 2011)."""

    kind = "tbats"

    def _fit(self, history: History) -> Fit:
        from forecasting.models.tbats.fitting import fit_tbats

        return fit_tbats(self, history)


def warm_up() -> None:
    """Compile the kernels, or load them from Numba's cache."""
    index = pd.period_range("2000", periods=32, freq="Q")
    history = History(2 + np.cos(np.arange(32.0) ** 2), index, 4)
    Tbats(arma=(1, 0)).fit_part(history).predict(1)
    Tbats().fit_part(history)
