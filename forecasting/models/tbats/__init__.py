"""TBATS, compiled with Numba. Importing this package does not import Numba: the first fit does."""

from forecasting.models.tbats.model import Tbats, warm_up

__all__ = ["Tbats", "warm_up"]
