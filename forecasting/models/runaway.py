"""The guard against a forecast that runs away from its data.

A model states the `ForecastLimits` within which a forecast is plausible. It can then test a
forecast against them, or clip it to them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from forecasting.data.frequency import Calendar
from forecasting.data.series import Array

Predictor = Callable[[int], Array]  # from a horizon to that many forecasts
_LARGEST = float(np.finfo(float).max)


def checked_steps(calendar: Calendar) -> int:
    """Return how far ahead a forecast is tested: twice the usual horizon."""
    return 2 * calendar.horizon


@dataclass(frozen=True)
class ForecastLimits:
    """The lowest and the highest plausible forecasts, as a function of the horizon."""

    bounds: Callable[[int], tuple[Array | float, Array | float]]

    @classmethod
    def finite(cls) -> Self:
        """Allow any finite value."""
        return cls(lambda _horizon: (-_LARGEST, _LARGEST))

    @classmethod
    def of_size(cls, past: Array, times: float) -> Self:
        """Allow up to `times` the largest absolute value of the past."""
        most = times * np.abs(past).max()
        return cls(lambda _horizon: (-most, most))

    @classmethod
    def of_range(cls, past: Array, margin: float) -> Self:
        """Allow the range of the past, widened on each side by the share `margin` of it."""
        extra = margin * np.ptp(past)
        return cls(lambda _horizon: (past.min() - extra, past.max() + extra))

    @classmethod
    def around(cls, reference: Predictor, past: Array, steps: int, times: float) -> Self:
        """Allow a band round a reference forecast.

        Args:
            reference: The forecast in the middle of the band.
            past: The values whose largest move within `steps` periods sets the band's width.
            steps: Beyond this horizon, the band widens in proportion.
            times: The band reaches this many times that move to each side.
        """
        span = min(steps, len(past) - 1)
        move = np.ptp(sliding_window_view(past, span + 1), axis=1).max() * steps / span
        half_width = times * move + 1e-6 * np.abs(past).max()

        def bounds(horizon: int) -> tuple[Array, Array]:
            middle = reference(horizon)
            margin = half_width * np.maximum(1, np.arange(1, horizon + 1) / steps)
            return middle - margin, middle + margin

        return cls(bounds)

    def are_broken_by(self, predict: Predictor, steps: int) -> bool:
        """Return whether a forecast leaves the limits, or is undefined, within `steps` periods."""
        lowest, highest = self.bounds(steps)
        with np.errstate(over="ignore", invalid="ignore"):
            path = predict(steps)
        return not ((lowest <= path) & (path <= highest)).all()

    def clipped(self, predict: Predictor) -> Predictor:
        """Return the forecast, held within the limits."""
        return lambda horizon: np.clip(predict(horizon), *self.bounds(horizon))
