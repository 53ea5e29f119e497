"""The step that takes the calendar's effects out of a series, and puts them back."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.preparation.calendar.estimate import Candidate, estimate_effects
from forecasting.preparation.calendar.shapes import Shape
from forecasting.preparation.scale import in_logs_if_amounts
from forecasting.preparation.step import Step

WORTH_SAYING = 0.3  # of the largest size
_MOST = {"year": 60, "quarter": 80, "month": 180, "week": 420, "day": 1500}  # latest values used


@dataclass(frozen=True, eq=False)
class Effect:
    shape: Shape
    coefficients: Array

    def on(self, index: pd.PeriodIndex) -> Array:
        return self.shape.columns(index) @ self.coefficients

    def felt(self, index: pd.PeriodIndex) -> Array:
        """For telling: `on` is centred, and so is never quite zero for a holiday that travels."""
        columns = self.shape.columns(index) - self.shape.without(calendar_of(index).unit)
        return columns @ self.coefficients


@dataclass(frozen=True, eq=False)
class CalendarEffects(Step):
    """Effects multiply a series of amounts, and add to any other."""

    effects: Mapping[str, Effect]
    last: pd.Period
    in_logs: bool
    notes: tuple[Message, ...] = ()

    @classmethod
    def of(
        cls,
        y: pd.Series,
        breaks: tuple[int, ...],
        shapes: Mapping[str, Shape],
        required: Collection[str],
        are_amounts: bool,
    ) -> Self:
        """The `required` shapes' effects, and any others' that `y` shows. Shocks must be NaN."""
        calendar = calendar_of(y.index)
        values, in_logs = in_logs_if_amounts(y.to_numpy(), are_amounts)
        unit = 1.0 if in_logs else max(np.nanmedian(np.abs(values)), np.nanstd(values), 1e-300)
        days, known = y.count() * 365 / calendar.per_year, ~np.isnan(values)
        candidates = {}
        for key, shape in shapes.items():
            if key in required or (calendar.unit in shape.units and days >= shape.least_days):
                columns = shape.columns(y.index)
                if np.ptp(columns[known], axis=0).max() > 1e-9:
                    candidates[key] = Candidate(columns, shape.sizes, shape.doubt)
        wanted = [key for key in required if key in candidates]
        found = estimate_effects(
            values / unit, calendar.cycle, breaks, candidates, wanted, _MOST[calendar.unit]
        )
        effects = {key: Effect(shapes[key], found[key] * unit) for key in shapes if key in found}
        notes = [
            msg(
                "{name} was left out: the data holds too little to measure it.",
                name=shapes[key].name,
            )
            for key in required
            if key not in effects
        ]
        if names := [effect.shape.name for effect in effects.values()]:
            notes.insert(0, msg("The calendar was allowed for: {names}.", names=names))
        notes += filter(None, (each.shape.unknown_before(y.index[0]) for each in effects.values()))
        return cls(effects, y.index[-1], in_logs, tuple(notes))

    def warnings_within(self, horizon: int) -> list[Message]:
        """About each effect whose dates end before a forecast of this length does."""
        unknown = (each.shape.unknown_after(self.last + horizon) for each in self.effects.values())
        return [*filter(None, unknown)]

    def sizes(self, index: pd.PeriodIndex) -> pd.DataFrame:
        """Each effect in some periods: a share, such as -0.14, if `in_logs`, or else an amount."""
        table = pd.DataFrame({key: each.felt(index) for key, each in self.effects.items()}, index)
        return np.expm1(table) if self.in_logs else table

    def overlap(self, index: pd.PeriodIndex) -> tuple[pd.Period, float] | None:
        """The period in which two effects weigh most, if any, and the size of all together."""
        sizes = self.sizes(index)
        ranked = np.sort(sizes.abs().to_numpy(), axis=1)
        if len(self.effects) < 2 or ranked[:, -2].max() <= WORTH_SAYING * ranked.max():
            return None
        row = sizes.iloc[ranked[:, -2].argmax()]
        return row.name, float((1 + row).prod() - 1 if self.in_logs else row.sum())

    def forward(self, values: Array, first: int = 0) -> Array:
        total = self._total(values, first)
        return values / np.exp(total) if self.in_logs else values - total

    def back(self, values: Array, first: int = 0) -> Array:
        total = self._total(values, first)
        return values * np.exp(total) if self.in_logs else values + total

    def _total(self, values: Array, first: int) -> Array:
        index = pd.period_range(self.last + 1 + first, periods=values.shape[-1])
        return sum((effect.on(index) for effect in self.effects.values()), np.zeros(len(index)))
