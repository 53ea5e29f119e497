"""The step that takes the drivers' effects out of a series, and puts them back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.quantity import quantity_of
from forecasting.data.series import Array
from forecasting.preparation.drivers.driver import Driver
from forecasting.preparation.drivers.effect import DriverEffect
from forecasting.preparation.drivers.estimate import estimate_drivers
from forecasting.preparation.drivers.paths import DriverPaths
from forecasting.preparation.scale import in_logs_if_amounts
from forecasting.preparation.step import Step

_LONGEST_LAGS = {"year": 2, "quarter": 4, "month": 12, "week": 13, "day": 14}
_VALUES_PER_LAG = 8  # a short series is searched over fewer lags
_TREND_SEASONS = 3
_ZERO = 0.01  # in logs, a driver at zero counts as this share of its lowest value in training


@dataclass(frozen=True, eq=False)
class DriverEffects(Step):
    """The step for all of a series' drivers. Their effects multiply amounts, and add to others.

    Each effect is counted from the driver's level in the last season, so the series that is left
    has the size that it has today.
    """

    effects: tuple[DriverEffect, ...]
    paths: DriverPaths
    in_logs: bool

    @classmethod
    def of(
        cls,
        y: pd.Series,
        breaks: tuple[int, ...],
        drivers: Sequence[Driver],
        paths: DriverPaths,
        holidays: Array,
        are_amounts: bool,
    ) -> Self:
        """Measure the drivers' effects on a series.

        Args:
            y: The series, with NaN in gaps and shocks.
            breaks: The positions at which its level may jump.
            drivers: The drivers to measure.
            paths: Their values.
            holidays: A column for each calendar effect that is to be measured beside them.
            are_amounts: Whether effects may multiply the values.
        """
        calendar = calendar_of(y.index)
        values, in_logs = in_logs_if_amounts(y.to_numpy(), are_amounts)
        unmeasured, regressors, lags = [], [], []
        for driver in drivers:
            x = paths.known[driver.name].reindex(y.index)
            seen = x[y.notna()].dropna()
            is_percent = quantity_of(x).is_percent
            floor = _ZERO * seen.min() if seen.min() > 0 and not is_percent else None
            effect = DriverEffect(driver.name, in_logs, floor, is_percent, seen.max() - seen.min())
            regressor = pd.Series(effect.regressor(x.to_numpy()), y.index)
            regressors.append(regressor.mask(x <= floor) if floor else regressor)
            longest = min(_LONGEST_LAGS[calendar.unit], len(seen) // _VALUES_PER_LAG)
            lags.append(range(longest + 1) if driver.lag is None else [driver.lag])
            unmeasured.append(effect)
        found = estimate_drivers(values, calendar.season, breaks, regressors, lags, holidays)
        return cls(tuple(map(DriverEffect.having, unmeasured, found)), paths, in_logs)

    @property
    def is_any_clear(self) -> bool:
        return any(effect.coefficient.is_clear for effect in self.effects)

    @property
    def notes(self) -> tuple[Message, ...]:  # type: ignore[override]
        calendar = calendar_of(self.paths.known.index)
        return (*(effect.describe(calendar) for effect in self.effects), *self.paths.notes())

    @property
    def warnings(self) -> tuple[Message, ...]:  # type: ignore[override]
        return tuple(self._far_outside())

    def forward(self, values: Array, first: int = 0) -> Array:
        total = self.total(first, values.shape[-1])
        return values / np.exp(total) if self.in_logs else values - total

    def back(self, values: Array, first: int = 0) -> Array:
        total = self.total(first, values.shape[-1])
        return values * np.exp(total) if self.in_logs else values + total

    def total(self, first: int, count: int) -> Array:
        """Return the sum of the effects on `count` periods, of which 0 is the first to forecast."""
        each = (
            effect.coefficient.value * self.regressor(effect, first, count)
            for effect in self.effects
            if effect.coefficient.value
        )
        return sum(each, np.zeros(count))

    def regressor(self, effect: DriverEffect, first: int, count: int) -> Array:
        """Return a driver as it acts on some periods: lagged, and less its last season's mean.

        An unclear driver also loses its recent trend, which the series' own model is left to find.
        """
        found, season = effect.coefficient, calendar_of(self.paths.known.index).season
        recent = _TREND_SEASONS * season
        steps = np.concatenate([np.arange(-recent - season, 0), first + np.arange(count)])
        values = effect.regressor(self.paths.at(effect.name, steps - found.lag))
        if not found.is_clear:
            values = values - steps * (values[recent:][:season] - values[:season]).mean() / recent
        return values[recent + season :] - values[recent:][:season].mean()

    def _far_outside(self) -> Iterator[Message]:
        """Warn of given values that lie further from the past's range than that range is wide."""
        for effect in (each for each in self.effects if each.coefficient.value):
            past = self.paths.known[effect.name].loc[: self.paths.last].dropna()
            low, high = effect.regressor(np.array([past.min(), past.max()]))
            given = effect.regressor(self.paths.given(effect.name).to_numpy())
            if ((given < 2 * low - high) | (given > 2 * high - low)).any():
                yield msg(
                    "{driver} goes far outside the range that its effect was measured on "
                    "({low:,.6g} to {high:,.6g}). Check its values and their unit.",
                    code="driver-outside",
                    driver=effect.name,
                    low=past.min(),
                    high=past.max(),
                )
