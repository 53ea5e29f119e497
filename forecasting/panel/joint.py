"""Separate forecasts joined into ones that add up, with ranges from joint paths."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Self, TypeAlias, get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, Text, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array, future_index
from forecasting.evaluation.intervals.outlook import LEVELS
from forecasting.panel import stand_ins
from forecasting.panel.covariance import Covariance
from forecasting.panel.hierarchy import Hierarchy
from forecasting.panel.limits import Limit, kept_within
from forecasting.panel.paths import added_up, joint_paths, leaning_alike
from forecasting.panel.reconciliation import minimum_trace, scaled_to
from forecasting.panel.separate import Separate, error_count
from forecasting.panel.weights import for_periods, levelled

Reconciliation: TypeAlias = Literal["min-trace", "bottom-up"]
USUAL: Reconciliation = "min-trace"
_SETTLING = 40
BOUNDS = {
    f"{side}_{level}": 0.5 + sign * level / 200
    for level in LEVELS
    for side, sign in (("lower", -1), ("upper", 1))
}


def checked_method(method: str) -> Reconciliation:
    for known in get_args(Reconciliation):
        if method == known:
            return known
    raise InputError(
        "There is no reconciliation {method!r}. Choose from: {known}.",
        method=method,
        known=list(get_args(Reconciliation)),
    )


def to_forecast(hierarchy: Hierarchy) -> list[str]:
    """The series that need a forecast of their own."""
    ended = set(stand_ins.ended(hierarchy))
    return [name for name in hierarchy.table.columns if name not in ended]


@dataclass(frozen=True, eq=False)
class JointForecast:
    """Of every series of a hierarchy's table, from the table's last period."""

    hierarchy: Hierarchy
    index: pd.PeriodIndex
    separate: Mapping[str, Separate]  # with stand-ins; without a failed series that is in no total
    failures: Mapping[str, Text]
    shares: Mapping[str, stand_ins.Share]  # of the failed series that were stood in for
    method: Reconciliation = USUAL
    held: str | None = None  # a total that keeps its own forecast

    @classmethod
    def of(
        cls,
        hierarchy: Hierarchy,
        results: Mapping[str, Separate | Text],
        method: Reconciliation = USUAL,
        held: str | None = None,
    ) -> Self:
        """From a forecast, or the reason for none, of each series in `to_forecast`."""
        own = {name: each for name, each in results.items() if isinstance(each, Separate)}
        failures = {name: why for name, why in results.items() if not isinstance(why, Separate)}
        inside = {name: own[name] for name in hierarchy.names if name in own}
        if not own or (hierarchy.names and not inside):
            name = next((n for n in hierarchy.names if n in failures), next(iter(failures)))
            raise InputError(
                "No series could be forecast. {name}: {reason}", name=name, reason=failures[name]
            )
        horizon = len(next(iter(own.values())).mean)
        shares = {}
        for name in hierarchy.names:
            if name in failures:
                share = shares[name] = stand_ins.recent_share(hierarchy, name, inside)
                guide = inside[share.guide]
                own[name] = stand_ins.by_share(hierarchy, name, failures[name], share, guide)
            elif name not in own:
                own[name] = stand_ins.nothing(horizon)
        index = future_index(hierarchy.table.index, horizon)
        return cls(hierarchy, index, own, failures, shares, method, held)

    @cached_property
    def own_mean(self) -> pd.DataFrame:
        """Periods x series, before they are made to add up."""
        return pd.DataFrame({name: each.mean for name, each in self.separate.items()}, self.index)

    @cached_property
    def mean(self) -> pd.DataFrame:
        """Periods x series."""
        means = dict(self.own_mean.items())
        if self.hierarchy.names:
            means |= zip(self.hierarchy.names, self.hierarchy.summing @ self._leaves, strict=True)
        return pd.DataFrame(means, self.index).reindex(columns=self.hierarchy.table.columns)

    def paths(self, name: str) -> Array:
        """Possible futures of one series, paths x horizon. On each, the parts add up."""
        if name not in self.hierarchy.place:
            return joint_paths([self.separate[name]], Covariance.of(np.empty((1, 0))))[:, 0].T
        row = self.hierarchy.summing[[self.hierarchy.place[name]]]
        return self._leaf_paths[:, row.indices].sum(axis=1).T

    def table(self, ranges: bool = True) -> pd.DataFrame:
        """A row for each series and date: the mean, and the bounds of the ranges."""
        names, mean = self.mean.columns, self.mean.to_numpy().T
        columns = {"mean": mean}
        if ranges:
            bounds = np.full((len(BOUNDS), *mean.shape), np.nan)
            shares, inside = list(BOUNDS.values()), names.get_indexer(self.hierarchy.names)
            for step in range(len(self.index) if len(inside) else 0):
                outcomes = self.hierarchy.summing @ self._leaf_paths[step]
                bounds[:, inside, step] = np.quantile(outcomes, shares, axis=1)
            for name in self.separate.keys() & self.hierarchy.outside:
                own = self.separate[name]
                spread = own.spread
                bounds[:, names.get_loc(name)] = [own.bounded(spread.quantile(s)) for s in shares]
            for (key, share), bound in zip(BOUNDS.items(), bounds, strict=True):
                columns[key] = (np.minimum if share < 0.5 else np.maximum)(bound, mean)
        index = pd.MultiIndex.from_product([names, self.index], names=["series", "date"])
        return pd.DataFrame({key: values.ravel() for key, values in columns.items()}, index)

    @property
    def notes(self) -> tuple[Message, ...]:
        return (*self.hierarchy.notes, *self._of_each("notes"))

    @property
    def warnings(self) -> tuple[Message, ...]:
        lost = (
            msg("It could not be forecast. {reason}", code="not-forecast", reason=why).within(name)
            for name, why in self.failures.items()
            if name not in self.separate
        )
        passed = (
            msg("It passes its floor or cap, or the parts would not add up.").within(name)
            for name, each in self._limited.items()
            if not np.allclose(self.mean[name], each.bounded(self.mean[name].to_numpy()))
        )
        return (*self.hierarchy.warnings, *lost, *passed, *self._of_each("warnings"))

    def _of_each(self, kind: str) -> list[Message]:
        return [
            msg("{text}", code=getattr(said, "code", ""), text=said).within(self.hierarchy.title(n))
            for n, each in self.separate.items()
            for said in getattr(each, kind)
        ]

    @cached_property
    def _members(self) -> list[Separate]:
        return [self.separate[name] for name in self.hierarchy.names]

    @cached_property
    def _own_means(self) -> Array:
        return np.array([each.mean for each in self._members])

    @cached_property
    def _covariance(self) -> Covariance:
        """The errors' correlations, with each series' `deviation` for their size.

        Errors in sample alone flatter some models, and are too small for a market that has grown.
        """
        count = error_count(self.index)
        errors = np.array([each.latest_errors(count) for each in self._members])
        return Covariance.of(errors).sized(np.array([each.deviation for each in self._members]))

    @cached_property
    def _is_zero(self) -> NDArray[np.bool_]:
        """Leaves x horizon: what cannot be anything else, such as a month when a park is shut."""
        return np.array([self.separate[name].highest for name in self.hierarchy.leaves]) == 0

    @cached_property
    def _leaf_rows(self) -> list[int]:
        return [self.hierarchy.place[name] for name in self.hierarchy.leaves]

    @cached_property
    def _amounts(self) -> NDArray[np.bool_]:
        return np.array([min(each.lowest) >= 0 for each in self._members])

    def _within(self, total: str) -> NDArray[np.bool_]:
        inside = self.hierarchy.leaves_of[total]
        return np.array([name in inside for name in self.hierarchy.leaves])

    @cached_property
    def _leaves(self) -> Array:
        """The reconciled forecasts, leaves x horizon."""
        own, hierarchy = self._own_means, self.hierarchy
        leaves = own[self._leaf_rows]
        if self.method == "min-trace":
            usual, covariance = calendar_of(self.index).horizon, self._covariance
            levels = np.array([each.levels(usual) for each in self._members])
            moved = levelled(hierarchy, covariance, own, levels, self._amounts)
            weights = for_periods(hierarchy, covariance)
            leaves = minimum_trace(hierarchy, moved, weights, self._amounts[self._leaf_rows])
        leaves[self._is_zero] = 0
        failed = [place for place, name in enumerate(hierarchy.leaves) if name in self.shares]
        shares = [self.shares[hierarchy.leaves[place]] for place in failed]
        guides = hierarchy.summing[[hierarchy.place[share.guide] for share in shares]]
        for _ in range(_SETTLING if failed else 0):  # a stand-in is a share of what holds it
            leaves[failed] = np.array([[share.size] for share in shares]) * (guides @ leaves)
        if self.held is not None:
            leaves = scaled_to(leaves, self._within(self.held), own[hierarchy.place[self.held]])
        return self._settled(leaves, slice(None))

    @cached_property
    def _top(self) -> str:
        return self.held or self.hierarchy.roots[0]

    @cached_property
    def _limited(self) -> dict[str, Separate]:
        names = self.hierarchy.names
        return {name: self.separate[name] for name in names if self.separate[name].is_limited}

    def _settled(self, leaves: Array, steps: slice) -> Array:
        """Within any floors and caps, and with each further split of a total equal to its first."""
        limits = [
            Limit(self._within(name), np.array(each.lowest[steps]), np.array(each.highest[steps]))
            for name, each in self._limited.items()
        ]
        if limits:
            leaves = kept_within(leaves, limits, self._within(self._top))
        for twin, total in self.hierarchy.tied.items():
            inside = self._within(twin)
            leaves = scaled_to(leaves, inside, leaves[self._within(total)].sum(axis=0))
            leaves = kept_within(leaves, [e for e in limits if inside[e.members].all()], inside)
        return leaves

    @cached_property
    def _leaf_paths(self) -> Array:
        """Horizon x leaves x paths. On each path, the top total keeps its own error."""
        hierarchy, rows = self.hierarchy, self._leaf_rows
        place, within = hierarchy.place[self._top], self._within(self._top)
        paths = joint_paths(self._members, self._covariance)
        means = hierarchy.summing @ self._leaves
        floors = np.where(self._amounts[rows], 0, -np.inf)[:, None]
        amounts = np.where(self._amounts[:, None], means, np.nan)
        for step, values in enumerate(paths):
            errors = leaning_alike(values - self._own_means[:, [step]], amounts[:, step], place)
            outcomes = means[:, [step]] + added_up(errors, hierarchy, self._covariance, place)
            leaves = np.maximum(outcomes[rows], floors)
            leaves[self._is_zero[:, step]] = 0
            total = np.maximum(outcomes[place], floors[within].min())
            leaves = scaled_to(leaves, within, total)
            values[: len(rows)] = self._settled(leaves, slice(step, step + 1))
        return paths[:, : len(rows)]
