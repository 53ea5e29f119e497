"""Making adjustments to the open periods of a family's forecasts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from forecasting.data.series import Array
from forecasting.panel.limits import Limit, kept_within
from forecasting.project.judgement.adjustment import Adjustment, SeriesAdjustment
from forecasting.project.judgement.family import Family
from forecasting.project.model_forecasts import ModelForecasts


@dataclass(frozen=True, eq=False)
class AdjustmentEffect:
    """What one adjustment adds to each period of some series' forecast."""

    entered: SeriesAdjustment
    added: pd.Series
    held_at: float | None  # where a floor or a cap stopped the series that it was made on


@dataclass(frozen=True, eq=False)
class _AppliedAdjustment:
    """One adjustment, with the family's forecasts before and after it, leaves x periods."""

    series: str
    adjustment: Adjustment
    before: Array
    after: Array
    change: Callable[[Array], Array]  # of the adjusted series' own futures
    held_at: float | None


class AdjustedFamily:
    """A family's forecasts with some adjustments made. The parts still add up.

    An adjustment on a part goes to the totals above it, and leaves the other parts as they are.
    One on a total is shared among its parts, in proportion to their forecasts.

    Args:
        models: The published values.
        baseline: The forecasts that the adjustments are added to. See `published_effects`.
        family: The series.
        adjustments: Their adjustments, in the order in which they are made.
    """

    def __init__(
        self,
        models: ModelForecasts,
        baseline: ModelForecasts,
        family: Family,
        adjustments: Sequence[SeriesAdjustment],
    ) -> None:
        self._models, self._family = models, family
        means = baseline.leaf_means(family)
        self._index, leaves = means.index, means.to_numpy().T
        self._limits = {
            name: Limit(family.members(name), *baseline.limits(name, len(means)))
            for name in family.names
        }
        self._figures: list[Limit] = []  # the years' figures that are set, which later ones keep
        self._steps: list[_AppliedAdjustment] = []
        for each in adjustments:
            self._steps.append(self._step(*each, leaves))
            leaves = self._steps[-1].after

    def applied(self, name: str, table: pd.DataFrame, paths: Array) -> tuple[pd.DataFrame, Array]:
        """Return the table and paths of a series' baseline, with the adjustments made.

        A percentage scales the ranges, and an amount shifts them.
        """
        bounds = table.to_numpy().T
        for step in self._steps:
            if self._family.reaches(step.series, name):
                change = step.change if name == step.series else partial(self._follow, name, step)
                bounds, paths = change(bounds), change(paths)
        return pd.DataFrame(bounds.T, table.index, table.columns), paths

    def effects(self, name: str) -> list[AdjustmentEffect]:
        """Return what each adjustment that reaches a series adds to its forecast."""
        members = self._family.members(name)
        return [
            AdjustmentEffect(
                SeriesAdjustment(step.series, step.adjustment),
                pd.Series((step.after - step.before)[members].sum(axis=0), self._index),
                step.held_at,
            )
            for step in self._steps
            if self._family.reaches(step.series, name)
        ]

    def _step(self, series: str, adjustment: Adjustment, leaves: Array) -> _AppliedAdjustment:
        members = self._family.members(series)
        mean, (low, high) = leaves[members].sum(axis=0), self._room(series, leaves)
        sizes = adjustment.sizes(self._index)
        if adjustment.kind == "year":
            sizes = self._to_reach(series, adjustment, mean, low, high)
        is_signed = self._models.quantity(series).floor is None

        def unlimited(values: Array) -> Array:
            if not adjustment.in_percent:
                return values + sizes
            return values + np.abs(mean if is_signed else values) * sizes / 100

        def change(values: Array) -> Array:
            return _within(unlimited(values), values, low, high)

        wanted = change(mean)
        after = self._family.with_sum(leaves, members, wanted)
        after = np.where(sizes != 0, self._parts_within(after, series, adjustment), leaves)
        if adjustment.kind == "year" and adjustment.is_official:
            is_set = self._index.isin(adjustment.open(self._index))
            bounds = (np.where(is_set, wanted, far) for far in (-np.inf, np.inf))
            self._figures.append(Limit(members, *bounds))
        held = wanted[~np.isclose(wanted, unlimited(mean), rtol=1e-9, atol=0)]
        held_at = float(held[0]) if len(held) else None
        return _AppliedAdjustment(series, adjustment, leaves, after, change, held_at)

    def _room(self, series: str, leaves: Array) -> tuple[Array, Array]:
        """Return the least and the most that a series can be, by its limits and its totals'."""
        members, low, high = self._limits[series]
        mean = leaves[members].sum(axis=0)
        for name, limit in self._limits.items():
            if name != series and self._family.holds(name, series):
                rest = leaves[limit.members].sum(axis=0) - mean
                low = np.maximum(low, limit.lowest - rest)
                high = np.minimum(high, limit.highest - rest)
        return low, high

    def _parts_within(self, leaves: Array, series: str, adjustment: Adjustment) -> Array:
        """Keep the parts that share an adjustment within their limits. The others make up for it.

        An official figure for a total also keeps to those that were set for its parts.
        """
        limits = list(self._limits.values())
        if adjustment.kind == "year" and adjustment.is_official:
            limits += self._figures
        members = self._family.members(series)
        for shared in (members, *self._family.other_wholes(members)):
            inner = [
                each
                for each in limits
                if shared[each.members].all() and each.members.sum() < shared.sum()
            ]
            leaves = kept_within(leaves, inner, shared) if inner else leaves
        return leaves

    def _to_reach(
        self, series: str, adjustment: Adjustment, mean: Array, low: Array, high: Array
    ) -> Array:
        """Return what each open period needs for a year to have its figure.

        Amounts share the gap in proportion to their forecasts, and other series evenly. What a
        floor or cap keeps from one period goes to the others. A year that the forecast does not
        complete gets nothing.
        """
        is_open = self._index.isin(adjustment.open(self._index))
        past = self._models.published(series)
        if not is_open.any():
            return np.zeros(len(mean))
        quantity, closed = self._models.quantity(series), past[past.index.year == adjustment.year]
        count = 1 if quantity.is_summed else len(closed) + is_open.sum()
        needed, values = adjustment.size * count - closed.sum(), mean
        is_amount = quantity.is_summed and quantity.floor is not None
        while True:  # each round but the last takes a period to its limit
            gap = needed - values[is_open].sum()
            has_room = is_open & (values < high if gap > 0 else values > low)
            if not has_room.any():
                return values - mean + is_open * gap / is_open.sum()  # the limits will hold it
            weights = has_room * (mean if is_amount and mean[has_room].any() else 1.0)
            wanted = values + gap * weights / weights.sum()
            values = _within(wanted, mean, low, high)
            if np.array_equal(values, wanted, equal_nan=True):
                return values - mean

    def _follow(self, name: str, step: _AppliedAdjustment, values: Array) -> Array:
        """Return a series' futures after an adjustment on one of its parts or totals."""
        members, low, high = self._limits[name]
        before, after = step.before[members].sum(axis=0), step.after[members].sum(axis=0)
        is_scaled = step.adjustment.in_percent & (low >= 0) & (before > 0)
        factors = after / np.where(is_scaled, before, 1)
        moved = np.where(is_scaled, values * factors, values + (after - before))
        return _within(moved, values, np.minimum(low, after), np.maximum(high, after))


def _within(moved: Array, values: Array, low: Array, high: Array) -> Array:
    """Return moved values within limits. One that started outside them is not brought in."""
    return np.clip(moved, np.minimum(low, values), np.maximum(high, values))
