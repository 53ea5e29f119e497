"""What frequencies a component holds, and what to call it."""

import numpy as np

from forecasting.data.series import Array, Calendar


def periodogram(rows: Array, size: int | None = None) -> tuple[Array, Array]:
    """Frequencies in [0, 0.5], and each row's share of its sum of squares at each of them.

    `size` pads the rows with zeros, for a finer grid of frequencies.
    """
    size = size or rows.shape[-1]
    power = np.abs(np.fft.rfft(rows, size)) ** 2
    power[..., 1 : (size + 1) // 2] *= 2
    total = power.sum(axis=-1, keepdims=True)
    return np.fft.rfftfreq(size), power / np.where(total > 0, total, 1.0)


def dominant_frequencies(rows: Array) -> Array:
    """The frequency, in cycles per period, at which each row is strongest."""
    length = rows.shape[-1]
    size = 1 << (length * (16 if length < 2000 else 1) - 1).bit_length()
    return np.abs(np.fft.rfft(rows, size)).argmax(axis=-1) / size


def name_cycle(frequency: float, length: int, calendar: Calendar) -> str:
    """ "12-month cycle", or "Trend" where the series is too short to show one and a half cycles."""
    if frequency * length < 1.5:
        return "Trend"
    period = 1 / frequency
    for season in calendar.cycles:
        harmonic = round(frequency * season)
        if harmonic and abs(frequency - harmonic / season) < 0.4 / length:
            period = season / harmonic
    return f"{round(period) if period >= 10 else round(period, 1):g}-{calendar.unit} cycle"
