"""Exponential smoothing."""

from forecasting.models.ets.spec import Ets

__all__ = ["Ets"]
