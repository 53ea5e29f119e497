"""What a series measures: its kind, its unit and its bounds, and how they are guessed."""

from forecasting.data.quantity.quantity import FORMS, Kind, Quantity
from forecasting.data.quantity.units import (
    CURRENCY_CODES,
    SCALES,
    Unit,
    split_unit,
    without_currency,
)

__all__ = [
    "CURRENCY_CODES",
    "FORMS",
    "SCALES",
    "Kind",
    "Quantity",
    "Unit",
    "split_unit",
    "without_currency",
]
