"""The one forecast of each series of a project: its model's, with the official adjustments."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import pandas as pd

from forecasting.core.errors import InputError
from forecasting.evaluation.backtest import OnFit
from forecasting.evaluation.intervals.outlook import Outlook
from forecasting.project.judgement.adjustment import SeriesAdjustment
from forecasting.project.judgement.ahead import AdjustedFamily, AdjustmentEffect
from forecasting.project.judgement.family import Family
from forecasting.project.judgement.published import published_effects
from forecasting.project.model_forecasts import ModelForecasts
from forecasting.project.project import Project
from forecasting.project.series_forecast import AmendedOutlook, SeriesForecast


class Forecasts(ModelForecasts):
    """The official forecasts of a project's series, which every page and export shows.

    Args:
        project: The project. Which series is open makes no difference.
        until: A period that the series in no total are forecast to, if they would end earlier.
        adjustments: The adjustments to make, if not the project's official ones.
    """

    def __init__(
        self,
        project: Project,
        until: pd.Period | None = None,
        adjustments: Iterable[SeriesAdjustment] | None = None,
    ) -> None:
        super().__init__(project, until)
        self._entered = [
            SeriesAdjustment(setup.series, each)
            for setup in project.setups
            for each in setup.adjustments
        ]
        official = (each for each in self._entered if each.adjustment.is_official)
        self._in_use = list(official if adjustments is None else adjustments)
        self._baselines: dict[str, ModelForecasts] = {}
        self._adjusted: dict[Family, AdjustedFamily] = {}

    @cached_property
    def settings(self) -> tuple[object, ...]:
        """A cache key for all that the forecasts depend on, but for the data."""
        return *self._model_settings, *self._in_use

    def adjustments(self, name: str) -> list[SeriesAdjustment]:
        """Return the adjustments that reach a series, official or not, in the order of entry."""
        if not self._entered:
            return []
        family, name = self.family(name), self._in_family(name)
        return [it for it in self._among(family, self._entered) if family.reaches(it.series, name)]

    def in_use(self, name: str) -> list[SeriesAdjustment]:
        """Return the adjustments that are made in a series' family, in the order of making."""
        if not self._in_use:
            return []
        family = self.family(name)
        return family.in_order(self._among(family, self._in_use))

    def needs_parts(self, name: str) -> bool:
        """Return whether a series is a part of a total, or is a total with an adjusted part."""
        on = (each.series for each in self.adjustments(name) if each.adjustment.use != "off")
        return self.total_above(name) is not None or any(series != name for series in on)

    def of(self, name: str) -> SeriesForecast:
        """Return a series' forecast. A part whose model fails is its recent share of a total.

        Raises:
            InputError: If the series is a part of a total that cannot be forecast.
        """
        own = super().of(name)
        return own if self.has_ended(name) else self._with_adjustments(name, own)

    def outlook(self, name: str) -> Outlook:
        """Return the same forecast as `of`, with its fitted model. A failed fit raises."""
        own = self._table_outlook(name)
        if not self.in_use(name):
            return own
        is_part = isinstance(own, AmendedOutlook)
        final = self._with_adjustments(name, super().of(name) if is_part else self.alone(name))
        if final.table["mean"].hasnans:
            raise InputError(
                "It cannot be fitted once the adjustments are taken out of the data. {reason}",
                reason=final.failure,
            )
        return AmendedOutlook.of(own, final, is_part)

    def effects(self, name: str) -> list[AdjustmentEffect]:
        """Return what each adjustment in use adds to a series' forecast."""
        if not self.in_use(name):
            return []
        return self._adjusted_family(name).effects(self._in_family(name))

    def to_fit(self, names: Iterable[str]) -> list[str]:
        """Return the series that `fit` goes through. One with published adjustments comes twice."""
        return [name for models, some in self._work(names) for name in models._unfitted(some)]

    def seconds(self, names: Iterable[str]) -> float:
        """Return a rough time for the fits that these series' forecasts still need."""
        return sum(models._seconds(some) for models, some in self._work(names))

    def fit(self, names: Iterable[str], on_fit: OnFit) -> None:
        """Make these series' forecasts now, calling `on_fit` after each series of `to_fit`."""
        for models, some in self._work(names):
            models._fit(some, on_fit)

    def _work(self, names: Iterable[str]) -> list[tuple[ModelForecasts, list[str]]]:
        """Return the series to fit to the published values, and those to fit to each baseline."""
        wanted: dict[ModelForecasts, list[str]] = {self: []}
        for name in names:
            needed = [name]
            if self._entered and self.needs_parts(name):
                needed += [tree.leaves[0] for tree in self.family(name).groupings]
            wanted[self] += needed
            if self.in_use(name) and (baseline := self._baseline(name)).taken_out:
                wanted.setdefault(baseline, []).extend(needed)
        return list(wanted.items())

    def _with_adjustments(self, name: str, own: SeriesForecast) -> SeriesForecast:
        if not self.in_use(name) or own.table["mean"].hasnans:
            return own
        baseline, member = self._baseline(name), self._in_family(name)
        start = baseline.alone(member) if member == self.family(name).top else baseline.of(member)
        if start.table["mean"].hasnans:
            return replace(start, observed=own.observed, past=own.past)
        table, paths = self._adjusted_family(name).applied(member, start.table, start.paths)
        return replace(own, table=table, paths=paths)

    def _adjusted_family(self, name: str) -> AdjustedFamily:
        """A total needs no forecast of its parts as long as none of those is adjusted."""
        family, adjustments = self.family(name), self.in_use(name)
        if {self._in_family(name), *(each.series for each in adjustments)} == {family.top}:
            family = Family(family.top)
        if family not in self._adjusted:
            self._adjusted[family] = AdjustedFamily(self, self._baseline(name), family, adjustments)
        return self._adjusted[family]

    def _baseline(self, name: str) -> ModelForecasts:
        """Return the forecasts of a series' family from values without its adjustments."""
        family = self.family(name)
        if family.top not in self._baselines:
            effects = published_effects(self, family, self.in_use(name))
            self._baselines[family.top] = ModelForecasts(self.project, self._until, effects)
        return self._baselines[family.top]

    def _in_family(self, name: str) -> str:
        """The total of a second grouping is the grand total under another name."""
        top = self.family(name).top
        return top if name in self.hierarchy.second_groupings else name

    def _among(self, family: Family, entered: list[SeriesAdjustment]) -> list[SeriesAdjustment]:
        return [
            each
            for each in entered
            if each.series in family.names and self.family(each.series) is family
        ]
