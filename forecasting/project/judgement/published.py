"""Taking adjustments out of the periods that are published, so that none is counted twice.

A model that is fitted to the published values takes over some of a step, or carries a one-off
forward, and how much depends on the model. So the adjusted forecast starts from a fit to the values
as they would have been without the adjustments. Each is then added in full to the open periods.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.core.messages import Message
from forecasting.data.series import Array
from forecasting.project.issued import BOUNDS
from forecasting.project.judgement.adjustment import Adjustment, SeriesAdjustment
from forecasting.project.judgement.family import Family
from forecasting.project.model_forecasts import ModelForecasts
from forecasting.project.series_model import own_forecast


def published_effects(
    models: ModelForecasts, family: Family, adjustments: Sequence[SeriesAdjustment]
) -> Mapping[str, pd.Series]:
    """Return what adjustments have added to the published values of each series that they reach.

    Args:
        models: The published values, and each series' model.
        family: The series.
        adjustments: Their adjustments, in the order in which they are made.
    """
    index = models.published(family.top).index
    begun = [each for each in adjustments if each.adjustment.sizes(index).any()]
    if not begun:
        return {}
    past = _Past(models, family, index)
    assumed = {each: past.take_out(*each) for each in reversed(begun)}
    for each in sorted(begun, key=lambda each: each.adjustment.first(index.freqstr)):
        past.correct(*each, assumed[each])
    effects = {name: past.effect_on(name) for name in family.names}
    return {name: pd.Series(effect, index) for name, effect in effects.items() if effect.any()}


class _Past:
    """A family's published values, out of which adjustments are taken one by one."""

    def __init__(self, models: ModelForecasts, family: Family, index: pd.PeriodIndex) -> None:
        self._models, self._family, self._index = models, family, index
        table = models.hierarchy.table.reindex(index=index, columns=family.leaves)
        self._leaves = table.ffill().fillna(0.0).to_numpy().T  # they only share an effect out
        self._effects = np.zeros_like(self._leaves)

    def effect_on(self, name: str) -> Array:
        return self._effects[self._family.members(name)].sum(axis=0)

    def take_out(self, series: str, adjustment: Adjustment) -> Array:
        """Take an adjustment out at its assumed size, and return what that took off each period."""
        values, sizes = self._values(series), adjustment.sizes(self._index)
        if not adjustment.in_percent:
            return self._move(series, values - sizes)
        factors = 1 + np.where(values < 0, -sizes, sizes) / 100
        return self._move(series, values / np.where(factors > 0, factors, 1))

    def correct(self, series: str, adjustment: Adjustment, assumed: Array) -> None:
        """Allow for a passing shock that was larger or smaller than assumed, or did not come.

        The difference would otherwise pass for a change of level. The assumed size stands if it
        leaves a period within the likely range of the forecast made before the shock, and nearer
        to it than as published. Otherwise the size is the gap to that forecast, from nothing to
        twice the assumed one. A period that lost everything gets that forecast.
        """
        is_shut = adjustment.in_percent & (adjustment.sizes(self._index) == -100)
        if adjustment.is_lasting and not is_shut.any():
            return
        values = self._values(series)
        expected = self._forecast_before(series, values, adjustment.covers(self._index)[0])
        mean, low, high = expected[["mean", "lower_80", "upper_80"]].to_numpy().T
        if not adjustment.is_lasting:
            is_worse = abs(values - mean) > abs(values + assumed - mean)
            measured = np.clip(mean, values - abs(assumed), values + abs(assumed))
            values = np.where(is_worse | (values < low) | (values > high), measured, values)
        self._move(series, np.where(is_shut, mean, values))

    def _values(self, series: str) -> Array:
        published = self._models.published(series).reindex(self._index, fill_value=0.0)
        return published.to_numpy() - self.effect_on(series)

    def _move(self, series: str, wanted: Array) -> Array:
        """Change a series' values, within its floor and cap. Return what was taken off them."""
        values, (floor, cap) = self._values(series), self._models.stated_limits(series)
        taken = values - np.clip(wanted, np.minimum(floor, values), np.maximum(cap, values))
        taken, members = np.nan_to_num(taken), self._family.members(series)
        before = self._leaves - self._effects
        after = self._family.with_sum(before, members, before[members].sum(axis=0) - taken)
        self._effects += np.where(taken != 0, before - after, 0.0)
        return taken

    def _forecast_before(self, series: str, values: Array, first: pd.Period) -> pd.DataFrame:
        """Return the forecast from just before a period. It is NaN if the model fails there."""
        model = self._models.model(series)
        y = model.y.loc[: first - 1]
        y = y.mask(y.notna(), pd.Series(values, self._index))
        forecast = own_forecast(replace(model, y=y, horizon=len(model.y) - len(y)))
        if isinstance(forecast, Message):
            return pd.DataFrame(np.nan, self._index, BOUNDS)
        return forecast.table.reindex(self._index)
