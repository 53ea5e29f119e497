"""A series' base forecast: its own model's, with all that reconciliation needs to know of it."""

from typing import Annotated, Any, Self

import numpy as np
import pandas as pd
from pydantic import PlainSerializer

from forecasting.core.frozen import Frozen
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.data.short_history import is_short
from forecasting.evaluation.intervals.outlook import Outlook, outlook
from forecasting.evaluation.intervals.spread import Spread
from forecasting.models.auto.spec import Auto
from forecasting.models.base import Spec

# A message, for a page to translate. Stored, it is English, as the command line gives it.
StoredMessage = Annotated[Any, PlainSerializer(str)]
Numbers = tuple[float, ...]
UNBOUNDED = 1e300
_SEASONS_OF_ERRORS, _FEWEST_ERRORS, _MOST_ERRORS = 10, 40, 160


def error_count(index: pd.PeriodIndex) -> int:
    """Return how many of the latest errors are kept. It is bounded, to limit memory."""
    wanted = _SEASONS_OF_ERRORS * calendar_of(index).per_year
    return min(max(wanted, _FEWEST_ERRORS), _MOST_ERRORS)


class BaseForecast(Frozen):
    """A forecast in plain numbers, so that a worker can send it and a checkpoint can hold it."""

    mean: Numbers
    base: Numbers  # this and the next four are the fields of `Spread`
    in_roots: bool
    below: Numbers
    above: Numbers
    passing: Numbers
    lowest: Numbers  # what the series can be, at each step
    highest: Numbers
    errors: tuple[float | None, ...]  # in sample, up to the last period; None in gaps and shocks
    # If the recommended model had only a few normal values, how far back each lies. The last is 1.
    normal_steps_back: tuple[int, ...] = ()
    notes: tuple[StoredMessage, ...] = ()
    warnings: tuple[StoredMessage, ...] = ()

    @classmethod
    def of(
        cls, spec: Spec, y: pd.Series, horizon: int, drivers: pd.DataFrame | None = None
    ) -> Self:
        """Fit `spec` to `y`. A longer horizon only extends the result."""
        return cls.of_outlook(outlook(spec, y, horizon, drivers))

    @classmethod
    def of_outlook(cls, ahead: Outlook) -> Self:
        fitted, spread = ahead.fitted, ahead.spread
        is_real = ~fitted.treated.filled.reindex(fitted.y.index, fill_value=True)
        errors = (fitted.y - fitted.fitted).where(is_real).iloc[-error_count(fitted.y.index) :]
        steps_back = len(is_real) - np.flatnonzero(is_real & fitted.y.notna())
        season = calendar_of(fitted.y.index).season
        may_borrow = isinstance(fitted.spec, Auto) and is_short(len(steps_back), season)
        far = np.full(len(spread.mean), UNBOUNDED)
        return cls(
            mean=spread.mean.tolist(),
            base=spread.base.tolist(),
            in_roots=spread.in_roots,
            below=spread.below.tolist(),
            above=spread.above.tolist(),
            passing=spread.passing.tolist(),
            lowest=fitted.bounded(-far).tolist(),
            highest=fitted.bounded(far).tolist(),
            errors=stored(errors.to_numpy()),
            normal_steps_back=steps_back.tolist() if may_borrow else (),
            notes=ahead.notes,
            warnings=ahead.warnings,
        )

    @property
    def spread(self) -> Spread:
        mean, base, below, above, passing = map(
            np.array, (self.mean, self.base, self.below, self.above, self.passing)
        )
        return Spread(mean, base, self.in_roots, below, above, passing)

    @property
    def first_error_scale(self) -> float:
        """The size of error that the range expects in the first period."""
        return self.base[0] * (self.below[0] + self.above[0]) / 2

    @property
    def is_limited(self) -> bool:
        """Whether it has a floor or a cap, other than zero."""
        return any(0 < abs(limit) < UNBOUNDED for limit in (*self.lowest, *self.highest))

    def after_estimates(self, count: int) -> Self:
        """Return the forecast of a series whose last `count` values were only estimates.

        The lasting part of its errors has had that much longer to grow, as a random walk does.
        """
        passing, steps = np.array(self.passing), np.arange(1, len(self.mean) + 1)
        variances = passing + (1 - passing) * (steps + count) / steps
        return self.but(
            below=(self.below * np.sqrt(variances)).tolist(),
            above=(self.above * np.sqrt(variances)).tolist(),
            passing=(passing / variances).tolist(),
            errors=(*self.errors[:-count], *[None] * count),
        )

    def bounded(self, values: Array) -> Array:
        return np.clip(values, self.lowest, self.highest)

    def latest_errors(self, count: int) -> Array:
        errors = np.array(self.errors[-count:], dtype=float)
        return np.pad(errors, (count - len(errors), 0), constant_values=np.nan)


def stored(errors: Array) -> tuple[float | None, ...]:
    return tuple(error if np.isfinite(error) else None for error in errors.tolist())
