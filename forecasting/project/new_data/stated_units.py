"""What the units that two files state say about joining their values."""

import re

from forecasting.data.quantity import Quantity, Unit, split_unit
from forecasting.data.quantity.units import PEOPLE, WEIGHTS
from forecasting.project.dataset import Dataset


def units_of(data: Dataset) -> dict[str, str]:
    """Return the unit that the file states for each series, or nothing."""
    return {each.name: each.unit or data.unit or split_unit(each.name)[1] for each in data.columns}


def conversion(given: str, wanted: str) -> float | None:
    """Return the factor that turns values in the unit `given` into the unit `wanted`.

    It is None if they measure different things, such as dollars and rupiah, or indices with
    different base years. A unit that is only a scale, such as ``thousands``, goes with any other.
    """
    if Quantity.of_unit(given).is_percent or Quantity.of_unit(wanted).is_percent:
        is_same = Quantity.of_unit(given).is_percent == Quantity.of_unit(wanted).is_percent
        return 1.0 if is_same else None
    (new, new_scale), (old, old_scale) = _measure(Unit.of(given)), _measure(Unit.of(wanted))
    return new_scale / old_scale if new == old or not (new and old) else None


def _measure(unit: Unit) -> tuple[str, float]:
    """Return what a unit counts, spelt one way, and how many of that one value is."""
    noun = unit.noun.casefold()
    if unit.currency:
        return unit.currency, unit.scale
    if weight := re.search(rf"\b(?:{WEIGHTS})\b", noun):
        return "kg", unit.scale * (1000 if weight[0].startswith("ton") else 1)
    if re.search(rf"\b(?:{PEOPLE})\b", noun):
        return "people", unit.scale
    return re.sub(r"\W", "", noun), unit.scale
