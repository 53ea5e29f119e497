"""The charts whose lines and bars are labelled directly, at the places that `axes` gives."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from forecasting.briefing import axes
from forecasting.briefing.content import Bars, Plot, Trace
from forecasting.charts import forecast as look

FONT = 8.0  # points
# In inches. A character's width is on the generous side.
_CHARACTER, _LINE, _ROW = 0.0625, 0.13, 0.22
_TOP, _BOTTOM = 0.27, 0.22
_INK, _GRID, _RULE = "#374151", "#E5E7EB", "#9CA3AF"
_POINTS_PER_PIXEL = 0.6
_MOST_MARKERS = 24


def draw_plot(figure: Figure, plot: Plot) -> None:
    width, height = figure.get_size_inches()
    axis, count = axes.ValueAxis.of(plot), len(plot.index)
    left = 0.08 + _CHARACTER * max(map(len, axis.ticks.values()))
    right = width - 0.2 - _CHARACTER * axes.margin_length(plot)
    frame = _frame(figure, plot.unit, left, right, _BOTTOM)
    frame.set(xlim=(-0.5, count - 0.5), ylim=(axis.low, axis.high))
    across = count / (right - left)  # periods to the inch
    up = (axis.high - axis.low) / (height - _TOP - _BOTTOM)  # values to the inch
    rules = [_RULE if abs(tick) < axis.step / 2 else _GRID for tick in axis.ticks]
    frame.hlines(list(axis.ticks), -0.5, count - 0.5, rules, linewidth=0.7, zorder=0, clip_on=False)
    for tick, text in axis.ticks.items():
        _text(frame, -0.5 - 0.05 * across, tick, text, "right")
    ticks = axes.ticks(plot, int((right - left) / _CHARACTER))
    frame.vlines(list(ticks), axis.low - 0.04 * up, axis.low, _RULE, linewidth=0.7, clip_on=False)
    for position, text in ticks.items():
        least = (_CHARACTER * len(text) / 2 - left) * across
        _text(frame, max(position, least), axis.low - 0.13 * up, text)
    for shade in plot.shades:
        start, end = shade.first - 0.5, shade.last + 0.5
        frame.axvspan(start, end, color=look.SHADE, alpha=look.SHADE_OPACITY, linewidth=0)
        half = _CHARACTER * len(shade.name) / 2 * across
        middle = min(max((start + end) / 2, half), count - half)
        _text(frame, middle, axis.high - 0.09 * up, shade.name)
    for shaded, opacity in zip(plot.ranges, look.opacities(plot), strict=True):
        edges = (shaded.lower, shaded.upper)
        frame.fill_between(range(count), *edges, color=look.FORECAST, alpha=opacity, linewidth=0)
    styles = look.line_styles(plot)
    for trace, style in styles:
        _trace(frame, trace, style)
    for label in axes.labels(plot, _LINE / (height - _TOP - _BOTTOM)):
        text, colour = "\n".join(label.lines), look.label_colour(plot, label)
        if label.side != "right":
            _text(frame, label.position, label.height, text, colour=colour)
            continue
        x = count - 0.5 + 0.05 * across
        if label.owner >= 0 and (marker := styles[label.owner][1].marker):
            point = (x + 0.03 * across, label.height)
            frame.plot(*point, marker=marker, color=colour, markersize=3.5, clip_on=False)
            x += 0.1 * across
        _text(frame, x, label.height, text, "left", colour)


def draw_upright_bars(figure: Figure, chart: Bars) -> None:
    (width, height), (low, high) = figure.get_size_inches(), axes.upright_limits(chart)
    frame = _frame(figure, chart.unit, 0, width, _BOTTOM)
    frame.set(xlim=(-0.6, len(chart.bars) - 0.4), ylim=(low, high))
    up = (high - low) / (height - _TOP - _BOTTOM)
    colours = [look.bar_colour(bar) for bar in chart.bars]
    frame.bar(range(len(colours)), [bar.value for bar in chart.bars], 0.65, color=colours)
    frame.axhline(0, color=_RULE, linewidth=0.7, clip_on=False)
    for place, bar in enumerate(chart.bars):
        _text(frame, place, low - 0.11 * up, bar.name)
        away = (0.02 + _LINE * len(bar.label) / 2) * up
        _text(frame, place, bar.value + (-away if bar.value < 0 else away), "\n".join(bar.label))


def draw_bars(figure: Figure, chart: Bars) -> None:
    (width, height), count = figure.get_size_inches(), len(chart.bars)
    figure.set_figheight(_TOP + count * min(_ROW, max(_LINE + 0.01, (height - _TOP) / count)))
    names, narrow = [axes.bar_name(bar) for bar in chart.bars], 0.92 * _CHARACTER
    left = 0.06 + narrow * max(map(len, names))
    low, high = axes.bar_limits(chart, int((width - left) / narrow))
    frame = _frame(figure, chart.unit, left, width, 0.02)
    frame.set(xlim=(low, high), ylim=(count - 0.5, -0.5))
    across = (high - low) / (width - left)
    colours = [look.bar_colour(bar) for bar in chart.bars]
    frame.barh(range(count), [bar.value for bar in chart.bars], 0.65, color=colours)
    frame.axvline(0, color=_RULE, linewidth=0.7, clip_on=False)
    for place, (name, bar) in enumerate(zip(names, chart.bars, strict=True)):
        _text(frame, low - left * across, place, name, "left")
        gap, side = (-0.04, "right") if bar.value < 0 else (0.04, "left")
        _text(frame, bar.value + gap * across, place, bar.figure, side)


def _frame(figure: Figure, unit: str, left: float, right: float, bottom: float) -> Axes:
    """Write the unit at the top, and return bare axes whose edges are given in inches."""
    width, height = figure.get_size_inches()
    figure.text(0, 1 - 0.03 / height, unit, va="top", color=_INK)
    box = (left / width, bottom / height, (right - left) / width, 1 - (_TOP + bottom) / height)
    frame = figure.add_axes(box)
    frame.set_axis_off()
    return frame


def _trace(frame: Axes, trace: Trace, style: look.LineStyle) -> None:
    values, known = trace.values, np.isfinite(trace.values)
    if trace.role == "filled":
        frame.plot(values, "o", color=style.colour, markersize=3.3, fillstyle="none")
        return
    # A value between two gaps is left as a dot.
    beside = np.pad(known, 1)
    marked = np.flatnonzero(known & ~beside[:-2] & ~beside[2:])
    if style.marker:
        marked = np.flatnonzero(known)[:: -(-known.sum() // _MOST_MARKERS) or 1]
    frame.plot(
        values,
        color=style.colour,
        linewidth=_POINTS_PER_PIXEL * style.width,
        linestyle="--" if style.dashed else "-",
        marker=style.marker or ".",
        markersize=3.5,
        markevery=list(marked),
        clip_on=False,
    )
    if trace.marks_end:
        last = np.flatnonzero(known)[-1]
        frame.plot(last, values[last], "o", color=style.colour, markersize=5, clip_on=False)


def _text(
    frame: Axes, x: float, y: float, text: str, side: str = "center", colour: str = _INK
) -> None:
    frame.text(x, y, text, ha=side, va="center", color=colour)
