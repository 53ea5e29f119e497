"""The one forecast of each series of a project.

A grand total, and a series that is in no total, have their own model's forecast. A part of a total
has its own model's forecast reconciled with those of all the other parts, so that they add up to
the total's. That is done for the whole hierarchy at once, so a part's forecast does not depend on
which series is open or which split is shown.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from threading import Condition
from typing import Self

import numpy as np
import pandas as pd
from cachetools import LRUCache, cached

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, Text, listed, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.gaps import fill_seasonally
from forecasting.data.quantity import Quantity, carrying
from forecasting.data.series import Array, future_index
from forecasting.evaluation.backtest import OnFit
from forecasting.evaluation.intervals.outlook import Outlook, simulate
from forecasting.panel import blanks
from forecasting.panel.hierarchy import Hierarchy
from forecasting.panel.joint import JointForecast, not_forecast, said_of, to_forecast
from forecasting.preparation.treatment import UNTREATED
from forecasting.project.issued import BOUNDS
from forecasting.project.project import GROUPING, Project
from forecasting.project.series_model import OwnForecast, SeriesModel, own_forecast

_CACHED_CELLS = 15_000_000  # of joint paths, at 8 bytes each


@dataclass(frozen=True, eq=False)
class SeriesForecast:
    """One series' past and forecast. The first four fields are as in `Outlook`."""

    observed: pd.Series
    past: pd.Series
    table: pd.DataFrame  # all NaN if the model failed and no total can stand in
    paths: Array
    base_mean: pd.Series  # the forecast before reconciliation
    failure: Text | None = None  # why the series' own model has no forecast
    warnings: tuple[Message, ...] = ()  # each names the series


@dataclass(frozen=True, eq=False)
class TableOutlook(Outlook):
    """The outlook of a total or a part, whose latest values may be estimates from its table."""

    hierarchy: Hierarchy
    table_warnings: tuple[Message, ...]

    @property
    def observed(self) -> pd.Series:
        return self.hierarchy.without_estimates(super().observed)

    @property
    def warnings(self) -> tuple[Message, ...]:
        return (*self.table_warnings, *super().warnings)


@dataclass(frozen=True, eq=False)
class PartOutlook(TableOutlook):
    """The outlook of a part of a total: its own model's fit, with the reconciled forecast."""

    reconciled: SeriesForecast

    @cached_property
    def table(self) -> pd.DataFrame:
        return self.reconciled.table

    @cached_property
    def paths(self) -> Array:
        return self.reconciled.paths

    @property
    def adjustment(self) -> pd.Series:
        return self.mean - self.reconciled.base_mean

    def with_fit_of(self, other: Outlook) -> Self:
        """Return this outlook moved by as much as `other` differs from the part's own fit."""
        shift, bounded = (other.mean - self.reconciled.base_mean).to_numpy(), self.fitted.bounded
        table = self.table.apply(lambda column: bounded(column.to_numpy() + shift))
        moved = replace(
            self.reconciled, table=table, paths=bounded(self.paths + shift), base_mean=other.mean
        )
        return replace(self, fitted=other.fitted, mean=table["mean"], reconciled=moved)


@dataclass(frozen=True, eq=False)
class _Tree:
    """A grand total and the series that are reconciled to it together."""

    on_total: Project
    number: int  # a total has several trees if it is grouped in several unrelated ways
    hierarchy: Hierarchy  # its table ends where the total does

    @property
    def total(self) -> str:
        return self.on_total.series

    @cached_property
    def fitted(self) -> dict[str, None]:
        """The series that get a fit, in order: all but those that have ended."""
        return dict.fromkeys(to_forecast(self.hierarchy))


@dataclass(frozen=True, eq=False)
class _ReconciledTree:
    joint: JointForecast
    own: Mapping[str, OwnForecast]
    tables: pd.DataFrame  # by series and date
    warnings: Mapping[Text, list[Message]]  # by the title of the series


class Forecasts:
    """The forecasts of a project's series. They are made when asked for, and shared in a cache.

    Args:
        project: The project. Which series is open makes no difference.
        until: A period that the series in no total are forecast to, if they would end earlier.
    """

    def __init__(self, project: Project, until: pd.Period | None = None) -> None:
        self.project, self._until = project, until
        self.hierarchy = project.data.usable_hierarchy
        self._trees: dict[str, list[_Tree]] = {}
        self._reconciled: dict[_Tree, _ReconciledTree] = {}
        self._models: dict[str, SeriesModel] = {}

    @cached_property
    def settings(self) -> tuple[object, ...]:
        """A cache key for all that the forecasts depend on, but for the data."""
        project = self.project
        own = tuple(
            (
                it.series,
                it.span,
                it.treatment,
                it.drivers,
                it.model,
                it.model == GROUPING and it.workbench.spec,
            )
            for it in project.setups
            if it.span or it.model or it.drivers or it.treatment != UNTREATED
        )
        models = project.market_model, project.candidates, project.reconciliation
        spans = project.span, project.briefing.horizon, self._until
        return own, project.shared_treatment, *models, *spans

    def total_above(self, name: str) -> str | None:
        """Return the grand total that a series is reconciled to, if there is one."""
        tree = self._tree_of(name)
        return tree.total if tree else None

    def has_parts(self, name: str) -> bool:
        """Return whether a series is a total whose parts' forecasts add up to its own."""
        whole = self.hierarchy.whole_of(name) if name in self.hierarchy.parts else None
        return whole is not None and bool(self._trees_of(whole))

    def quantity(self, name: str) -> Quantity:
        """Return what a series measures. A part of a total is summed over a year, as that is."""
        data, tree = self.project.data, self._tree_of(name)
        if tree is None:
            return data.with_made(name).quantity(name)
        of_total = tree.on_total.quantity
        if name in self._columns:
            own = data.quantity(name)
        else:
            values = self.hierarchy.table[name].to_numpy()
            own = of_total.given(values, self.project.calendar.per_year)
        return own if own.is_summed else of_total

    def model(self, name: str, key: str | None = None) -> SeriesModel:
        """Return a series with its model.

        A part of a total runs to the total's last period, with the blanks that the total explains
        filled in.

        Args:
            name: A column of the table, or a series that its hierarchy makes.
            key: Another of `Project.models` to use in place of the series' own.

        Raises:
            InputError: If the series is too short, or its grouping no longer suits its span.
        """
        project = self.project
        if key is not None and key != project.model_of(name):
            spec = project.named_spec(key, project.treatment_of(name)).unanchored()
            spec = project.with_drivers(spec, key, name)
        elif name in self._models:
            return self._models[name]
        elif project.setup_of(name).model:
            key, spec = None, project.spec_of(name)
        else:  # a kept grouping goes to each series by its numbers, not by another's subspaces
            key, spec = None, project.spec_of(name).unanchored()
        y, horizon = self._series_and_horizon(name)
        drivers = project.data.drivers(name, spec.driver_names)
        model = SeriesModel(y, spec, project.treatment_of(name), drivers, horizon)
        if key is None:
            self._models[name] = model
        return model

    def periods(self, name: str) -> pd.PeriodIndex:
        """Return the periods that a series is forecast for."""
        y, horizon = self._series_and_horizon(name)
        return future_index(y.index, horizon)

    def to_fit(self, names: Iterable[str]) -> list[str]:
        """Return the series that `fit` goes through: these, and any reconciled with them."""
        found: dict[str, None] = {}
        for name in names:
            tree = self._tree_of(name)
            if tree is None:
                found[name] = None
            elif name not in found and not self._is_reconciled(tree):
                found |= tree.fitted
        return list(found)

    def seconds(self, names: Iterable[str]) -> float:
        """Return a rough time for the fits that these series' forecasts still need."""
        seconds = 0.0
        for name in self.to_fit(names):
            with suppress(InputError):
                model = self.model(name)
                seconds += 0 if model.is_fitted else model.seconds
        return seconds

    def fit(self, names: Iterable[str], on_fit: OnFit) -> None:
        """Make these series' forecasts now, calling `on_fit` after each series of `to_fit`."""
        for name in names:
            if tree := self._tree_of(name):
                self._reconcile(tree, on_fit)
            else:
                self._own(name)
                on_fit()

    def of(self, name: str) -> SeriesForecast:
        """Return a series' forecast. A part whose model fails is its recent share of a total.

        Raises:
            InputError: If the series is a part of a total that cannot be forecast.
        """
        tree = self._tree_of(name)
        found = self._of_part(name, tree) if tree else self._alone(name)
        return replace(found, observed=self.hierarchy.without_estimates(found.observed))

    def outlook(self, name: str) -> Outlook:
        """Return the same forecast as `of`, with its fitted model. A failed fit raises.

        A part that has ended counts as zero in its total. Its outlook is from its own last value.
        """
        own, tree = self.model(name).outlook(), self._tree_of(name)
        hierarchy, warnings = self.hierarchy, self.hierarchy.warnings_about(name)
        if tree is None or self._has_ended(name, tree):
            return TableOutlook(own.fitted, own.mean, own.spread, hierarchy, warnings)
        part = self._of_part(name, tree)
        past_limit = (warning for warning in part.warnings if warning.code == "past-limit")
        warnings = (*warnings, *self._unused_values(name, tree), *past_limit)
        return PartOutlook(own.fitted, part.table["mean"], own.spread, hierarchy, warnings, part)

    def warnings_within(self, total: str) -> list[Message]:
        """Return what is amiss with the sums under a total, and each failed series among them."""
        whole = self.hierarchy.whole_of(total)
        inside = {total, *self.hierarchy.below(total)}
        late = self.hierarchy.estimate_warnings(filter(inside.__contains__, self.hierarchy.names))
        warnings = [*self.hierarchy.warnings, *late]
        for tree in self._trees_of(whole) if whole else ():
            if tree in self._reconciled:
                said = self._reconciled[tree].warnings.values()
                warnings += [each for some in said for each in some if each.code == "stand-in"]
        unused = [
            setup.series
            for setup in self.project.setups
            if setup.model and setup.series in self.hierarchy.parts and self._tree_of(setup.series)
        ]
        if unused and self.project.reconciliation == "bottom-up":
            bottom_up = msg(
                "Bottom-up adds up the parts of {names}, so the model chosen there is not used.",
                names=listed(map(self.hierarchy.title, unused)),
            )
            warnings.append(bottom_up)
        return warnings

    @cached_property
    def _columns(self) -> frozenset[str]:
        return frozenset(self.project.data.names)

    @cached_property
    def _file_quantities(self) -> Mapping[str, Quantity]:
        return self.project.data.given.about.quantities

    def _tree_of(self, name: str) -> _Tree | None:
        """Return the tree in which a series is a part. A grand total is a part of none."""
        whole = self.hierarchy.whole_above(name)
        trees = self._trees_of(whole) if whole else []
        if trees and name in self.hierarchy.second_groupings:
            return trees[0]
        return next((tree for tree in trees if name in tree.hierarchy.place), None)

    def _trees_of(self, whole: str) -> list[_Tree]:
        """Return a grand total's trees, or none if its parts are not to be reconciled."""
        if whole not in self._trees:
            self._trees[whole] = []
            if not self.hierarchy.overlaps_larger(whole):
                with suppress(InputError):  # the total has too few values to be forecast
                    self._trees[whole] = _trees(self.project.on(whole), self.hierarchy)
        return self._trees[whole]

    def _has_ended(self, name: str, tree: _Tree) -> bool:
        return name in tree.hierarchy.place and name not in tree.fitted

    def _series_and_horizon(self, name: str) -> tuple[pd.Series, int]:
        tree = self._tree_of(name)
        if tree is None or self._has_ended(name, tree):
            opened = self.project if name == self.project.series else self.project.on(name)
            reach = (self._until - opened.y.index[-1]).n if self._until else 0
            return opened.y, max(opened.horizon, reach)
        y, on_total = self._column(name, tree), tree.on_total
        quantity = self._file_quantities.get(name) or on_total.data.column(tree.total).quantity
        return carrying(y.loc[y.first_valid_index() :], quantity), on_total.horizon

    def _column(self, name: str, tree: _Tree) -> pd.Series:
        first, last = tree.hierarchy.table.index[[0, -1]]
        return self.hierarchy.table[name].loc[first:last]

    def _own(self, name: str) -> OwnForecast | Message:
        try:
            return own_forecast(self.model(name))
        except InputError as error:
            return error.message

    def _alone(self, name: str) -> SeriesForecast:
        own, title = self._own(name), self.hierarchy.title(name)
        if isinstance(own, Message):
            past = pd.Series(np.nan, self.project.y.index)
            table = pd.DataFrame(np.nan, future_index(past.index, self.project.horizon), BOUNDS)
            paths, warning = np.full((1, len(table)), np.nan), not_forecast(title, own)
            return SeriesForecast(past, past, table, paths, table["mean"], own, (warning,))
        paths = own.base.bounded(simulate(own.base.spread))
        warnings = tuple(said_of(title, warning) for warning in own.base.warnings)
        return SeriesForecast(
            own.observed, own.past, own.table, paths, own.table["mean"], None, warnings
        )

    def _of_part(self, name: str, tree: _Tree) -> SeriesForecast:
        if name in self.hierarchy.second_groupings:  # it is the total, under another name
            own, total = self._alone(name), self._alone(tree.total)
            if total.failure:
                raise _total_failed(self.hierarchy.title(tree.total), total.failure)
            return replace(own, table=total.table, paths=total.paths)
        done = self._reconcile(tree)
        if name in done.own:
            observed, past = done.own[name].observed, done.own[name].past
        else:
            observed = self._column(name, tree)
            past = _filled(observed)
        return SeriesForecast(
            observed,
            past,
            done.tables.loc[name],
            done.joint.paths(name),
            done.joint.base_mean[name],
            done.joint.failures.get(name),
            tuple(done.warnings.get(self.hierarchy.title(name), ())),
        )

    def _unused_values(self, name: str, tree: _Tree) -> list[Message]:
        last, own_last = tree.on_total.y.index[-1], self.project.on(name).y.index[-1]
        if own_last <= last:
            return []
        warning = msg(
            "{total} ends in {last}, so its parts are forecast from there. Later values are unused "
            "until the total has them too.",
            code="total-ends-earlier",
            total=self.hierarchy.title(tree.total),
            last=last,
        )
        return [warning]

    def _tree_key(self, tree: _Tree) -> tuple[object, ...]:
        """Opening a made series adds a column to the data, which must not change the key."""
        data = tree.on_total.data
        return data.given, data.column(tree.total), tree.number, self.settings

    def _is_reconciled(self, tree: _Tree) -> bool:
        if tree not in self._reconciled and self._tree_key(tree) in _reconciled_tree.cache:
            self._reconcile(tree)
        return tree in self._reconciled

    def _reconcile(self, tree: _Tree, on_fit: OnFit = lambda: None) -> _ReconciledTree:
        if tree not in self._reconciled:
            self._reconciled[tree] = _reconciled_tree(self, tree, on_fit)
        return self._reconciled[tree]


@cached(
    LRUCache(_CACHED_CELLS, lambda done: min(200_000 + done.joint.path_cells, _CACHED_CELLS)),
    key=lambda forecasts, tree, on_fit: forecasts._tree_key(tree),
    condition=Condition(),
)
def _reconciled_tree(forecasts: Forecasts, tree: _Tree, on_fit: OnFit) -> _ReconciledTree:
    """Each fit is cached too, so a run goes on from where a click interrupted it."""
    if isinstance(reason := forecasts._own(tree.total), Message):
        raise _total_failed(tree.hierarchy.title(tree.total), reason)
    results = {}
    for name in tree.fitted:
        results[name] = forecasts._own(name)
        on_fit()
    own = {name: each for name, each in results.items() if isinstance(each, OwnForecast)}
    bases = {
        name: each.base if isinstance(each, OwnForecast) else each for name, each in results.items()
    }
    joint = JointForecast.of(tree.hierarchy, bases, tree.on_total.reconciliation, tree.total)
    warnings: dict[Text, list[Message]] = {}
    for warning in joint.warnings:
        if warning.part:
            warnings.setdefault(warning.part[0], []).append(warning)
    return _ReconciledTree(joint, own, joint.table(), warnings)


def _total_failed(total: Text, reason: Text) -> InputError:
    return InputError(
        "{total} could not be forecast, so its parts cannot be. {reason}",
        total=total,
        reason=reason,
    )


def _trees(on_total: Project, hierarchy: Hierarchy) -> list[_Tree]:
    """The parts start where the total does only if the user has moved the start."""
    if not on_total.quantity.is_summed:
        return []
    total, index = on_total.series, on_total.y.index
    is_moved = index[0] > on_total.data.series(total).first_valid_index()
    span = slice(index[0] if is_moved else None, index[-1])
    return [
        _Tree(on_total, number, replace(tree, table=tree.table.loc[span]))
        for number, tree in enumerate(hierarchy.trees(total))
    ]


def _filled(y: pd.Series) -> pd.Series:
    """Return a part that has no fit with its gaps filled, and zero before and after its life."""
    values = y.to_numpy(copy=True)
    is_absent = blanks.is_absent(values[None], ended=np.array([True]))[0]
    if np.isnan(inside := values[~is_absent]).any():
        values[~is_absent] = fill_seasonally(inside, calendar_of(y.index).season)
    return pd.Series(np.where(is_absent, 0.0, values), y.index, name=y.name)
