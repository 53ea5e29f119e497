"""Seasonal ARIMA with automatic orders. Importing this loads neither statsmodels nor Numba."""

from forecasting.models.sarima.orders import Diagnostics
from forecasting.models.sarima.spec import Sarima, warm_up

__all__ = ["Diagnostics", "Sarima", "warm_up"]
