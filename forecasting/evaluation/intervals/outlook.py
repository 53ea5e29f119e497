"""A forecast of any model with its range, which needs no refits."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from forecasting.core.messages import Message
from forecasting.data.limits import places_in_season
from forecasting.data.series import Array, checked_series
from forecasting.evaluation.backtest import Backtest
from forecasting.evaluation.fits import fit_once
from forecasting.evaluation.intervals.driver_errors import driver_errors
from forecasting.evaluation.intervals.evidence import Evidence
from forecasting.evaluation.intervals.spread import FREEDOM, Spread
from forecasting.models.auto.spec import Auto
from forecasting.models.base import Fitted, Spec
from forecasting.preparation.treatment import UNTREATED

LEVELS = (80, 95)
_PATHS, _MOST_CELLS = 4000, 4_000_000  # a very long horizon gets fewer paths


@dataclass(frozen=True, eq=False)
class Outlook:
    """A forecast and its uncertainty."""

    fitted: Fitted
    mean: pd.Series
    spread: Spread

    def quantile(self, share: float) -> Array:
        return self.fitted.bounded(self.spread.quantile(share))

    @cached_property
    def table(self) -> pd.DataFrame:
        """A table with the columns mean, lower_80, upper_80, lower_95, upper_95."""
        columns = {"mean": self.mean.to_numpy()}
        for level in LEVELS:
            columns[f"lower_{level}"] = self.quantile(0.5 - level / 200)
            columns[f"upper_{level}"] = self.quantile(0.5 + level / 200)
        return pd.DataFrame(columns, self.mean.index)

    def limits_reached(self, level: int) -> tuple[float | None, float | None]:
        """Return the cap and any floor but zero, each None unless it cuts this level's range."""
        done, table = self.fitted.prepared.treatment, self.table
        is_capped = done.cap is not None and table[f"upper_{level}"].max() >= done.cap
        is_floored = done.floor and table[f"lower_{level}"].min() <= done.floor
        return done.cap if is_capped else None, done.floor if is_floored else None

    @cached_property
    def paths(self) -> Array:
        """The simulated futures, paths x horizon, for totals and for the chance of a target."""
        return self.fitted.bounded(simulate(self.spread))

    @property
    def observed(self) -> pd.Series:
        """The series with NaN for gaps, and with zero where it is closed for the season."""
        y, closed = self.fitted.y, self.fitted.prepared.treatment.closed
        return y.mask(y.isna() & np.isin(places_in_season(y.index), closed), 0.0) if closed else y

    @property
    def past(self) -> pd.Series:
        """The series with its gaps filled. A bridged shock keeps its true values: it did happen."""
        return self.fitted.y.fillna(self.fitted.treated.series)

    @property
    def uncertain_past(self) -> pd.Series:
        """The amounts at the end of `past` that are open to error. Only late series have any."""
        return pd.Series(dtype=float)

    @property
    def adding_up(self) -> pd.Series:
        """What reconciliation adds to the model's forecast. Only a part of a total has any."""
        return pd.Series(0.0, self.mean.index)

    @property
    def judgement(self) -> pd.Series:
        """How far the official adjustments put the forecast from the model's own."""
        return pd.Series(0.0, self.mean.index)

    @property
    def notes(self) -> tuple[Message, ...]:
        return self.fitted.result.notes

    @property
    def warnings(self) -> tuple[Message, ...]:
        return self.fitted.warnings_within(len(self.mean))


def simulate(spread: Spread) -> Array:
    """Return future paths, paths x horizon, in mirrored pairs. A longer horizon extends them."""
    pairs = min(_PATHS, _MOST_CELLS // len(spread.mean)) // 2

    def draw(stream: int, steps: int) -> Array:
        half = np.random.default_rng(stream).standard_normal((steps, pairs))
        return np.hstack([half, -half])

    sizes = np.sqrt(np.random.default_rng(9).chisquare(FREEDOM, pairs) / FREEDOM)
    return spread.paths(draw, np.tile(sizes, 2))


def outlook(
    spec: Spec,
    y: pd.Series,
    horizon: int,
    drivers: pd.DataFrame | None = None,
    scenario: pd.DataFrame | None = None,
) -> Outlook:
    """Fit a model to all of a series, and return its forecast with a range.

    The range is the recommended model's, widened by the gap between the two forecasts, and by what
    is not known about the drivers.

    Args:
        spec: The model.
        y: Values on a regular calendar, with NaN for gaps.
        horizon: How many periods to forecast.
        drivers: A table with the model's drivers. See `Spec.fit`.
        scenario: Their future values. Any that are not given are forecast.
    """
    y = checked_series(y)
    fitted = fit_once(spec, y, drivers, scenario)
    mean = fitted.forecast(horizon)
    auto = recommended(fitted)
    spread = Spread.of(
        Evidence.of(auto, horizon), mean.to_numpy(), auto.forecast(horizon).to_numpy()
    )
    for step in auto.driver_steps:
        spread = spread.widened(driver_errors(step, mean.to_numpy()))
    return Outlook(fitted, mean, spread)


def recommended(fitted: Fitted) -> Fitted:
    """Return the recommended model, fitted to the same series with the same treatment."""
    if isinstance(fitted.spec, Auto) and fitted.prepared.transform == "none":
        return fitted
    asked = (spec.treatment for spec in fitted.spec.everything() if spec.treatment != UNTREATED)
    auto, given = Auto(treatment=next(asked, UNTREATED)), fitted.prepared.given
    return fit_once(auto, fitted.y, *((given.drivers, given.scenario) if auto.driver_names else ()))


def coverage(test: Backtest, on_fit: Callable[[], object] = lambda: None) -> pd.Series:
    """Return the percentage of a backtest's actuals that fell inside each range."""
    plan, tables = test.plan, []
    for cut, origin in zip(plan.cuts, plan.origins, strict=True):
        drivers = test.spec.drivers_at(origin, plan.drivers)
        tables.append(outlook(test.spec, plan.y.iloc[:cut], plan.horizon, drivers).table)
        on_fit()
    bounds, actuals = pd.concat(tables), plan.actuals.ravel()
    inside = {
        level: (bounds[f"lower_{level}"] <= actuals) & (actuals <= bounds[f"upper_{level}"])
        for level in LEVELS
    }
    return 100 * pd.DataFrame(inside)[~np.isnan(actuals)].mean()
