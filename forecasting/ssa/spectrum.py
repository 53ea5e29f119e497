"""The frequencies in a component, and the names that they give it."""

from typing import Any

import numpy as np

from forecasting.core.messages import Message, msg
from forecasting.data.frequency import Calendar
from forecasting.data.series import Array

_SIDEBAND = 2.5  # turns, over the whole series


def periodogram(rows: Array, size: int | None = None) -> tuple[Array, Array]:
    """Return frequencies in [0, 0.5], and each row's share of its sum of squares at each.

    `size` pads the rows with zeros, for a finer grid of frequencies.
    """
    size = size or rows.shape[-1]
    power = np.abs(np.fft.rfft(rows, size)) ** 2
    power[..., 1 : (size + 1) // 2] *= 2
    total = power.sum(axis=-1, keepdims=True)
    return np.arange(size // 2 + 1, dtype=float) / size, power / np.where(total > 0, total, 1.0)


def dominant_frequencies(rows: Array) -> Array:
    """Return the frequency, in cycles per period, at which each row is strongest."""
    length = rows.shape[-1]
    size = 1 << (length * (16 if length < 2000 else 1) - 1).bit_length()
    return np.abs(np.fft.rfft(rows, size)).argmax(axis=-1) / size


def autocovariances(rows: Array, lags: int) -> Array:
    """Return each row's uncentred autocovariances at lags 0 to `lags` - 1."""
    length = rows.shape[-1]
    size = 1 << (length + lags - 1).bit_length()
    return np.fft.irfft(np.abs(np.fft.rfft(rows, size)) ** 2, size)[..., :lags] / length


def is_trend(frequency: Any, length: int) -> Any:
    """Return whether a series shows under one and a half cycles of a frequency, or of each."""
    return frequency * length < 1.5


def name_cycle(frequency: float, length: int, calendar: Calendar) -> Message:
    """Return alabel such as "12-month cycle", or "Trend"."""
    if is_trend(frequency, length):
        return msg("Trend")
    facts: dict[str, Any] = {"period": _period(frequency, length, calendar), "unit": calendar.noun}
    # A season that swells or fades has power just beside its own period.
    beside = seasonal_period(frequency, length, calendar, _SIDEBAND)
    if beside and not seasonal_period(frequency, length, calendar):
        facts["period"] = _rounded(beside)
        return msg("Change in the {period:g}-{unit} cycle", **facts)
    return msg("{period:g}-{unit} cycle", **facts)


def describe_period(frequency: float, length: int, calendar: Calendar) -> Message:
    """Return a period in words, such as "12 months", or "trend"."""
    if is_trend(frequency, length):
        return msg("trend")
    period = _period(frequency, length, calendar)
    return msg("{period:,g} {units}", period=period, units=calendar.nouns)


def seasonal_period(
    frequency: float, length: int, calendar: Calendar, turns: float = 0.6
) -> float | None:
    """Return the period of the seasonal harmonic that a frequency is near to, if any.

    It is near if the two drift apart by less than `turns` cycles over the whole series.
    """
    for season in calendar.cycles:
        harmonic = round(frequency * season)
        reach = min(turns / length, max(0.6 / length, 0.1 / season))
        if harmonic and abs(frequency - harmonic / season) < reach:
            return season / harmonic
    return None


def _period(frequency: float, length: int, calendar: Calendar) -> float:
    return _rounded(seasonal_period(frequency, length, calendar) or 1 / frequency)


def _rounded(period: float) -> float:
    return round(period) if period >= 10 else round(period, 1)
