"""The step that takes the calendar's effects out of a series, and puts them back."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.preparation.calendar.estimate import Regressors, estimate_effects
from forecasting.preparation.calendar.shapes import Shape
from forecasting.preparation.scale import in_logs_if_amounts
from forecasting.preparation.step import Step

WORTH_SAYING = 0.3  # an effect is reported if it is at least this share of the largest
# The effects are measured on this many of the latest values.
_MOST = {"year": 60, "quarter": 80, "month": 180, "week": 420, "day": 1500}


@dataclass(frozen=True, eq=False)
class Effect:
    """One calendar effect, as it was measured on a series."""

    shape: Shape
    coefficients: Array

    def on(self, index: pd.PeriodIndex) -> Array:
        return self.shape.columns(index) @ self.coefficients

    def as_reported(self, index: pd.PeriodIndex) -> Array:
        """Return the effect as a reader expects it: zero in a period that it does not touch.

        `on` is centred, and so is never quite zero for a holiday that travels through the year.
        """
        columns = self.shape.columns(index) - self.shape.baseline(calendar_of(index).unit)
        return columns @ self.coefficients


@dataclass(frozen=True, eq=False)
class CalendarEffects(Step):
    """The step for all of a series' calendar effects. They multiply amounts, and add to others."""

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
        """Measure the required effects, and any others that a series shows.

        Args:
            y: The series, with NaN in gaps and shocks.
            breaks: The positions at which its level may jump.
            shapes: The effects to try, by key.
            required: The keys of those that are measured whatever the evidence.
            are_amounts: Whether effects may multiply the values.
        """
        calendar = calendar_of(y.index)
        values, in_logs = in_logs_if_amounts(y.to_numpy(), are_amounts)
        unit = 1.0 if in_logs else max(np.nanmedian(np.abs(values)), np.nanstd(values), 1e-300)
        days, known = y.count() * 365 / calendar.per_year, ~np.isnan(values)
        candidates = {}
        for key, shape in shapes.items():
            if key in required or (calendar.unit in shape.units and days >= shape.least_days):
                columns = shape.columns(y.index)
                if np.ptp(columns[known], axis=0).max() > 1e-9:
                    candidates[key] = Regressors(columns, shape.sizes, shape.extra_evidence)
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
        """Warn of each effect whose known dates end within this horizon."""
        unknown = (each.shape.unknown_after(self.last + horizon) for each in self.effects.values())
        return [*filter(None, unknown)]

    def sizes(self, index: pd.PeriodIndex) -> pd.DataFrame:
        """Return each effect by period: a share such as -0.14 if `in_logs`, or else an amount."""
        table = pd.DataFrame(
            {key: each.as_reported(index) for key, each in self.effects.items()}, index
        )
        return np.expm1(table) if self.in_logs else table

    def overlap(self, index: pd.PeriodIndex) -> tuple[pd.Period, float] | None:
        """Return the period in which two effects overlap most, if any, and their joint size."""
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
