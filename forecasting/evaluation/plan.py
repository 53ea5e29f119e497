"""Where a series is cut for a backtest, and the one rule by which its forecasts are scored."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array, future_index, on_calendar
from forecasting.evaluation import metrics
from forecasting.models.base import check_horizon

Metric: TypeAlias = Literal["mape", "mase", "mae"]


@dataclass(frozen=True, eq=False)
class Plan:
    """Forecasts of `horizon` periods from some origins. Its arrays are origins x horizon."""

    y: pd.Series  # checked, with NaN for gaps
    horizon: int
    cuts: tuple[int, ...]  # the training length at each origin, earliest first
    drivers: pd.DataFrame | None = None
    scored: NDArray[np.bool_] | None = None  # which periods of `y` count; None for all

    @classmethod
    def at_end(
        cls,
        y: pd.Series,
        horizon: int,
        origins: int = 1,
        step: int = 1,
        drivers: pd.DataFrame | None = None,
    ) -> Self:
        """Plan origins `step` periods apart, so that the last forecast ends with the series."""
        check_horizon(horizon)
        for name, value in (("origins", origins), ("step", step)):
            if not isinstance(value, int | np.integer) or value < 1:
                raise InputError(
                    "{name}={value!r} must be a whole number of 1 or more.", name=name, value=value
                )
        tested = horizon + (origins - 1) * step
        if tested >= len(y) or y.iloc[:-tested].count() < 2:
            raise InputError(
                "Testing on {tested} of the {length} values leaves too few to learn from. Shorten "
                "the test, use fewer origins, or choose a longer span.",
                tested=tested,
                length=len(y),
            )
        cuts = tuple(range(len(y) - tested, len(y) - horizon + 1, step))
        plan = cls(y, horizon, cuts, on_calendar(drivers, y, "drivers"))
        if np.isnan(plan.actuals).all():
            raise InputError("The test span has no values to score against. Choose another span.")
        return plan

    @cached_property
    def origins(self) -> pd.PeriodIndex:
        """The last training period of each origin."""
        return self.y.index[np.array(self.cuts, dtype=int) - 1].rename("origin")

    @property
    def overlap(self) -> int:
        """The most origins that forecast one and the same period."""
        cuts = np.array(self.cuts)
        return int((np.searchsorted(cuts, cuts + self.horizon) - np.arange(len(cuts))).max())

    def train(self, origin: int = -1) -> pd.Series:
        return self.y.iloc[: self.cuts[origin]]

    def periods(self, origin: int = -1) -> pd.PeriodIndex:
        """Return the periods that one origin forecasts."""
        return future_index(self.train(origin).index, self.horizon)

    @cached_property
    def actuals(self) -> Array:
        """The values that were forecast, with NaN where none was observed or none is scored."""
        return self._ahead(self.scored_values)

    @property
    def published(self) -> Array:
        """The values that were forecast, whether or not they are scored."""
        return self._ahead(self.y.to_numpy())

    @property
    def scored_values(self) -> Array:
        """The whole series, with NaN where it is not scored."""
        return self.y.to_numpy() if self.scored is None else np.where(self.scored, self.y, np.nan)

    @property
    def left_out(self) -> pd.PeriodIndex:
        """The published periods that some origin forecasts, but that are not scored."""
        row, column = np.nonzero(np.isnan(self.actuals) & ~np.isnan(self.published))
        return self.y.index[np.unique(np.array(self.cuts, dtype=int)[row] + column)]

    def _ahead(self, values: Array) -> Array:
        values = np.pad(values, (0, self.horizon), constant_values=np.nan)
        return values[np.add.outer(np.array(self.cuts, dtype=int), np.arange(self.horizon))]

    @cached_property
    def scales(self) -> Array:
        """MASE's denominator at each origin, as a column."""
        season, values = calendar_of(self.y.index).season, self.y.to_numpy()
        return np.array([[metrics.naive_error(values[:cut], season)] for cut in self.cuts])

    @cached_property
    def metric(self) -> Metric:
        """The ranking metric: MAPE, or MASE if an actual is zero, or MAE if MASE has no scale."""
        if not (self.actuals == 0).any():
            return "mape"
        return "mae" if np.isnan(self.scales).any() else "mase"

    @property
    def metric_note(self) -> Message | None:
        """The reason that the metric is not MAPE, if it is not."""
        if self.metric == "mape":
            return None
        return msg(
            "MAPE is undefined because the actual value for {period} is zero, and a percentage of "
            "zero has no meaning. The ranking uses {metric}.",
            period=min(self.origins[o] + int(s) + 1 for o, s in np.argwhere(self.actuals == 0)),
            metric=self.metric.upper(),
        )

    def losses(self, forecasts: Array) -> Array:
        """Return the size of each error, by `metric`. Their mean is the score."""
        errors = np.abs(self.actuals - forecasts)
        if self.metric == "mape":
            return 100 * errors / np.abs(self.actuals)
        return errors / self.scales if self.metric == "mase" else errors

    def training_score(self, fitted: Array) -> float:
        """Return the error of in-sample values on the last origin's training data, by `metric`."""
        actual = np.where(np.isnan(fitted), np.nan, self.scored_values[: len(fitted)])
        if self.metric == "mape":
            return metrics.mape(actual, fitted)
        return metrics.mae(actual, fitted) / (self.scales[-1, 0] if self.metric == "mase" else 1)

    def scores(self, forecasts: Array) -> dict[str, float]:
        return {
            "mape": metrics.mape(self.actuals, forecasts),
            "rmse": metrics.rmse(self.actuals, forecasts),
            "mae": metrics.mae(self.actuals, forecasts),
            "mase": metrics.mae(self.actuals / self.scales, forecasts / self.scales),
        }

    def show(self, score: float) -> Message:
        """Write a score as every page does: ``8.6%``, or ``1.25``."""
        if not np.isfinite(score):
            return msg("undefined")
        if self.metric == "mape":
            return msg("{score:,.1f}%", score=score)
        return msg("{score:,.2f}", score=score)
