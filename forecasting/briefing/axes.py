"""Where a briefing's charts put their ticks, so that the page, the print and the deck agree."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from forecasting.briefing.content import Plot
from forecasting.briefing.words import Words

_ROUND_STEPS = {
    "year": (1, 2, 5, 10, 20, 50, 100),
    "quarter": (1, 2, 4, 8, 20, 40),
    "month": (1, 2, 3, 6, 12, 24, 60, 120),
    "week": (1, 2, 4, 8, 13, 26, 52),
    "day": (1, 2, 7, 14, 28, 56, 91, 182, 364),
}


@dataclass(frozen=True)
class ValueAxis:
    low: float
    high: float
    step: float

    @classmethod
    def of(cls, plot: Plot) -> Self:
        """Round limits that hold everything. Zero is included where it is near."""
        edges = [edge for shaded in plot.ranges for edge in (shaded.lower, shaded.upper)]
        values = np.concatenate([*(trace.values for trace in plot.traces), *edges])
        low, high = float(np.nanmin(values)), float(np.nanmax(values))
        if plot.has_bars or 0 < low < high / 3:
            low, high = min(low, 0.0), max(high, 0.0)
        if high - low <= 1e-9 * abs(high):
            margin = abs(high) / 10 or 1.0
            high += margin
            if low != 0:
                low -= margin
        rough = (high - low) / 6
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(power * multiple for multiple in (1, 2, 5, 10) if power * multiple >= rough)
        return cls(math.floor(low / step) * step, math.ceil(high / step) * step, step)

    @property
    def ticks(self) -> list[float]:
        count = round((self.high - self.low) / self.step)
        return [self.low + i * self.step for i in range(count + 1)]

    @property
    def decimals(self) -> int:
        return max(0, -math.floor(math.log10(self.step) + 1e-9))


def label_step(plot: Plot, words: Words, most: int) -> int:
    """Label every this many periods, from the first, to get at most `most` labels."""
    needed = math.ceil(len(plot.index) / most)
    return next((step for step in _ROUND_STEPS[words.calendar.unit] if step >= needed), needed)


def date_labels(plot: Plot, words: Words) -> list[str]:
    """A short label for each period. Bars span a year at most, so theirs need no year."""
    return [words.date(period, short=True, year=not plot.has_bars) for period in plot.index]


def date_ticks(plot: Plot, words: Words, most: int) -> dict[int, str]:
    """Labels by position in the plot's index."""
    step = label_step(
        plot, words, 2 * most + 2 if plot.has_bars and len(plot.index) <= 12 else most
    )
    labels = date_labels(plot, words)
    return {position: labels[position] for position in range(0, len(labels), step)}
