"""One series' own forecast, with all that is needed to join it to the others."""

from typing import Annotated, Any, Self

import numpy as np
import pandas as pd
from pydantic import PlainSerializer

from forecasting.core.frozen import Frozen
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.evaluation.intervals.outlook import outlook
from forecasting.evaluation.intervals.spread import Spread
from forecasting.models.base import Spec

# A message, for a page to translate. Stored, it is English, as the command line gives it.
Said = Annotated[Any, PlainSerializer(str)]
Numbers = tuple[float, ...]
UNBOUNDED = 1e300
_SEASONS_OF_ERRORS, _FEWEST_ERRORS, _MOST_ERRORS = 10, 40, 160
# These were set on validation origins.
_RECENT_YEARS, _FEWEST_RECENT = 3, 6
_MOST_APART = 4  # the factor by which errors in sample may differ from the range's
_OF_SEEN, _MOST_OF_AMOUNT = 0.75, 0.5


def error_count(index: pd.PeriodIndex) -> int:
    """How many of the latest errors are kept. It is bounded, so memory is linear in the series."""
    wanted = _SEASONS_OF_ERRORS * calendar_of(index).per_year
    return min(max(wanted, _FEWEST_ERRORS), _MOST_ERRORS)


class Separate(Frozen):
    """Plain numbers, so that a worker can send it and a checkpoint can hold it."""

    mean: Numbers
    base: Numbers  # this and the next four are the fields of `Spread`
    in_roots: bool
    below: Numbers
    above: Numbers
    passing: Numbers
    lowest: Numbers  # what the series can be, at each step
    highest: Numbers
    deviation: float  # its errors' scale, which says how readily reconciliation moves it
    errors: tuple[float | None, ...]  # in sample, up to the last period; None in gaps and shocks
    beyond: Numbers = ()  # the mean goes on to the usual horizon, for `levels`
    notes: tuple[Said, ...] = ()
    warnings: tuple[Said, ...] = ()

    @classmethod
    def of(
        cls, spec: Spec, y: pd.Series, horizon: int, drivers: pd.DataFrame | None = None
    ) -> Self:
        """Fit `spec` to `y`. Nothing in the result depends on the horizon but its length."""
        usual = calendar_of(y.index).horizon
        ahead = outlook(spec, y, max(horizon, usual), drivers)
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
        """At each step, the mean of the first `usual` forecasts, or else of the latest so many."""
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
    """Most of the way, in logs, from the range's scale to that of the latest errors in sample."""
    count = max(_RECENT_YEARS * calendar_of(errors.index).per_year, 2 * _FEWEST_RECENT)
    recent = errors.iloc[-count:].dropna().to_numpy()
    if len(recent) < _FEWEST_RECENT:
        return of_range
    seen = np.clip(recent.std(), of_range / _MOST_APART, of_range * _MOST_APART)
    return float(of_range ** (1 - _OF_SEEN) * seen**_OF_SEEN)


def stored(errors: Array) -> tuple[float | None, ...]:
    return tuple(error if np.isfinite(error) else None for error in errors.tolist())
