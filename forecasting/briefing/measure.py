"""How a briefing sums up, compares and rounds the values of a series."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.briefing.naming import table_names
from forecasting.data.quantity import Quantity
from forecasting.data.quantity.headings import is_about_trade
from forecasting.data.series import Array
from forecasting.project.forecasts import Forecasts
from forecasting.project.project import Project


@dataclass(frozen=True)
class Measure:
    """How the values of one series are summed up, compared and rounded."""

    average: bool  # a sum would mean nothing, as for a rate
    percent: bool  # the values are percentages, so their changes are points
    relative: bool  # changes are given in percent; otherwise as differences
    decimals: int
    is_large_rate: bool = False  # as occupancy is, and inflation is not

    @property
    def least_step(self) -> float:
        """The finest digit that a sentence gives."""
        return 0.1 if self.is_large_rate else 10.0**-self.decimals

    @classmethod
    def of(cls, project: Project) -> Self:
        """Return the measure of a project's open series."""
        quantity = project.quantity
        if not quantity.is_summed:  # unless it is a part of a total that is
            quantity = Forecasts(project).quantity(project.series)
        return cls.of_series(project.y, quantity)

    @classmethod
    def of_series(cls, y: pd.Series, quantity: Quantity) -> Self:
        """Return the measure of a series, from its values and its quantity."""
        percent = quantity.is_percent
        return cls(
            average=not quantity.is_summed,
            percent=percent,
            relative=not percent and quantity.floor is not None,
            decimals=_decimals(y, float(y.abs().max())),
            is_large_rate=bool(percent and y.abs().median() >= 20),
        )

    def over(self, values: Array) -> Array:
        """Return the total or the average along the last axis."""
        return values.mean(axis=-1) if self.average else values.sum(axis=-1)

    def added(self, changes: pd.Series, periods: pd.PeriodIndex) -> float:
        """Return what changes to some periods add to the total or the average of a span."""
        return float(self.over(changes.reindex(periods, fill_value=0.0).to_numpy()))

    def change(self, value: float, base: float) -> float:
        """Return the change from `base` to `value`. It is NaN in percent of zero or less."""
        if not self.relative:
            return value - base
        return 100 * (value / base - 1) if base > 0 else np.nan

    def growth(self, values: pd.Series, lag: int) -> pd.Series:
        """Return each value's change on the one `lag` periods before."""
        base = values.shift(lag)
        return 100 * (values / base.where(base > 0) - 1) if self.relative else values - base


def is_trade(project: Project) -> bool:
    """Return whether the series is of goods or money. Its own name outranks its table's."""
    texts = (project.quantity.unit, project.series, table_names(project))
    return next((said for said in map(is_about_trade, texts) if said is not None), False)


def _decimals(y: pd.Series, size: float) -> int:
    if np.isnan(size) or size >= 1000 or (size >= 50 and (y.dropna() % 1 == 0).all()):
        return 0
    if size >= 100:
        return 1
    return 2 if size >= 1 or size == 0 else min(2 - int(np.floor(np.log10(size))), 12)
