"""Each series' forecast by its model, before any adjustment by the analyst.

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

import numpy as np
import pandas as pd
from cachetools import LRUCache, cached

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, Text, listed, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.gaps import fill_seasonally
from forecasting.data.quantity import Quantity, carrying
from forecasting.data.series import Array, fingerprint, future_index
from forecasting.evaluation.backtest import OnFit
from forecasting.evaluation.intervals.outlook import simulate
from forecasting.panel import blanks
from forecasting.panel.hierarchy import Hierarchy
from forecasting.panel.joint import JointForecast, not_forecast, said_of, to_forecast
from forecasting.preparation.treatment import UNTREATED
from forecasting.project.issued import BOUNDS
from forecasting.project.judgement.family import Family
from forecasting.project.project import GROUPING, Project
from forecasting.project.series_forecast import (
    AmendedOutlook,
    SeriesForecast,
    TableOutlook,
)
from forecasting.project.series_model import OwnForecast, SeriesModel, own_forecast

_CACHED_CELLS = 15_000_000  # of joint paths, at 8 bytes each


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


class ModelForecasts:
    """The models' forecasts of a project's series, made when asked for and shared in a cache.

    Args:
        project: The project. Which series is open makes no difference.
        until: A period that the series in no total are forecast to, if they would end earlier.
        taken_out: What to take off some series' published values before they are fitted.
    """

    def __init__(
        self,
        project: Project,
        until: pd.Period | None = None,
        taken_out: Mapping[str, pd.Series] | None = None,
    ) -> None:
        self.project, self._until, self.taken_out = project, until, taken_out or {}
        self.hierarchy = project.data.usable_hierarchy
        self._trees: dict[str, list[_Tree]] = {}
        self._reconciled: dict[_Tree, _ReconciledTree] = {}
        self._models: dict[str, SeriesModel] = {}
        self._families: dict[str, Family] = {}

    @cached_property
    def _model_settings(self) -> tuple[object, ...]:
        """A cache key for all that the models' forecasts depend on, but for the data."""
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
        taken_out = ((name, fingerprint(each)) for name, each in self.taken_out.items())
        return own, project.shared_treatment, *models, *spans, *taken_out

    def total_above(self, name: str) -> str | None:
        """Return the grand total that a series is reconciled to, if there is one."""
        tree = self._tree_of(name)
        return tree.total if tree else None

    def has_parts(self, name: str) -> bool:
        """Return whether a series is a total whose parts' forecasts add up to its own."""
        whole = self.hierarchy.whole_of(name) if name in self.hierarchy.parts else None
        return whole is not None and bool(self._trees_of(whole))

    def has_ended(self, name: str) -> bool:
        """Return whether a series is a part that has ended, and so counts as zero in its total."""
        tree = self._tree_of(name)
        return tree is not None and self._has_ended(name, tree)

    def family(self, name: str) -> Family:
        """Return the series that are reconciled with one. A part that has ended stands alone."""
        top = name if self.has_ended(name) else self.total_above(name) or name
        if top not in self._families:
            is_whole = top in self.hierarchy.parts and self.hierarchy.whole_of(top) == top
            trees = self._trees_of(top) if is_whole else []
            self._families[top] = Family(top, tuple(tree.hierarchy for tree in trees))
        return self._families[top]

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
        if name in self.taken_out:
            y = y.copy()
            y[:] = y - self.taken_out[name].reindex(y.index, fill_value=0.0)
        drivers = project.data.drivers(name, spec.driver_names)
        first = self.hierarchy.estimated_from.get(name)
        first = first if first and first > y.index[0] else None
        model = SeriesModel(y, spec, project.treatment_of(name), drivers, horizon, first)
        if key is None:
            self._models[name] = model
        return model

    def periods(self, name: str) -> pd.PeriodIndex:
        """Return the periods that a series is forecast for."""
        y, horizon = self._series_and_horizon(name)
        return future_index(y.index, horizon)

    def published(self, name: str) -> pd.Series:
        """Return a series' values with any gaps filled. Only its own model is fitted for that."""
        if isinstance(own := self._own(name), OwnForecast):
            return own.past
        tree = self._tree_of(name)
        return _filled(self._column(name, tree)) if tree else self.alone(name).past

    def leaf_means(self, family: Family) -> pd.DataFrame:
        """Return the forecasts of a family's leaves, periods x leaves."""
        if not family.groupings:
            return self.alone(family.top).table[["mean"]]
        means = [self._reconcile(tree).joint.mean for tree in self._trees_of(family.top)]
        return pd.concat(means, axis=1)[family.leaves]

    def stated_limits(self, name: str) -> tuple[float, float]:
        """Return the highest floor and the lowest cap of a series' quantity and treatment."""
        both = self.quantity(name), self.project.treatment_of(name)
        floor = max((it.floor for it in both if it.floor is not None), default=-np.inf)
        return floor, min((it.cap for it in both if it.cap is not None), default=np.inf)

    def limits(self, name: str, horizon: int) -> tuple[Array, Array]:
        """Return the least and the most that a series can be in each period, as its fit finds."""
        floor, cap = self.stated_limits(name)
        own = None if self.has_ended(name) else self._own(name)
        if not isinstance(own, OwnForecast):
            return np.full(horizon, floor), np.full(horizon, cap)
        high = np.minimum(own.base.highest, cap)  # zero where it is closed, whatever its floor
        return np.minimum(np.maximum(own.base.lowest, floor), high), high

    def _unfitted(self, names: Iterable[str]) -> list[str]:
        """Return the series that `_fit` goes through: these, and any reconciled with them."""
        found: dict[str, None] = {}
        for name in names:
            tree = self._tree_of(name)
            if tree is None:
                found[name] = None
            elif name not in found and not self._is_reconciled(tree):
                found |= tree.fitted
        return list(found)

    def _seconds(self, names: Iterable[str]) -> float:
        """Return a rough time for the fits that these series' forecasts still need."""
        seconds = 0.0
        for name in self._unfitted(names):
            with suppress(InputError):
                model = self.model(name)
                seconds += 0 if model.is_fitted else model.seconds
        return seconds

    def _fit(self, names: Iterable[str], on_fit: OnFit) -> None:
        """Make these series' forecasts now, calling `on_fit` after each series of `_unfitted`."""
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
        found = self._of_part(name, tree) if tree else self.alone(name)
        return replace(
            found,
            observed=self.hierarchy.without_estimates(found.observed),
            uncertain_past=self.hierarchy.uncertain_amounts(name),
        )

    def _table_outlook(self, name: str) -> TableOutlook:
        """Return the same forecast as `of`, with its fitted model. A failed fit raises.

        A part that has ended counts as zero in its total. Its outlook is from its own last value.
        """
        own, tree = self.model(name).outlook(), self._tree_of(name)
        hierarchy, warnings = self.hierarchy, self.hierarchy.warnings_about(name)
        if tree is None or self._has_ended(name, tree):
            return TableOutlook(own.fitted, own.mean, own.spread, hierarchy, warnings)
        part = self._of_part(name, tree)
        of_table = (it for it in part.warnings if it.code in ("past-limit", "borrowed-seasons"))
        warnings = (*warnings, *self._unused_values(name, tree), *of_table)
        return AmendedOutlook(
            own.fitted, part.table["mean"], own.spread, hierarchy, warnings, part, True
        )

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

    def alone(self, name: str) -> SeriesForecast:
        """Return a series' forecast by its own model, without reconciliation."""
        own, title = self._own(name), self.hierarchy.title(name)
        if isinstance(own, Message):
            past = pd.Series(np.nan, self.project.y.index)
            table = pd.DataFrame(np.nan, future_index(past.index, self.project.horizon), BOUNDS)
            paths, warning = np.full((1, len(table)), np.nan), not_forecast(title, own)
            return SeriesForecast(
                past, past, table, paths, table["mean"], table["mean"], own, (warning,)
            )
        paths = own.base.bounded(simulate(own.base.spread))
        warnings = tuple(said_of(title, warning) for warning in own.base.warnings)
        mean = own.table["mean"]
        return SeriesForecast(own.observed, own.past, own.table, paths, mean, mean, None, warnings)

    def _of_part(self, name: str, tree: _Tree) -> SeriesForecast:
        if name in self.hierarchy.second_groupings:  # it is the total, under another name
            own, total = self.alone(name), self.alone(tree.total)
            if total.failure:
                raise _total_failed(self.hierarchy.title(tree.total), total.failure)
            return replace(own, table=total.table, paths=total.paths, model_mean=total.model_mean)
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
            done.joint.mean[name],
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
        return data.given, data.column(tree.total), tree.number, self._model_settings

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
def _reconciled_tree(forecasts: ModelForecasts, tree: _Tree, on_fit: OnFit) -> _ReconciledTree:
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
