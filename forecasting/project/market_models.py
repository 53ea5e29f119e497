"""Which series a project's forecast by market holds, over which span, and with which models."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import pandas as pd

from forecasting.core.cache import Memo
from forecasting.core.errors import PASSING, InputError, message_of
from forecasting.core.messages import Message, Text, listed, msg
from forecasting.data.quantity import Quantity, carrying
from forecasting.data.series import fingerprint, trimmed
from forecasting.models.base import Spec
from forecasting.panel.base_forecast import BaseForecast
from forecasting.panel.blanks import year_of
from forecasting.panel.hierarchy import OTHER, Breakdown, Hierarchy
from forecasting.preparation.treatment import Treatment
from forecasting.project.project import GROUPING, Project
from forecasting.project.workbench import Workbench

_MARKET = re.compile(
    r"(?i)countr|negara|destination|tujuan|market|pasar|origin|asal|partner|national|kebangsaan"
)
_MOST_JOINED = 150  # series that are reconciled at once; a larger table goes one level at a time
_MOST_SHOWN = 500
_SEPARATE: Memo[BaseForecast | Message] = Memo(capacity=3000)


@dataclass(frozen=True)
class Choice:
    """The model of one series."""

    key: str  # of `Project.models`
    spec: Spec
    treatment: Treatment  # of the series, though seasonal naive ignores it
    is_own: bool  # it was chosen for this series, and not for all


@dataclass(frozen=True, eq=False)
class MarketModels:
    """All that a forecast by market rests on. Making it fits no forecast."""

    project: Project
    hierarchy: Hierarchy  # over the project's span
    total: str | None  # None if the series are each forecast alone
    members: tuple[str, ...]
    breakdowns: tuple[Breakdown, ...]
    level: int  # the place of `members` among them
    choices: Mapping[str, Choice]
    _fingerprints: dict[str, str] = field(default_factory=dict, repr=False)

    @classmethod
    def of_total(cls, project: Project) -> Self:
        """For a project whose series is a total."""
        total = project.series
        trees, breakdowns = zip(*project.data.hierarchy.levels(total), strict=True)
        level = project.market_level
        if level is None or level >= len(breakdowns):
            level = _usual_level(trees[0], breakdowns[: trees.count(trees[0])])
        hierarchy, members = trees[level], breakdowns[level].members
        hierarchy = replace(
            hierarchy, table=_in_span(project, hierarchy.table, project.y.index[-1])
        )
        if len(hierarchy.names) > _MOST_JOINED:
            hierarchy = hierarchy.flattened(total, members, _MOST_SHOWN)
            members = hierarchy.parts[total]
        choices = _choices(project, hierarchy.names)
        key = project.model
        choices[total] = Choice(key, project.spec(key), project.treatment, is_own=False)
        return cls(project, hierarchy, total, tuple(members), breakdowns, level, choices)

    @classmethod
    def of_each(cls, project: Project, names: Sequence[str]) -> Self:
        """For some series of the project's table, which are not to be added up."""
        last, whole = project.y.index[-1], trimmed(project.data.series(project.series)).index
        table = _in_span(
            project, project.data.table[list(names)], last if last < whole[-1] else None
        )
        if not table.count().any():
            raise InputError("The table has no values. Choose a span that holds data.")
        hierarchy = Hierarchy(table, {}).reported()
        return cls(project, hierarchy, None, tuple(names), (), 0, _choices(project, names))

    def series(self, name: str) -> pd.Series:
        """From its first value to the last period of the table."""
        if name == self.total:
            return self.project.y
        y = self.hierarchy.table[name]
        said = self._quantities
        return carrying(y.loc[y.first_valid_index() :], said.get(name, said[self.project.series]))

    @cached_property
    def _quantities(self) -> Mapping[str, Quantity]:
        """A subtotal or an Other that is no column has none here, and is like the total."""
        return self.project.data.about.quantities

    def fingerprint(self, name: str) -> str:
        if name not in self._fingerprints:
            self._fingerprints[name] = fingerprint(self.series(name))
        return self._fingerprints[name]

    @cached_property
    def sizes(self) -> dict[str, float]:
        """Each member's amount in the latest year, the largest first."""
        table = self.hierarchy.table[list(self.members)]
        recent = table.iloc[-year_of(table.index) :].abs().sum()
        return recent.sort_values(ascending=False, kind="stable").to_dict()

    def drivers(self, name: str, spec: Spec | None = None) -> pd.DataFrame | None:
        if not (spec or self.choices[name].spec).driver_names:
            return None
        return self.project.data.table.drop(columns=name, errors="ignore")

    def seconds(self, names: Sequence[str], horizon: int) -> float:
        """A rough time for those of these forecasts that are still to be made."""
        length, season = len(self.hierarchy.table), self.project.calendar.season
        todo = (name for name in names if self._key(name, horizon) not in _SEPARATE)
        return sum(self.choices[name].spec.seconds(length, season) for name in todo)

    def separate(self, name: str, horizon: int) -> BaseForecast | Text:
        """One series' own forecast, remembered, or the reason that there is none."""

        def fit() -> BaseForecast | Message:
            try:
                spec = self.choices[name].spec
                return BaseForecast.of(spec, self.series(name), horizon, self.drivers(name))
            except PASSING:
                raise
            except Exception as error:
                return message_of(error)

        return _SEPARATE.get(self._key(name, horizon), fit)

    def _key(self, name: str, horizon: int) -> tuple[object, ...]:
        data = self.fingerprint(name), fingerprint(self.drivers(name))
        return name, self.choices[name].spec, horizon, *data

    @property
    def level_titles(self) -> dict[int, Text]:
        """By the values of `Project.market_level`."""
        return dict(enumerate(map(self.title, self.breakdowns)))

    def title(self, breakdown: Breakdown) -> Text:
        """A name for one of the `breakdowns`. Groups go first: they tell it from the next."""
        hierarchy = self.project.data.hierarchy
        sizes = hierarchy.table[list(breakdown.members)].abs().sum().sort_values(ascending=False)
        rest = {OTHER, *hierarchy.others}
        largest = sorted(sizes.index, key=lambda name: (name in rest, name not in hierarchy.parts))
        names = list(map(hierarchy.title, largest[:2]))
        some = msg("{names}, …", names=names) if len(largest) > 2 else listed(names)
        return msg("{name} ({count:,})", name=breakdown.name or some, count=len(largest))


def chosen_model(project: Project) -> str:
    """Return the open series' model as a market: its own, or else a grouping made by hand."""
    is_grouped = not project.setup.model and not project.workbench.is_untouched
    return GROUPING if is_grouped else project.model


def with_usual_models(project: Project, names: Sequence[str]) -> Project:
    """Return the project without the groupings and models that were chosen for some markets."""
    for name in names:
        project = project.with_setup(project.setup_of(name).but(workbench=Workbench(), model=""))
    return project


def _usual_level(hierarchy: Hierarchy, breakdowns: Sequence[Breakdown]) -> int:
    """Countries if the file says which they are, and else the finest that is no crossing."""
    named = [level for level, each in enumerate(breakdowns) if _MARKET.search(each.name)]
    if named:
        return named[-1]
    return len(breakdowns) - (2 if len(hierarchy.roots) > 1 and len(breakdowns) > 1 else 1)


def _in_span(project: Project, table: pd.DataFrame, last: pd.Period | None) -> pd.DataFrame:
    """The start follows the project's only where the user has moved that."""
    first, whole = project.y.index[0], trimmed(project.data.series(project.series)).index
    return table.loc[first if first > whole[0] else None : last]


def _choices(project: Project, names: Sequence[str]) -> dict[str, Choice]:
    key = project.market_model if project.market_model in project.models else "auto"
    shared = project.shared_treatment
    # A kept grouping goes to each series by its numbers, not by another series' subspaces.
    spec = project.but(treatment=shared).spec(key).unanchored()
    choices = dict.fromkeys(names, Choice(key, spec, shared, is_own=False))
    for name in {project.series, *(setup.series for setup in project.setups)} & set(names):
        try:
            turned = project.on(name)
            own = chosen_model(turned)
            choices[name] = Choice(own, turned.spec(own), turned.treatment, is_own=own != key)
        except InputError:
            continue  # the span no longer suits what was chosen, so the usual model is named
    return choices
