"""A series' base forecast: its own model's, with all that reconciliation needs to know of it."""

from typing import Annotated, Any, Self

import numpy as np
import pandas as pd
from pydantic import PlainSerializer

from forecasting.core.frozen import Frozen
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.evaluation.intervals.outlook import Outlook, outlook
from forecasting.evaluation.intervals.spread import Spread
from forecasting.models.base import Spec

# A message, for a page to translate. Stored, it is English, as the command line gives it.
StoredMessage = Annotated[Any, PlainSerializer(str)]
Numbers = tuple[float, ...]
UNBOUNDED = 1e300
_SEASONS_OF_ERRORS, _FEWEST_ERRORS, _MOST_ERRORS = 10, 40, 160
# These were set on validation origins.
_RECENT_YEARS, _FEWEST_RECENT = 3, 6
_MOST_APART = 4  # the factor by which errors in sample may differ from the range's
_OF_SEEN, _MOST_OF_AMOUNT = 0.75, 0.5


def error_count(index: pd.PeriodIndex) -> int:
    """Return how many of the latest errors are kept. It is bounded, to limit memory."""
    wanted = _SEASONS_OF_ERRORS * calendar_of(index).per_year
    return min(max(wanted, _FEWEST_ERRORS), _MOST_ERRORS)


def long_outlook(spec: Spec, y: pd.Series, horizon: int, drivers: pd.DataFrame | None) -> Outlook:
    """Return an outlook of at least the usual horizon, over which levels are reconciled."""
    return outlook(spec, y, max(horizon, calendar_of(y.index).horizon), drivers)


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
    deviation: float  # of its errors; the larger it is, the more reconciliation moves the series
    errors: tuple[float | None, ...]  # in sample, up to the last period; None in gaps and shocks
    beyond: Numbers = ()  # the mean goes on to the usual horizon, for `levels`
    notes: tuple[StoredMessage, ...] = ()
    warnings: tuple[StoredMessage, ...] = ()

    @classmethod
    def of(
        cls, spec: Spec, y: pd.Series, horizon: int, drivers: pd.DataFrame | None = None
    ) -> Self:
        """Fit `spec` to `y`. A longer horizon only extends the result."""
        return cls.of_outlook(long_outlook(spec, y, horizon, drivers), horizon)

    @classmethod
    def of_outlook(cls, ahead: Outlook, horizon: int) -> Self:
        """Return the first `horizon` periods of a `long_outlook`."""
        usual = calendar_of(ahead.mean.index).horizon
        fitted, spread = ahead.fitted, ahead.spread
        is_real = ~fitted.treated.filled.reindex(fitted.y.index, fill_value=True)
        errors = (fitted.y - fitted.fitted).where(is_real).iloc[-error_count(fitted.y.index) :]
        scales, base = (spread.below + spread.above)[:usual] / 2, spread.base[:usual]
        deviation = _deviation(np.hypot.reduce(base * scales) / np.sqrt(usual), errors)
        # A gate that is shut has a wide range, but is the last place for what others leave over.
        most = _MOST_OF_AMOUNT * spread.mean[:usual].mean() if fitted.is_never_negative else np.inf
        far = np.full(horizon, UNBOUNDED)
        return cls(
            mean=spread.mean[:horizon].tolist(),
            base=spread.base[:horizon].tolist(),
            in_roots=spread.in_roots,
            below=spread.below[:horizon].tolist(),
            above=spread.above[:horizon].tolist(),
            passing=spread.passing[:horizon].tolist(),
            lowest=fitted.bounded(-far).tolist(),
            highest=fitted.bounded(far).tolist(),
            deviation=min(deviation, most),
            errors=stored(errors.to_numpy()),
            beyond=spread.mean[horizon:].tolist(),
            notes=ahead.notes,
            warnings=ahead.warnings,
        )

    @property
    def spread(self) -> Spread:
        mean, base, below, above, passing = map(
            np.array, (self.mean, self.base, self.below, self.above, self.passing)
        )
        return Spread(mean, base, self.in_roots, below, above, passing)

    def levels(self, usual: int) -> Array:
        """Return each step's trailing mean of `usual` forecasts. Early steps share the first."""
        means = np.array([*self.mean, *self.beyond])
        width = min(usual, len(means))
        moving = np.convolve(means, np.ones(width) / width, "valid")
        return np.pad(moving, (width - 1, 0), "edge")[: len(self.mean)]

    @property
    def is_limited(self) -> bool:
        """Whether it has a floor or a cap, other than zero."""
        return any(0 < abs(limit) < UNBOUNDED for limit in (*self.lowest, *self.highest))

    def bounded(self, values: Array) -> Array:
        return np.clip(values, self.lowest, self.highest)

    def latest_errors(self, count: int) -> Array:
        errors = np.array(self.errors[-count:], dtype=float)
        return np.pad(errors, (count - len(errors), 0), constant_values=np.nan)


def _deviation(of_range: float, errors: pd.Series) -> float:
    """Return a weighted geometric mean of the range's scale and that of the latest errors."""
    count = max(_RECENT_YEARS * calendar_of(errors.index).per_year, 2 * _FEWEST_RECENT)
    recent = errors.iloc[-count:].dropna().to_numpy()
    if len(recent) < _FEWEST_RECENT:
        return of_range
    seen = np.clip(recent.std(), of_range / _MOST_APART, of_range * _MOST_APART)
    return float(of_range ** (1 - _OF_SEEN) * seen**_OF_SEEN)


def stored(errors: Array) -> tuple[float | None, ...]:
    return tuple(error if np.isfinite(error) else None for error in errors.tolist())
