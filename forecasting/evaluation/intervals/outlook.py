"""The range of any model: refit it at earlier origins, and learn from the errors."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array, checked_series
from forecasting.evaluation.backtest import Backtest, where_it_fits
from forecasting.evaluation.fits import fit_once
from forecasting.evaluation.intervals.error_model import ErrorModel
from forecasting.evaluation.plan import Plan
from forecasting.models.base import Fitted, Spec
from forecasting.models.naive import SeasonalNaive
from forecasting.preparation.scale import LogScale

LEVELS = (80, 95)
ORIGINS = 10
_PATHS = 4000
_WILD = 0.5  # a mean log error above this would give absurd upper bounds


@dataclass(frozen=True, eq=False)
class Outlook:
    """A forecast and its uncertainty."""

    fitted: Fitted
    mean: pd.Series
    past: Backtest  # what the range comes from
    errors: ErrorModel
    scale: LogScale | None  # the scale of the errors, where they are relative
    is_borrowed: bool = False  # whether `past` is seasonal naive's, for want of the model's own

    @cached_property
    def table(self) -> pd.DataFrame:
        """Columns mean, lower_80, upper_80, lower_95, upper_95."""
        table = self.mean.to_frame("mean")
        for level in LEVELS:
            reach = self.errors.half_width(level / 100)
            table[f"lower_{level}"], table[f"upper_{level}"] = self._with(np.array([-reach, reach]))
        return table

    @cached_property
    def paths(self) -> Array:
        """Whole possible futures, paths x horizon, for totals and for the chance of a target."""
        return self._with(self.errors.paths(min(_PATHS, 2_000_000 // len(self.mean))))

    @property
    def notes(self) -> tuple[Message, ...]:
        borrowed = msg(
            "The series is too short to test this model on its own past, so the range comes "
            "from the past errors of seasonal naive. Take it as rough."
        )
        return (*self.fitted.result.notes, *([borrowed] if self.is_borrowed else []))

    @property
    def warnings(self) -> tuple[Message, ...]:
        return self.fitted.result.warnings

    def _with(self, errors: Array) -> Array:
        mean = self.mean.to_numpy()
        if self.scale is None:
            values = mean + errors
        else:
            values = mean + (mean + self.scale.shift) * np.expm1(np.minimum(errors, 20))
        return self.fitted.bounded(values)


def outlook(
    spec: Spec,
    y: pd.Series,
    horizon: int,
    drivers: pd.DataFrame | None = None,
    scenario: pd.DataFrame | None = None,
    on_fit: Callable[[], object] = lambda: None,
) -> Outlook:
    """Fit `spec` to all of `y`, and to up to `ORIGINS` shorter spans to learn its errors."""
    y = checked_series(y)
    fitted = fit_once(spec, y, drivers, scenario)
    mean = fitted.forecast(horizon)
    on_fit()
    plan = _plan(fitted, horizon, drivers)
    past = where_it_fits(plan, spec.anchored(y), on_fit)
    if is_borrowed := len(past.plan.cuts) < 3:
        past = where_it_fits(plan, SeasonalNaive(treatment=spec.treatment), on_fit)
    if not past.plan.cuts:
        raise InputError("The series is too short to give a range. Use a longer span.")
    scale = _error_scale(y, past)
    forward = scale.forward if scale else np.asarray
    errors = ErrorModel.of(forward(past.plan.actuals) - forward(past.forecasts))
    return Outlook(fitted, mean, past, errors, scale, is_borrowed)


def coverage(test: Backtest, on_fit: Callable[[], object] = lambda: None) -> pd.Series:
    """The percentage of a backtest's actuals that fell inside each range."""
    plan = test.plan
    tables = [
        outlook(test.spec, plan.y.iloc[:cut], plan.horizon, plan.drivers, on_fit=on_fit).table
        for cut in plan.cuts
    ]
    bounds, actuals = pd.concat(tables), plan.actuals.ravel()
    inside = {
        level: (bounds[f"lower_{level}"] <= actuals) & (actuals <= bounds[f"upper_{level}"])
        for level in LEVELS
    }
    return 100 * pd.DataFrame(inside)[~np.isnan(actuals)].mean()


def _plan(fitted: Fitted, horizon: int, drivers: pd.DataFrame | None) -> Plan:
    """Recent origins, with gaps and treated shocks left unscored."""
    y = fitted.y
    ordinary = y.notna().to_numpy().copy()
    for shock in fitted.shocks:
        if shock.action != "keep":
            ordinary &= ~shock.covers(y.index)
        if shock.action == "start-after":
            ordinary &= y.index > y.index[shock.covers(y.index)][-1]
    cuts = calibration_cuts(ordinary, calendar_of(y.index).season, horizon)
    return Plan(y, horizon, tuple(cuts), drivers, ordinary)


def calibration_cuts(ordinary: Array, season: int, horizon: int) -> list[int]:
    """Recent training lengths that end, and are followed, by an ordinary observed value.

    They lie on a grid counted from the start, so neighbouring backtest origins share their fits.
    """
    length, first = len(ordinary), int(np.argmax(ordinary))
    span = length - first
    shortest = first + max(1, min(max(3 * season, span // 3, 6), span * 2 // 3))
    stride = max(1, round(0.4 * max(season, horizon / 2)))
    stride = max(1, min(stride, (length - shortest) // ORIGINS))
    # A stride that shares a factor with the season would only ever start from some months.
    while stride > 1 and np.gcd(stride, season) > 1:
        stride += 1
    cuts = [
        cut
        for cut in range(shortest, length)
        if cut % stride == 0 and ordinary[cut - 1] and ordinary[cut]
    ]
    return cuts[-ORIGINS:]


def _error_scale(y: pd.Series, past: Backtest) -> LogScale | None:
    """Relative errors for a series of amounts, unless they are too wild to mean anything."""
    if y.min() < 0:
        return None
    scale = LogScale.of(np.concatenate([y.dropna(), past.forecasts.ravel()]))
    errors = scale.forward(past.plan.actuals) - scale.forward(past.forecasts)
    return scale if np.nanmean(np.abs(errors)) < _WILD else None
