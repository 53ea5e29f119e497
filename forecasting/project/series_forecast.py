"""One series' forecast as a project gives it, with or without its fitted model."""

from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Self

import pandas as pd

from forecasting.core.messages import Message, Text
from forecasting.data.series import Array
from forecasting.evaluation.intervals.outlook import Outlook
from forecasting.panel.hierarchy import Hierarchy


@dataclass(frozen=True, eq=False)
class SeriesForecast:
    """One series' past and forecast. The first four fields and the last are as in `Outlook`."""

    observed: pd.Series
    past: pd.Series
    table: pd.DataFrame  # all NaN if the model failed and no total can stand in
    paths: Array
    base_mean: pd.Series  # the forecast before reconciliation
    model_mean: pd.Series  # the forecast after it, without any adjustments
    failure: Text | None = None  # why the series' own model has no forecast
    warnings: tuple[Message, ...] = ()  # each names the series
    uncertain_past: pd.Series = field(default_factory=partial(pd.Series, dtype=float))


@dataclass(frozen=True, eq=False)
class TableOutlook(Outlook):
    """The outlook of a total or a part, whose latest values may be estimates from its table."""

    hierarchy: Hierarchy
    table_warnings: tuple[Message, ...]

    @property
    def observed(self) -> pd.Series:
        return self.hierarchy.without_estimates(super().observed)

    @property
    def uncertain_past(self) -> pd.Series:
        return self.hierarchy.uncertain_amounts(str(self.fitted.y.name))

    @property
    def warnings(self) -> tuple[Message, ...]:
        own = super().warnings
        if any(warning.code == "borrowed-seasons" for warning in self.table_warnings):
            own = tuple(warning for warning in own if warning.code != "under-a-season")
        return (*self.table_warnings, *own)


@dataclass(frozen=True, eq=False)
class AmendedOutlook(TableOutlook):
    """A series' own fit, with the forecast that reconciliation and adjustments made of it."""

    final: SeriesForecast
    is_part: bool  # it is reconciled to a total

    @classmethod
    def of(cls, own: TableOutlook, final: SeriesForecast, is_part: bool) -> Self:
        of_table = own.hierarchy, own.table_warnings
        return cls(own.fitted, final.table["mean"], own.spread, *of_table, final, is_part)

    @cached_property
    def table(self) -> pd.DataFrame:
        return self.final.table

    @cached_property
    def paths(self) -> Array:
        return self.final.paths

    @property
    def adding_up(self) -> pd.Series:
        return self.final.model_mean - self.final.base_mean

    @property
    def judgement(self) -> pd.Series:
        return self.mean - self.final.model_mean

    def with_fit_of(self, other: Outlook) -> Self:
        """Return this outlook moved by as much as `other` differs from the series' own fit."""
        shift, bounded = (other.mean - self.final.base_mean).to_numpy(), self.fitted.bounded
        table = self.table.apply(lambda column: bounded(column.to_numpy() + shift))
        moved = replace(
            self.final,
            table=table,
            paths=bounded(self.paths + shift),
            base_mean=other.mean,
            model_mean=self.final.model_mean + shift,
        )
        return replace(self, fitted=other.fitted, mean=table["mean"], final=moved)
