"""Where a briefing's charts put their ticks and labels, so that the page and the exports agree."""

import math
import textwrap
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from forecasting.briefing.content import Bar, Bars, Plot, Trace
from forecasting.data.frequency import calendar_of
from forecasting.i18n.formats import digits

_ROUND_STEPS = {
    "year": (1, 2, 5, 10, 20, 50, 100),
    "quarter": (1, 2, 4, 8, 20, 40),
    "month": (1, 2, 3, 6, 12, 24, 60, 120),
    "week": (1, 2, 4, 8, 13, 26, 52),
    "day": (1, 2, 7, 14, 28, 56, 91, 182, 364),
}
_LABEL_LENGTH = 20  # characters in one line
_BAR_NAME = 30
_LETTER = 0.014  # about the share of a plot's width that one takes
_SHADE_NAME = 0.1  # the share of a plot's height that is kept free for it
_DISTANCES = (1, 2, 3)  # of a label from its point, in halves of its height


@dataclass(frozen=True)
class ValueAxis:
    """The limits of a plot's vertical axis, and the distance between its ticks."""

    low: float
    high: float
    step: float

    @classmethod
    def of(cls, plot: Plot) -> Self:
        """Return round limits that hold every value. Zero is included if it is near."""
        edges = [edge for shaded in plot.ranges for edge in (shaded.lower, shaded.upper)]
        values = np.concatenate([*(trace.values for trace in plot.traces), *edges])
        low, high = float(np.nanmin(values)), float(np.nanmax(values))
        if 0 < low < high / 3:
            low = 0.0
        if high - low <= 1e-9 * abs(high):
            margin = abs(high) / 10 or 1.0
            high += margin
            if low != 0:
                low -= margin
        under = [t.values[s.first : s.last + 1] for t in plot.traces for s in plot.shades if s.name]
        top = float(np.fmax.reduce(np.concatenate([[low], *under])))
        high = max(high, top + _SHADE_NAME * (high - low))
        rough = (high - low) / 7
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(power * multiple for multiple in (1, 2, 5, 10) if power * multiple >= rough)
        return cls(math.floor(low / step) * step, math.ceil(high / step) * step, step)

    @property
    def ticks(self) -> dict[float, str]:
        """The value and the label of each tick, in the current language."""
        values = self.low + self.step * np.arange(round((self.high - self.low) / self.step) + 1)
        return {
            float(value): digits(value, f"z,.{self.decimals}f").replace("-", "−")
            for value in values
        }

    @property
    def decimals(self) -> int:
        return max(0, -math.floor(math.log10(self.step) + 1e-9))


@dataclass(frozen=True)
class Label:
    """The name of a line or a range, written on the chart itself."""

    lines: tuple[str, ...]
    owner: int  # a place among the traces; or -1 for the last range, -2 for the one before
    position: int
    value: float  # of the point that it belongs to
    height: float  # the value at which it is written
    side: Literal["right", "above", "below"]
    gap: float = 0.0  # from its point up to the nearest place on that side


def labels(plot: Plot, line: float) -> list[Label]:
    """Return a plot's labels: in the margin for lines that reach it, and otherwise inside.

    Args:
        plot: The plot.
        line: The height of a line of text, as a share of the plot's.
    """
    axis = ValueAxis.of(plot)
    line *= axis.high - axis.low
    inside = [
        _label_in_free_space(plot, axis, place, _lines(trace), line)
        for place, trace in enumerate(plot.traces)
        if trace.name and np.isnan(trace.values[-1]) and np.isfinite(trace.values).any()
    ]
    return [*_without_overlaps(in_margin(plot), axis, line), *inside]


def in_margin(plot: Plot) -> list[Label]:
    """Return the labels of the right margin, each at the height of the line that it names."""
    ends: list[tuple[tuple[str, ...], int, float]] = [
        ((each.name,), place, each.upper[-1])
        for place, each in enumerate(plot.ranges, -len(plot.ranges))
        if each.name
    ]
    ends += [
        (_lines(each), place, each.values[-1])
        for place, each in enumerate(plot.traces)
        if each.name
    ]
    last = len(plot.index) - 1
    return [
        Label(lines, place, last, float(end), float(end), "right")
        for lines, place, end in ends
        if np.isfinite(end)
    ]


def margin_length(plot: Plot) -> int:
    """Return how many characters the right margin must hold."""
    return max((len(text) for label in in_margin(plot) for text in label.lines), default=1)


def tick_step(plot: Plot, most: int) -> int:
    """Return the round number of periods between ticks that gives at most `most` of them."""
    needed = math.ceil(len(plot.index) / max(most, 2))
    steps = _ROUND_STEPS[calendar_of(plot.index).unit]
    return next((step for step in steps if step >= needed), needed)


def ticks(plot: Plot, room: int) -> dict[int, str]:
    """Return tick labels by position, for an axis `room` characters long."""
    index = plot.index
    per_year = calendar_of(index).per_year
    if per_year <= 12 and len(index) > 3 * per_year and (index[0] - 1).year < index[0].year:
        step = max(tick_step(plot, room // 7), per_year)
        return {place: str(index[place].year) for place in range(0, len(index), step)}
    return {place: plot.labels[place] for place in range(0, len(index), label_step(plot, room))}


def label_step(plot: Plot, room: int) -> int:
    """Return the `tick_step` at which the periods' whole names fit in `room` characters."""
    return tick_step(plot, room // (max(map(len, plot.labels)) + 3))


def bar_name(bar: Bar) -> str:
    """Return a bar's name, shortened if it is too long for the axis."""
    return bar.name if len(bar.name) <= _BAR_NAME else bar.name[: _BAR_NAME - 1] + "…"


def bar_limits(chart: Bars, room: int) -> tuple[float, float]:
    """Return the ends of an axis `room` characters long, with space for each bar's figure."""
    values = np.array([bar.value for bar in chart.bars])
    low, high = min(values.min(), 0.0), max(values.max(), 0.0)
    left, right = (
        min(
            max((len(bar.figure) + 2 for bar in chart.bars if (bar.value < 0) == side), default=0)
            / room,
            0.4,
        )
        for side in (True, False)
    )
    whole = ((high - low) or 1.0) / (1 - left - right)
    return low - left * whole, low - left * whole + whole


def _lines(trace: Trace) -> tuple[str, ...]:
    name = textwrap.wrap(trace.name, _LABEL_LENGTH, max_lines=2, placeholder="…") or ["…"]
    return (*name, trace.figure) if trace.figure else tuple(name)


def _without_overlaps(margin: list[Label], axis: ValueAxis, line: float) -> list[Label]:
    """Return the labels moved as little as possible so that none overlaps another."""
    if not margin:
        return []
    margin = sorted(margin, key=lambda label: (label.value, -label.owner))
    sizes = np.array([(len(label.lines) + 0.25) * line for label in margin])
    stacked = np.cumsum(sizes) - sizes / 2
    floors = _isotonic(np.array([label.value for label in margin]) - stacked)
    lowest = axis.low - line / 2
    heights = np.clip(floors, lowest, max(lowest, axis.high + line - sizes.sum())) + stacked
    return [replace(label, height=float(h)) for label, h in zip(margin, heights, strict=True)]


def _isotonic(values: np.ndarray) -> list[float]:
    """Return the nearest values that never fall, by the max-min formula of isotonic regression.

    SciPy's function would add a tenth of a second of imports to every briefing.
    """
    count = len(values)
    return [
        max(min(values[i : j + 1].mean() for j in range(at, count)) for i in range(at + 1))
        for at in range(count)
    ]


def _label_in_free_space(
    plot: Plot, axis: ValueAxis, place: int, lines: tuple[str, ...], line: float
) -> Label:
    """Return a trace's label at the point with the most empty space above or below it."""
    count, own = len(plot.index), plot.traces[place].values
    reach = count * _LETTER * (max(map(len, lines)) + 1) / 2
    along = np.linspace(0, count - 1, max(count, 600))  # a steep line crosses between its points
    edges = (edge for shaded in plot.ranges for edge in (shaded.lower, shaded.upper))
    curves = (*(trace.values for trace in plot.traces), *edges)
    drawn = np.array([np.interp(along, np.arange(count), curve) for curve in curves])
    half = (len(lines) + 0.6) * line / 2
    known = np.flatnonzero(np.isfinite(own))
    if names_dot := plot.traces[place].marks_end and bool(plot.traces[place].figure):
        known = known[-1 - math.ceil(1.5 * reach) :]
    nearby = {
        int(at): drawn[:, np.abs(along - at) <= reach] for at in known[:: -max(1, len(known) // 50)]
    }
    heights = {at: near[np.isfinite(near)] for at, near in nearby.items()}

    def room(label: Label) -> float:
        away = abs(label.height - label.value) / half
        if names_dot:  # beside any other point, the figure would be read as that point's
            away += abs(label.value - own[known[-1]]) / half
            away += 3 * (known[-1] - label.position) / reach
        gaps = np.abs(heights[label.position] - label.height)
        crossed = np.count_nonzero(gaps < 0.7 * half) / 10
        ends = (axis.high - label.height, label.height - axis.low)
        clear = min(gaps.min(initial=half), *ends)
        is_cut = not reach / 2 <= label.position < count - reach / 2 or min(ends) < half / 2
        is_shaded = any(s.first - reach <= label.position <= s.last + reach for s in plot.shades)
        low, high = sorted((label.value, label.height))
        is_parted = any(low < curve[label.position] < high for curve in curves)  # from its point
        faults = crossed + 100 * is_cut + 2 * is_parted + 0.5 * is_shaded + 0.15 * away
        return clear / half - faults + 0.1 * label.position / count

    sides: tuple[tuple[Literal["above", "below"], int], ...] = (("above", 1), ("below", -1))
    places = (
        Label(lines, place, at, own[at], own[at] + sign * far * half, side, sign * half)
        for at in heights
        for side, sign in sides
        for far in _DISTANCES
    )
    return max(places, key=room)


def upright_limits(chart: Bars) -> tuple[float, float]:
    """Return the ends of the axis of upright bars, with space for their labels."""
    values = [0.0, *(bar.value for bar in chart.bars)]
    room = 0.36 * ((max(values) - min(values)) or 1.0)
    return min(values) - room * (min(values) < 0), max(values) + room * (
        max(values) > 0 or min(values) == 0
    )
