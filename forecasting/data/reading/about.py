"""What a file says about its table, and how that travels in a DataFrame's `attrs`."""

import json
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

from forecasting.data.quantity import Quantity, Unit, split_unit
from forecasting.data.reading.words import subject_in


@dataclass(frozen=True)
class About:
    """This is what a file says about its table. Whatever the file does not state is empty.

    A path has a label for each of the `levels`, outermost first. The label is empty where the
    series has none: a region has none at the level of its countries, and trade through an unnamed
    port has none at the level of ports. A plain list of series has no levels and no paths.
    """

    title: str = ""
    unit: str = ""  # of every series that has none in `units`
    source: str = ""
    levels: tuple[str, ...] = ()  # their names, such as Country, or empty texts
    paths: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # by the series' name
    units: Mapping[str, str] = field(default_factory=dict)
    # As a project has them, with the user's corrections. They are no part of what the file says.
    quantities: Mapping[str, Quantity] = field(default_factory=dict, compare=False)

    def path_of(self, name: str) -> tuple[str, ...]:
        """Return a series' label at each level. A series that the tree lacks stands at its top."""
        return self.paths.get(name) or (name, *[""] * (len(self.levels) - 1))

    def unit_of(self, name: str) -> str:
        return self.units.get(name, self.unit)

    def quantity_of(self, name: str, file: str = "", period: str = "") -> Quantity:
        """Return what a series measures: as it is stored, or else as the file's words say."""
        if name in self.quantities:
            return self.quantities[name]
        labels = [name]
        if path := self.paths.get(name):
            labels = [path[level] for level in self._measuring_levels if path[level]]
        return Quantity.of_words(labels, self.unit_of(name), self.title, file, period)

    def unit_key(self, name: str) -> Unit:
        """Return a value that is the same for series in one unit, however that is spelled.

        A unit that the user typed counts where the file states none, and then only its scale and
        currency do: one person's "visits" are another's "arrivals".
        """
        if stated := self.unit_of(name) or split_unit(name)[1]:
            return Unit.of(stated.casefold())
        typed = self.quantities.get(name)
        return Unit(typed.scale, typed.currency) if typed else Unit()

    @cached_property
    def _measuring_levels(self) -> list[int]:
        """Return the levels that may say what is measured, unlike a list of ports."""
        return [place for place, name in enumerate(self.levels) if not subject_in(name)]

    def to_attrs(self) -> dict[Hashable, Any]:
        """Return the facts for `attrs`. Mappings become JSON, since pandas copies `attrs` often."""
        attrs = {
            "title": self.title,
            "unit": self.unit,
            "source": self.source,
            "levels": list(self.levels),
            "paths": self.paths and json.dumps(self.paths, ensure_ascii=False),
            "units": self.units and json.dumps(self.units, ensure_ascii=False),
        }
        return {name: value for name, value in attrs.items() if value}

    @classmethod
    def of_attrs(cls, attrs: Mapping[Hashable, Any]) -> Self:
        paths, units = (json.loads(attrs.get(name, "{}")) for name in ("paths", "units"))
        return cls(
            attrs.get("title", ""),
            attrs.get("unit", ""),
            attrs.get("source", ""),
            tuple(attrs.get("levels", ())),
            {name: tuple(path) for name, path in paths.items()},
            units,
        )
