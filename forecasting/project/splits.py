"""The ways in which a total can be split into markets, and the one that a project shows."""

import re
from dataclasses import dataclass
from typing import Self

from forecasting.core.messages import Text, listed, msg
from forecasting.panel.hierarchy import OTHER, Breakdown, Hierarchy
from forecasting.project.project import Project

_MARKET = re.compile(
    r"(?i)countr|negara|destination|tujuan|market|pasar|origin|asal|partner|national|kebangsaan"
)


@dataclass(frozen=True, eq=False)
class Splits:
    """Every breakdown of a total, such as by region and by country."""

    hierarchy: Hierarchy
    breakdowns: tuple[Breakdown, ...]
    level: int  # the place of the one that is shown

    @classmethod
    def of(cls, project: Project) -> Self:
        """Return the splits of a project's open series, which must be a total."""
        hierarchy, level = project.data.hierarchy, project.market_level
        trees, breakdowns = zip(*hierarchy.levels(project.series), strict=True)
        if level is None or level >= len(breakdowns):
            level = _usual_level(trees[0], breakdowns[: trees.count(trees[0])])
        return cls(hierarchy, breakdowns, level)

    @property
    def members(self) -> tuple[str, ...]:
        """The markets of the breakdown that is shown."""
        return self.breakdowns[self.level].members

    @property
    def titles(self) -> dict[int, Text]:
        """A title for each value of `Project.market_level`."""
        return dict(enumerate(map(self._title, self.breakdowns)))

    def _title(self, breakdown: Breakdown) -> Text:
        """Subtotals are named first, because they tell a breakdown from the next finer one."""
        hierarchy = self.hierarchy
        sizes = hierarchy.table[list(breakdown.members)].abs().sum().sort_values(ascending=False)
        rest = {OTHER, *hierarchy.others}
        largest = sorted(sizes.index, key=lambda name: (name in rest, name not in hierarchy.parts))
        names = list(map(hierarchy.title, largest[:2]))
        some = msg("{names}, …", names=names) if len(largest) > 2 else listed(names)
        return msg("{name} ({count:,})", name=breakdown.name or some, count=len(largest))


def _usual_level(tree: Hierarchy, breakdowns: tuple[Breakdown, ...]) -> int:
    """Return the countries if the file names them, or else the finest level that is no crossing."""
    named = [level for level, each in enumerate(breakdowns) if _MARKET.search(each.name)]
    if named:
        return named[-1]
    return len(breakdowns) - (2 if len(tree.roots) > 1 and len(breakdowns) > 1 else 1)
