"""What a series measures: its kind, its unit and its bounds, and how they are guessed."""

from forecasting.data.quantity.attrs import carrying, may_be_negative, quantity_of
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
    "carrying",
    "may_be_negative",
    "quantity_of",
    "split_unit",
    "without_currency",
]
