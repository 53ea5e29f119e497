"""What a file says about its table, and how that travels in a DataFrame's `attrs`."""

import json
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, Self


@dataclass(frozen=True)
class About:
    """Whatever the file does not state is empty.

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

    def path_of(self, name: str) -> tuple[str, ...]:
        """A series that the tree lacks stands at its top."""
        return self.paths.get(name) or (name, *[""] * (len(self.levels) - 1))

    def unit_of(self, name: str) -> str:
        return self.units.get(name, self.unit)

    def to_attrs(self) -> dict[Hashable, Any]:
        """The mappings become JSON: pandas copies attrs at every step, and a text costs nothing."""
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
