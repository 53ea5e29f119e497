"""Rolling-origin backtests: everything is refitted at each origin, from earlier data alone."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError, reason_for
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.evaluation.fits import attempt
from forecasting.evaluation.metrics import naive_error
from forecasting.models.base import Spec, check_horizon


@dataclass(frozen=True, eq=False)
class Plan:
    """Where a series is cut. The last origin's forecast ends where the series does."""

    y: pd.Series  # checked, with NaN for gaps
    horizon: int
    origins: int = 1
    step: int = 1  # periods between origins
    drivers: pd.DataFrame | None = None

    def __post_init__(self) -> None:
        check_horizon(self.horizon)
        for name, value in (("origins", self.origins), ("step", self.step)):
            if not isinstance(value, int | np.integer) or value < 1:
                raise InputError(f"{name}={value!r} must be a whole number of 1 or more.")
        if self.tested >= len(self.y) or self.y.iloc[: -self.tested].count() < 2:
            raise InputError(
                f"Testing on {self.tested} of the {len(self.y)} values leaves too few to learn "
                "from. Shorten the test, use fewer origins, or choose a longer span."
            )
        if np.isnan(self.actuals).all():
            raise InputError("The test span has no values to score against. Choose another span.")

    @property
    def tested(self) -> int:
        """How many periods at the end of the series some origin forecasts."""
        return self.horizon + (self.origins - 1) * self.step

    @property
    def cuts(self) -> range:
        """The training length at each origin, earliest first."""
        return range(len(self.y) - self.tested, len(self.y) - self.horizon + 1, self.step)

    @property
    def origin_index(self) -> pd.PeriodIndex:
        """The last training period of each origin."""
        return self.y.index[np.array(self.cuts) - 1].rename("origin")

    @cached_property
    def actuals(self) -> Array:
        """Origins x horizon, with NaN where nothing was observed."""
        return self.y.to_numpy()[np.add.outer(np.array(self.cuts), np.arange(self.horizon))]

    @cached_property
    def scales(self) -> Array:
        """MASE's denominator at each origin, as a column."""
        season = calendar_of(self.y.index).season
        return np.array([[naive_error(self.y.iloc[:cut], season)] for cut in self.cuts])


@dataclass(frozen=True)
class Trial:
    """One model's backtest. If it failed at any origin it has no forecasts, only the reason."""

    name: str
    spec: Spec
    forecasts: Array | None  # origins x horizon
    failure: str = ""
    notes: tuple[str, ...] = ()  # from the last origin
    warnings: tuple[str, ...] = ()


def run_trial(
    plan: Plan, name: str, spec: Spec, on_origin: Callable[[], object] = lambda: None
) -> Trial:
    """Backtest one model. Component numbers in `spec` refer to the first origin's training data."""
    try:
        if plan.origins > 1:
            spec = spec.anchored(plan.y.iloc[: plan.cuts[0]])
    except Exception as error:
        return Trial(name, spec, None, reason_for(error))
    attempts = []
    for cut in plan.cuts:
        result = attempt(spec, plan.y.iloc[:cut], plan.horizon, plan.drivers)
        if result.values is None:
            where = f"With data to {plan.y.index[cut - 1]}: " if plan.origins > 1 else ""
            return Trial(name, spec, None, where + result.failure)
        attempts.append(result)
        on_origin()
    # Of warnings that differ only in their dates and figures, the latest origin's stands for all.
    warnings = {re.sub(r"\d+", "", text): text for result in attempts for text in result.warnings}
    forecasts = np.array([result.values for result in attempts])
    return Trial(name, spec, forecasts, "", attempts[-1].notes, tuple(warnings.values()))
