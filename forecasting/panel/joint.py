"""Base forecasts reconciled into ones that add up, with ranges from joint paths."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Self, TypeAlias, get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, Text, listed, msg
from forecasting.data.series import Array, future_index
from forecasting.evaluation.intervals.outlook import LEVELS
from forecasting.panel import blanks, fallbacks
from forecasting.panel.base_forecast import BaseForecast, error_count
from forecasting.panel.borrowing import after_borrowing, borrowed_mean
from forecasting.panel.covariance import Covariance
from forecasting.panel.hierarchy import Hierarchy
from forecasting.panel.limits import Limit, kept_within
from forecasting.panel.paths import added_up, joint_paths, limit_skew
from forecasting.panel.reconciliation import minimum_trace, scaled_to

Reconciliation: TypeAlias = Literal["min-trace", "bottom-up"]
USUAL: Reconciliation = "min-trace"
_FALLBACK_ROUNDS = 40
_PAST_LIMIT = msg("It passes its floor or cap, or the parts would not add up.", code="past-limit")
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
    """Return the series that need a base forecast."""
    ended = fallbacks.ended(hierarchy)
    return [name for name in hierarchy.table.columns if name not in ended]


def not_forecast(series: Text, reason: Text) -> Message:
    warning = msg("It could not be forecast. {reason}", code="not-forecast", reason=reason)
    return warning.within(series)


def said_of(series: Text, said: Text) -> Message:
    """Return a model's note or warning with the name of its series in front."""
    return msg("{text}", code=getattr(said, "code", ""), text=said).within(series)


@dataclass(frozen=True, eq=False)
class JointForecast:
    """The reconciled forecast of every series of a hierarchy, from its table's last period."""

    hierarchy: Hierarchy
    index: pd.PeriodIndex
    base: Mapping[str, BaseForecast]  # with fallbacks, but for a failed series in no total
    failures: Mapping[str, Text]
    shares: Mapping[str, fallbacks.Share]  # of the failed series that have a fallback
    method: Reconciliation = USUAL
    held: str | None = None  # a total that keeps its own forecast

    @classmethod
    def of(
        cls,
        hierarchy: Hierarchy,
        results: Mapping[str, BaseForecast | Text],
        method: Reconciliation = USUAL,
        held: str | None = None,
    ) -> Self:
        """Collect the base forecasts. They are reconciled when a result is first asked for.

        Args:
            hierarchy: The table and its totals.
            results: A base forecast, or the reason for none, of each series in `to_forecast`.
            method: The method of reconciliation.
            held: A total that keeps its base forecast, so that the others are scaled to it.
        """
        own = {name: each for name, each in results.items() if isinstance(each, BaseForecast)}
        failures = {name: why for name, why in results.items() if not isinstance(why, BaseForecast)}
        inside = {name: own[name] for name in hierarchy.names if name in own}
        if not own or (hierarchy.names and not inside):
            name = next((n for n in hierarchy.names if n in failures), next(iter(failures)))
            raise InputError(
                "No series could be forecast. {name}: {reason}", name=name, reason=failures[name]
            )
        horizon = len(next(iter(own.values())).mean)
        index = future_index(hierarchy.table.index, horizon)
        for name, first in hierarchy.estimated_from.items():
            if name in own and name not in hierarchy.parts and first < index[0]:
                own[name] = own[name].after_estimates((index[0] - first).n)
        shares = {}
        for name in hierarchy.names:
            if name in failures:
                share = shares[name] = fallbacks.recent_share(hierarchy, name, inside)
                guide = inside[share.guide]
                own[name] = fallbacks.by_share(hierarchy, name, failures[name], share, guide)
            elif name not in own:
                own[name] = fallbacks.zero_forecast(horizon)
        return cls(hierarchy, index, own, failures, shares, method, held)

    @cached_property
    def base_mean(self) -> pd.DataFrame:
        """The base forecasts, periods x series."""
        return pd.DataFrame({name: each.mean for name, each in self.base.items()}, self.index)

    @cached_property
    def mean(self) -> pd.DataFrame:
        """The reconciled forecasts, periods x series."""
        means = dict(self.base_mean.items())
        if self.hierarchy.names:
            means |= zip(self.hierarchy.names, self.hierarchy.summing @ self._leaves, strict=True)
        return pd.DataFrame(means, self.index).reindex(columns=self.hierarchy.table.columns)

    def paths(self, name: str) -> Array:
        """Return a total's or part's future paths, paths x horizon. On each, the parts add up."""
        row = self.hierarchy.summing[[self.hierarchy.place[name]]]
        return self._leaf_paths[:, row.indices].sum(axis=1).T

    @property
    def path_cells(self) -> int:
        """How many numbers the joint paths keep in memory."""
        return len(self.hierarchy.names) * len(self.index) * self._leaf_paths.shape[-1]

    def table(self, ranges: bool = True) -> pd.DataFrame:
        """Return a row for each series and date, with the mean and the bounds of the ranges."""
        names, mean = self.mean.columns, self.mean.to_numpy().T
        columns = {"mean": mean}
        if ranges:
            bounds = np.full((len(BOUNDS), *mean.shape), np.nan)
            shares, inside = list(BOUNDS.values()), names.get_indexer(self.hierarchy.names)
            for step in range(len(self.index) if len(inside) else 0):
                outcomes = self.hierarchy.summing @ self._leaf_paths[step]
                bounds[:, inside, step] = np.quantile(outcomes, shares, axis=1)
            for name in self.base.keys() & self.hierarchy.outside:
                own = self.base[name]
                spread = own.spread
                bounds[:, names.get_loc(name)] = [own.bounded(spread.quantile(s)) for s in shares]
            for (key, share), bound in zip(BOUNDS.items(), bounds, strict=True):
                columns[key] = (np.minimum if share < 0.5 else np.maximum)(bound, mean)
        index = pd.MultiIndex.from_product([names, self.index], names=["series", "date"])
        return pd.DataFrame({key: values.ravel() for key, values in columns.items()}, index)

    @property
    def notes(self) -> tuple[Message, ...]:
        notes = list(self.hierarchy.notes)
        if self._borrowed:
            note = msg(
                "Series with a short history were also forecast as shares of their total: {names}.",
                names=listed(map(self.hierarchy.title, self._borrowed)),
            )
            notes.append(note)
        return (*notes, *self._of_each("notes"))

    @property
    def warnings(self) -> tuple[Message, ...]:
        lost = (
            not_forecast(name, why) for name, why in self.failures.items() if name not in self.base
        )
        passed = (
            _PAST_LIMIT.within(self.hierarchy.title(name))
            for name, each in self._limited.items()
            if not np.allclose(self.mean[name], each.bounded(self.mean[name].to_numpy()))
        )
        late = self.hierarchy.estimate_warnings(self.hierarchy.names)
        return (*self.hierarchy.warnings, *late, *lost, *passed, *self._of_each("warnings"))

    def _of_each(self, kind: str) -> list[Message]:
        return [
            said_of(self.hierarchy.title(n), after_borrowing(said) if n in self._borrowed else said)
            for n, each in self.base.items()
            for said in getattr(each, kind)
        ]

    @cached_property
    def _members(self) -> list[BaseForecast]:
        return [self.base[name] for name in self.hierarchy.names]

    @cached_property
    def _base_means(self) -> Array:
        return np.array([each.mean for each in self._members])

    @cached_property
    def _borrowed(self) -> dict[str, Array]:
        """The forecasts that replace the base forecasts of short parts."""
        means = {n: borrowed_mean(n, self.hierarchy, self.base) for n in self.hierarchy.names}
        return {name: mean for name, mean in means.items() if mean is not None}

    @cached_property
    def _covariance(self) -> Covariance:
        """The covariance of the errors in sample.

        No standard deviation exceeds the series' largest value of the last year. Otherwise a gate
        that is shut would keep the errors of its busy years, and take what the others leave over.
        """
        count, year = error_count(self.index), blanks.year_of(self.index)
        errors = np.array([each.latest_errors(count) for each in self._members])
        sample = Covariance.of(errors, np.array([each.first_error_scale for each in self._members]))
        largest = self.hierarchy.table[self.hierarchy.names].iloc[-year:].abs().max().to_numpy()
        return sample.sized(np.fmin(sample.deviations, largest))

    @cached_property
    def _is_zero(self) -> NDArray[np.bool_]:
        """Where a leaf can only be zero, as in a month when a park is shut. Leaves x horizon."""
        return np.array([self.base[name].highest for name in self.hierarchy.leaves]) == 0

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
        hierarchy = self.hierarchy
        own = np.array([self._borrowed.get(name, self.base[name].mean) for name in hierarchy.names])
        leaves = own[self._leaf_rows]
        if self.method == "min-trace":
            leaves = minimum_trace(hierarchy, own, self._covariance, self._amounts[self._leaf_rows])
        leaves[self._is_zero] = 0
        failed = [place for place, name in enumerate(hierarchy.leaves) if name in self.shares]
        shares = [self.shares[hierarchy.leaves[place]] for place in failed]
        guides = hierarchy.summing[[hierarchy.place[share.guide] for share in shares]]
        for _ in range(_FALLBACK_ROUNDS if failed else 0):  # a fallback is a share of its total
            leaves[failed] = np.array([[share.size] for share in shares]) * (guides @ leaves)
        if self.held is not None:
            leaves = scaled_to(leaves, self._within(self.held), own[hierarchy.place[self.held]])
        return self._within_limits(leaves, slice(None))

    @cached_property
    def _top(self) -> str:
        return self.held or self.hierarchy.roots[0]

    @cached_property
    def _limited(self) -> dict[str, BaseForecast]:
        names = self.hierarchy.names
        return {name: self.base[name] for name in names if self.base[name].is_limited}

    def _within_limits(self, leaves: Array, steps: slice) -> Array:
        """Return the leaves within any floors and caps, with each second grouping's sum equal."""
        limits = [
            Limit(self._within(name), np.array(each.lowest[steps]), np.array(each.highest[steps]))
            for name, each in self._limited.items()
        ]
        if limits:
            leaves = kept_within(leaves, limits, self._within(self._top))
        for second, total in self.hierarchy.equal_totals.items():
            inside = self._within(second)
            leaves = scaled_to(leaves, inside, leaves[self._within(total)].sum(axis=0))
            leaves = kept_within(leaves, [e for e in limits if inside[e.members].all()], inside)
        return leaves

    @cached_property
    def _leaf_paths(self) -> Array:
        """The leaves' paths, horizon x leaves x paths. The top total keeps its own errors."""
        hierarchy, rows = self.hierarchy, self._leaf_rows
        place, within = hierarchy.place[self._top], self._within(self._top)
        paths = joint_paths(self._members, self._covariance)
        means = hierarchy.summing @ self._leaves
        floors = np.where(self._amounts[rows], 0, -np.inf)[:, None]
        amounts = np.where(self._amounts[:, None], means, np.nan)
        for step, values in enumerate(paths):
            errors = limit_skew(values - self._base_means[:, [step]], amounts[:, step], place)
            outcomes = means[:, [step]] + added_up(errors, hierarchy, self._covariance, place)
            leaves = np.maximum(outcomes[rows], floors)
            leaves[self._is_zero[:, step]] = 0
            total = np.maximum(outcomes[place], floors[within].min())
            leaves = scaled_to(leaves, within, total)
            values[: len(rows)] = self._within_limits(leaves, slice(step, step + 1))
        return paths[:, : len(rows)]
