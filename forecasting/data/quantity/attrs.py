"""How a series carries its quantity to the models: in its `attrs`, which every slice keeps."""

import json
from functools import lru_cache

import pandas as pd

from forecasting.data.frequency import calendar_of
from forecasting.data.quantity.quantity import FORMS, Quantity

KEY = "quantity"


def quantity_of(y: pd.Series) -> Quantity:
    """Return the quantity that a series carries, or else what its name and its file's words say.

    It never rests on values, so a model that gets a slice learns nothing about the rest.
    """
    carried = str(y.attrs.get(KEY))
    if carried in FORMS:  # as a caller of the API states it
        return Quantity().corrected(carried)
    if carried.startswith('{"kind":'):
        return _loaded(carried)
    name, attrs = str(y.name or ""), y.attrs
    stated = (_unit_in(attrs.get("units"), name) or attrs.get("unit"), attrs.get("title"))
    unit, title = (text if isinstance(text, str) else "" for text in stated)
    period = calendar_of(y.index).unit
    return Quantity.of_words([name], unit, title, period=period)


def may_be_negative(y: pd.Series) -> bool:
    """Return whether a series' kind has no floor, though all its values may be positive."""
    said = quantity_of(y)
    per_year = calendar_of(y.index).per_year
    return said.floor is None and said.given(y.to_numpy(dtype=float), per_year).floor is None


def carrying(y: pd.Series, quantity: Quantity) -> pd.Series:
    """Put a quantity in the `attrs` of `y`, in place of any others, and return `y`."""
    y.attrs = {KEY: _dumped(quantity)}
    return y


@lru_cache(maxsize=1024)
def _dumped(quantity: Quantity) -> str:
    """Serialise only what a model reads, since the result is in the key of every fit."""
    is_read = quantity.kind == "percentage" or quantity.basis in ("file name", "none")
    basis = quantity.basis if is_read else "unit"
    return quantity.but(unit="", basis=basis).model_dump_json()


@lru_cache(maxsize=64)
def _loaded(text: str) -> Quantity:
    return Quantity.model_validate_json(text)


def _unit_in(units: object, name: str) -> str:
    return _units(units).get(name, "") if isinstance(units, str) and units[:1] == "{" else ""


@lru_cache(maxsize=2)
def _units(text: str) -> dict[str, str]:
    return json.loads(text)
