"""Figures of several small plots: side by side in a grid, or stacked on one time axis."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from forecasting.charts.ssa.colouring import highlight
from forecasting.charts.style import figure, fixed_margins, plain
from forecasting.core.messages import Text, msg
from forecasting.i18n import _
from forecasting.i18n.formats import digits

# In pixels: above a subplot, below one that has its own x axis, and inside a stacked one.
_TITLE_ROOM, _AXIS_ROOM, _PADDING = 22, 24, 4
_COLUMNS, _ROW_HEIGHT = 3, 108


@dataclass(frozen=True)
class Subplot:
    """One small plot of a `grid` or a `stack`, which rearrange its traces in place."""

    title: Text
    traces: Sequence[go.Scatter]
    is_highlighted: bool = False
    weight: float = 1.0  # its height in a stack, relative to the others'
    components: Sequence[int] = ()  # those that a click on it selects, in a grid


def grid(
    subplots: Sequence[Subplot],
    x_title: Text,
    y_title: Text,
    x_axis: dict[str, Any],
    square: bool = False,
) -> go.Figure:
    """Return subplots in rows of three. They show shapes, so their y axes have no scale.

    Args:
        subplots: The plots, row by row.
        x_title: The title under the whole grid.
        y_title: The title to the left of it.
        x_axis: Plotly's settings for each x axis.
        square: Whether a unit is as long on y as on x.
    """
    rows = -(-len(subplots) // _COLUMNS)
    height = rows * _ROW_HEIGHT
    fixed = {"fixedrange": True, "tickfont": {"size": 11}}
    bare = {"showticklabels": False, "showgrid": False, "zeroline": False}
    labels = [
        _label(y_title, 0, 0.5) | {"textangle": -90, "xshift": -8, "yanchor": "middle"},
        _label(x_title, 0.5, 0) | {"yanchor": "top"},
    ]
    traces = []
    layout: dict[str, Any] = {"annotations": labels, "shapes": []}
    for position, subplot in enumerate(subplots):
        row, column = divmod(position, _COLUMNS)
        across = (column / _COLUMNS + 0.015, (column + 1) / _COLUMNS - 0.015)
        up = (1 - (row + 1) / rows + _AXIS_ROOM / height, 1 - row / rows - _TITLE_ROOM / height)
        n = str(position + 1) if position else ""
        for trace in subplot.traces:
            trace.hoverinfo = "skip"
        for trace in (*subplot.traces, _click_target(subplot)):
            trace.xaxis, trace.yaxis = f"x{n}", f"y{n}"
            traces.append(trace)
        layout[f"xaxis{n}"] = {"domain": across, "anchor": f"y{n}"} | fixed | x_axis
        layout[f"yaxis{n}"] = {"domain": up, "anchor": f"x{n}"} | fixed | bare
        if square:
            layout[f"yaxis{n}"]["scaleanchor"] = f"x{n}"
        title = _label(subplot.title, across[0], up[1])
        labels.append(title | {"xanchor": "left", "yanchor": "bottom"})
        if subplot.is_highlighted:
            layout["shapes"].append(highlight(across, up, "paper", "paper"))
    return figure(
        traces,
        height=height + 28,
        margin=fixed_margins(22, 4, 4, 24),
        showlegend=False,
        hovermode="closest",
        hoverdistance=-1,
        **layout,
    )


def _click_target(subplot: Subplot) -> go.Scatter:
    """Return an invisible marker in the middle of a subplot, since only markers can be clicked."""
    x, y = subplot.traces[0].x, subplot.traces[0].y
    return go.Scatter(
        x=[x[len(x) // 2] if isinstance(x[0], str) else (x.min() + x.max()) / 2],
        y=[(np.nanmin(y) + np.nanmax(y)) / 2],
        mode="markers",
        customdata=[list(subplot.components)],
        marker={"size": 1, "opacity": 0},
        hovertemplate=plain(msg("Click to select")) + "<extra></extra>",
    )


def _label(words: Text, x: float, y: float) -> dict[str, Any]:
    place = {"x": x, "y": y, "xref": "paper", "yref": "paper", "xanchor": "center"}
    return {"text": plain(words), "showarrow": False, "font": {"size": 12}, **place}


def stack(subplots: Sequence[Subplot], y_title: Text, height: int) -> go.Figure:
    """Return subplots one above another on one time axis, each on its own scale.

    Plotly's drawing time grows with the number of axes, and this chart is redrawn on every click.
    So the subplots are strips of a single y axis, which counts pixels from the bottom. Its ticks
    and the hover labels give the true values.
    """
    margin = fixed_margins(84, 18, 4, 28)
    full = float(height - margin["t"] - margin["b"])
    unit = (full - _TITLE_ROOM * len(subplots)) / sum(subplot.weight for subplot in subplots)
    ticks: dict[float, str] = {}
    tops, highlights, bottom = [], [], full
    for subplot in subplots:
        top = bottom - _TITLE_ROOM
        bottom = top - unit * subplot.weight
        ticks |= _move_into_strip(subplot.traces, bottom + _PADDING, top - _PADDING)
        tops.append(top)
        if subplot.is_highlighted:
            highlights.append(highlight((0, 1), (bottom, top), "paper", "y"))
    # On an axis of their own the titles outlast a zoom, and are drawn far sooner than annotations.
    titles = go.Scatter(
        x=[0] * len(subplots),
        y=tops,
        xaxis="x2",
        mode="text",
        text=[plain(subplot.title) for subplot in subplots],
        textposition="top right",
        hoverinfo="skip",
    )
    traces = [trace for subplot in subplots for trace in subplot.traces]
    marked = {"tickvals": list(ticks), "ticktext": list(ticks.values()), "tickfont": {"size": 11}}
    span = [min(trace.x[0] for trace in traces), max(trace.x[-1] for trace in traces)]
    return figure(
        [*traces, titles],
        y_title=y_title,
        height=height,
        xaxis={"range": span},
        xaxis2={"overlaying": "x", "range": [0, 1], "visible": False, "fixedrange": True},
        yaxis={"range": [0, full], "fixedrange": True, "zeroline": False, **marked},
        shapes=highlights,
        margin=margin,
        showlegend=False,
        hovermode="x",
        uirevision=str(span),  # a zoom lasts until the span changes
    )


def _move_into_strip(traces: Sequence[go.Scatter], bottom: float, top: float) -> dict[float, str]:
    """Rescale traces to a strip of the y axis. Return the strip's tick labels by their places."""
    values = np.concatenate([trace.y for trace in traces])
    low, high = np.nanmin(values), np.nanmax(values)
    if high - low <= 1e-9 * abs(high):  # a flat line runs through the middle
        reach = abs(high) or 1.0
        low, high = high - reach, high + reach
    room = top - bottom
    scale = room / (high - low)
    for trace in traces:
        trace.customdata = trace.y
        trace.hovertemplate = f"%{{customdata:{trace.yhoverformat}}}"
        trace.y = bottom + (trace.y - low) * scale
    ticks = _round_numbers(low, high, most=3 if room > 45 else 2 if room > 30 else 1)
    return {bottom + (value - low) * scale: label for value, label in ticks}


def _round_numbers(low: float, high: float, most: int) -> list[tuple[float, str]]:
    """Return up to `most` round numbers in a range, with their labels."""
    power = int(np.floor(np.log10((high - low) / 4)))
    finer = [0.0]
    for step in np.array([1, 2, 2.5, 4, 5, 10, 20, 50]) * 10.0**power:
        counts = range(int(np.ceil(low / step)), int(np.floor(high / step)) + 1)
        if len(counts) <= most:
            break
        finer = [float(count * step) for count in (counts[0], counts[-1])]
    numbers = [float(count * step) for count in counts]
    if not any(numbers):  # zero alone gives no scale
        numbers = finer if most > 1 else [finer[-1] or finer[0]]
    if max(abs(low), abs(high)) >= 1e7 and power >= 4:
        return [(n, _("{millions:,.10g}M", millions=n / 1e6) if n else "0") for n in numbers]
    return [(n, digits(n, ",.10g")) for n in numbers]
