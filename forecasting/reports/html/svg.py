"""A briefing's charts as inline SVG, so that no export needs a browser or the network."""

from dataclasses import dataclass
from html import escape

import numpy as np

from forecasting.briefing import axes
from forecasting.briefing.content import Bars, Chart, Plot, Trace
from forecasting.charts import forecast as look
from forecasting.data.series import Array

_TOP, _BOTTOM = 24, 20
_FONT, _CHARACTER, _LINE = 10.5, 6.0, 12.5  # a character's width is on the generous side
_ROW = 21
_GRID, _ZERO = "#E5E7EB", "#9CA3AF"


@dataclass(frozen=True)
class _Frame:
    """The mapping from a plot's positions and values to coordinates in the picture."""

    count: int
    axis: axes.ValueAxis
    left: float
    right: float
    bottom: float

    def x(self, position: float) -> float:
        return self.left + (position + 0.5) * (self.right - self.left) / self.count

    def y(self, value: float) -> float:
        share = (self.axis.high - value) / (self.axis.high - self.axis.low)
        return _TOP + share * (self.bottom - _TOP)

    def points(self, values: Array) -> list[tuple[float, float]]:
        return [(self.x(position), self.y(value)) for position, value in enumerate(values)]


def svg(chart: Chart, width: int, height: int) -> str:
    """Return a chart as SVG, with its text escaped. A bar chart is as tall as its bars need."""
    if isinstance(chart, Bars):
        row = min(_ROW, max(_LINE + 1, (height - _TOP) / len(chart.bars)))
        height = round(_TOP + row * len(chart.bars))
        shapes = _bars(chart, width, row)
    else:
        shapes = _plot(chart, width, height)
    shapes.insert(0, _text(0, 10, chart.unit, "start"))
    return (
        f'<svg viewBox="0 0 {width} {height}" role="img" aria-label="{escape(chart.unit)}" '
        f'font-size="{_FONT}" fill="#4B5563">{"".join(shapes)}</svg>'
    )


def _plot(plot: Plot, width: int, height: int) -> list[str]:
    axis = axes.ValueAxis.of(plot)
    left = 8 + _CHARACTER * max(map(len, axis.ticks.values()))
    right = width - 6 - _CHARACTER * axes.margin_length(plot)
    frame = _Frame(len(plot.index), axis, left, right, height - _BOTTOM)
    shapes = _axes(plot, frame)
    for shade in plot.shades:
        start, end = frame.x(shade.first - 0.5), frame.x(shade.last + 0.5)
        box = f"M{start:.1f} {_TOP}H{end:.1f}V{frame.bottom}H{start:.1f}Z"
        shapes.append(f'<path d="{box}" fill="{look.SHADE}" fill-opacity="{look.SHADE_OPACITY}"/>')
        half = _CHARACTER * len(shade.name) / 2
        middle = min(max((start + end) / 2, left + half), right - half)
        shapes.append(_text(middle, _TOP + _LINE - 2, shade.name))
    for shaded, opacity in zip(plot.ranges, look.opacities(plot), strict=True):
        around = frame.points(shaded.upper) + frame.points(shaded.lower)[::-1]
        outline = _path([point for point in around if np.isfinite(point[1])])
        shapes.append(f'<path d="{outline}Z" fill="{look.FORECAST}" fill-opacity="{opacity}"/>')
    shapes += [_trace(trace, style, frame) for trace, style in look.line_styles(plot)]
    for label in axes.labels(plot, _LINE / (frame.bottom - _TOP)):
        x, anchor = (
            (right + 4, "start") if label.side == "right" else (frame.x(label.position), "middle")
        )
        top = frame.y(label.height) + 3.5 - _LINE * (len(label.lines) - 1) / 2
        texts = (_text(x, top + _LINE * row, text, anchor) for row, text in enumerate(label.lines))
        shapes.append(f'<g fill="{look.label_colour(plot, label)}">{"".join(texts)}</g>')
    return shapes


def _axes(plot: Plot, frame: _Frame) -> list[str]:
    shapes = []
    for tick, label in frame.axis.ticks.items():
        y, colour = frame.y(tick), _ZERO if abs(tick) < frame.axis.step / 2 else _GRID
        shapes.append(f'<path d="M{frame.left:.1f} {y:.1f}H{frame.right:.1f}" stroke="{colour}"/>')
        shapes.append(_text(frame.left - 5, y + 3.5, label, "end"))
    for position, label in axes.ticks(plot, int((frame.right - frame.left) / _CHARACTER)).items():
        x = frame.x(position)
        shapes.append(f'<path d="M{x:.1f} {frame.bottom}v4" stroke="{_ZERO}"/>')
        shapes.append(_text(max(x, _CHARACTER * len(label) / 2), frame.bottom + 16, label))
    return shapes


def _bars(chart: Bars, width: int, row: float) -> list[str]:
    names = [axes.bar_name(bar) for bar in chart.bars]
    left = 6 + 0.92 * _CHARACTER * max(map(len, names))
    low, high = axes.bar_limits(chart, int((width - left) / (0.92 * _CHARACTER)))

    def x(value: float) -> float:
        return left + (width - left) * (value - low) / (high - low)

    shapes = [f'<path d="M{x(0):.1f} {_TOP - 4}v{row * len(names) + 2:.1f}" stroke="{_ZERO}"/>']
    for place, (name, bar) in enumerate(zip(names, chart.bars, strict=True)):
        y, end = _TOP - 3 + row * (place + 0.5), x(bar.value)
        stroke = f'stroke="{look.bar_colour(bar)}" stroke-width="{0.65 * row:.1f}"'
        shapes += [
            f'<path d="M{x(0):.1f} {y:.1f}H{end:.1f}" {stroke}/>',
            _text(0, y + 3.5, name, "start"),
            _text(
                end + (-4 if bar.value < 0 else 4),
                y + 3.5,
                bar.figure,
                "end" if bar.value < 0 else "start",
            ),
        ]
    return shapes


def _trace(trace: Trace, style: look.LineStyle, frame: _Frame) -> str:
    points, stroke = frame.points(trace.values), f'fill="none" stroke="{style.colour}"'
    if trace.role == "filled":
        known = ((x, y) for x, y in points if np.isfinite(y))
        return "".join(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.2" {stroke}/>' for x, y in known)
    dashes = ' stroke-dasharray="4 4"' if style.dashed else ""
    dot = '<circle cx="{:.1f}" cy="{:.1f}" r="3.5" fill="{}"/>'.format(*points[-1], style.colour)
    return (
        f'<path d="{_path(points)}" {stroke} stroke-width="{0.8 * style.width:.1f}"'
        f' stroke-linejoin="round" stroke-linecap="round"{dashes}/>{dot * trace.marks_end}'
    )


def _path(points: list[tuple[float, float]]) -> str:
    """Return the path of a line that breaks at gaps. A value between two gaps is a dot."""
    steps, drawing = [], False
    for x, y in points:
        if np.isfinite(y):
            steps.append(f"L{x:.1f} {y:.1f}" if drawing else f"M{x:.1f} {y:.1f}h0")
        drawing = bool(np.isfinite(y))
    return "".join(steps)


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'
