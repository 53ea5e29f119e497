"""A briefing's plots as inline SVG, so that no export needs a browser or the network."""

from dataclasses import dataclass
from html import escape

import numpy as np
import pandas as pd

from forecasting.briefing.axes import ValueAxis, date_ticks
from forecasting.briefing.content import Plot, Trace
from forecasting.briefing.words import Words
from forecasting.charts.forecast import FORECAST, RANGE_OPACITIES, LineStyle, looks

_TOP, _BOTTOM, _RIGHT = 22, 20, 14
_CHARACTER = 5.8  # the width of a digit at the charts' font size
_GRID, _ZERO = "#E5E7EB", "#9CA3AF"


@dataclass(frozen=True)
class _Frame:
    """From periods and values to positions in the picture."""

    index: pd.PeriodIndex
    axis: ValueAxis
    left: float
    width: int
    height: int

    @property
    def slot(self) -> float:
        return (self.width - _RIGHT - self.left) / len(self.index)

    def x(self, position: int) -> float:
        return self.left + (position + 0.5) * self.slot

    def y(self, value: float) -> float:
        share = (self.axis.high - value) / (self.axis.high - self.axis.low)
        return _TOP + share * (self.height - _TOP - _BOTTOM)

    def points(self, values: pd.Series) -> list[tuple[float, float]]:
        positions = self.index.get_indexer(values.index)
        return [(self.x(i), self.y(value)) for i, value in zip(positions, values, strict=True)]


def svg(plot: Plot, words: Words, width: int, height: int) -> str:
    """The plot as markup, with all its text escaped."""
    axis = ValueAxis.of(plot)
    numbers = {tick: words.number(tick, axis.decimals) for tick in axis.ticks}
    frame = _Frame(
        plot.index, axis, 8 + _CHARACTER * max(map(len, numbers.values())), width, height
    )
    shapes = [_text(0, 10, plot.unit, "start")]
    for tick, label in numbers.items():
        y, colour = frame.y(tick), _ZERO if abs(tick) < axis.step / 2 else _GRID
        shapes.append(f'<path d="M{frame.left:.1f} {y:.1f}H{width - _RIGHT}" stroke="{colour}"/>')
        shapes.append(_text(frame.left - 5, y + 3.5, label, "end"))
    for position, label in date_ticks(plot, words, width // 80).items():
        x = frame.x(position)
        shapes.append(f'<path d="M{x:.1f} {height - _BOTTOM}v4" stroke="{_ZERO}"/>')
        half = _CHARACTER * len(label) / 2
        shapes.append(_text(min(max(x, half), width - half), height - 4, label))
    for shaded, opacity in zip(plot.ranges, RANGE_OPACITIES, strict=False):
        outline = _path(frame.points(shaded.upper) + frame.points(shaded.lower)[::-1])
        shapes.append(f'<path d="{outline}Z" fill="{FORECAST}" fill-opacity="{opacity}"/>')
    shapes += [_trace(trace, look, frame) for trace, look in looks(plot)]
    return (
        f'<svg viewBox="0 0 {width} {height}" role="img" aria-label="{escape(plot.title)}" '
        f'font-size="10.5" fill="#4B5563">{"".join(shapes)}</svg>'
    )


def legend(plot: Plot) -> list[tuple[str, str]]:
    """A small picture, as markup, and a name, as plain text, for each thing that is drawn."""
    keys = []
    for trace, look in looks(plot):
        if trace.role == "filled":
            keys.append((_circle(9, 5, look), trace.name))
        elif trace.role == "seasons":
            keys.append((_box(look.colour, 1), trace.name))
        elif trace.name:
            keys.append((_line("M0 5H18", look), trace.name))
    shades = zip(plot.ranges, RANGE_OPACITIES, strict=False)
    keys += [(_box(FORECAST, opacity), shaded.name) for shaded, opacity in shades][::-1]
    return [(f'<svg viewBox="0 0 18 10" aria-hidden="true">{s}</svg>', name) for s, name in keys]


def _trace(trace: Trace, look: LineStyle, frame: _Frame) -> str:
    points = frame.points(trace.values)
    if trace.role == "filled":
        return "".join(_circle(x, y, look) for x, y in points)
    if trace.role == "seasons":
        bars = "".join(f"M{x:.1f} {frame.y(0):.1f}V{y:.1f}" for x, y in points)
        return f'<path d="{bars}" stroke="{look.colour}" stroke-width="{0.7 * frame.slot:.1f}"/>'
    return _line(_path(points), look)


def _path(points: list[tuple[float, float]]) -> str:
    """A line that breaks at gaps. A value between two gaps is left as a dot."""
    steps, drawing = [], False
    for x, y in points:
        if np.isfinite(y):
            steps.append(f"L{x:.1f} {y:.1f}" if drawing else f"M{x:.1f} {y:.1f}h0")
        drawing = bool(np.isfinite(y))
    return "".join(steps)


def _line(path: str, look: LineStyle) -> str:
    dashes = ' stroke-dasharray="4 4"' if look.dashed else ""
    return (
        f'<path d="{path}" fill="none" stroke="{look.colour}" stroke-width="{0.8 * look.width:.1f}"'
        f' stroke-linejoin="round" stroke-linecap="round"{dashes}/>'
    )


def _circle(x: float, y: float, look: LineStyle) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.2" fill="none" stroke="{look.colour}"/>'


def _box(colour: str, opacity: float) -> str:
    return f'<rect width="18" height="10" fill="{colour}" fill-opacity="{opacity}"/>'


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'
