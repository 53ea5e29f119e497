"""What frequencies a component holds, and what to call it."""

import re
from typing import Any

import numpy as np

from forecasting.core.messages import Message, msg
from forecasting.data.frequency import Calendar
from forecasting.data.series import Array


def periodogram(rows: Array, size: int | None = None) -> tuple[Array, Array]:
    """Frequencies in [0, 0.5], and each row's share of its sum of squares at each of them.

    `size` pads the rows with zeros, for a finer grid of frequencies.
    """
    size = size or rows.shape[-1]
    power = np.abs(np.fft.rfft(rows, size)) ** 2
    power[..., 1 : (size + 1) // 2] *= 2
    total = power.sum(axis=-1, keepdims=True)
    return np.arange(size // 2 + 1, dtype=float) / size, power / np.where(total > 0, total, 1.0)


def dominant_frequencies(rows: Array) -> Array:
    """The frequency, in cycles per period, at which each row is strongest."""
    length = rows.shape[-1]
    size = 1 << (length * (16 if length < 2000 else 1) - 1).bit_length()
    return np.abs(np.fft.rfft(rows, size)).argmax(axis=-1) / size


def autocovariances(rows: Array, lags: int) -> Array:
    """Each row's products with itself at lags 0 to `lags` - 1, over its length. Not centred."""
    length = rows.shape[-1]
    size = 1 << (length + lags - 1).bit_length()
    return np.fft.irfft(np.abs(np.fft.rfft(rows, size)) ** 2, size)[..., :lags] / length


def is_trend(frequency: Any, length: int) -> Any:
    """Whether a series is too short to show one and a half cycles of a frequency, or of each."""
    return frequency * length < 1.5


def name_cycle(frequency: float, length: int, calendar: Calendar) -> Message:
    """A label such as "12-month cycle", or "Trend"."""
    if is_trend(frequency, length):
        return msg("Trend")
    period = _period(frequency, length, calendar)
    return msg("{period:g}-{unit} cycle", period=period, unit=calendar.noun)


def is_cycle_name(name: str) -> bool:
    """Whether a group's name came from `name_cycle`, perhaps with a number to tell it apart."""
    return re.fullmatch(r"(Trend|[0-9.]+-[a-z]+ cycle)( [0-9]+)?", name) is not None


def describe_period(frequency: float, length: int, calendar: Calendar) -> Message:
    """Words such as "12 months", or "trend"."""
    if is_trend(frequency, length):
        return msg("trend")
    period = _period(frequency, length, calendar)
    return msg("{period:,g} {units}", period=period, units=calendar.nouns)


def seasonal_period(frequency: float, length: int, calendar: Calendar) -> float | None:
    """The period of a season's harmonic, if the series is too short to tell a frequency from it."""
    for season in calendar.cycles:
        harmonic = round(frequency * season)
        if harmonic and abs(frequency - harmonic / season) < 0.6 / length:
            return season / harmonic
    return None


def _period(frequency: float, length: int, calendar: Calendar) -> float:
    period = seasonal_period(frequency, length, calendar) or 1 / frequency
    return round(period) if period >= 10 else round(period, 1)
