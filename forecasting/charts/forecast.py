"""A briefing's charts as Plotly figures, and the look that they share with the exports."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import plotly.graph_objects as go

from forecasting.briefing import axes
from forecasting.briefing.content import Bar, Bars, Chart, Plot, Trace
from forecasting.charts import style
from forecasting.i18n import language
from forecasting.i18n.catalogues import marks
from forecasting.i18n.formats import digits

FORECAST, SHADE, SHADE_OPACITY = style.colour(0), "#8A8F98", 0.16
RANGE_OPACITIES = (0.14, 0.32)  # outer, inner
_ACTUAL, _PAST_BAR = "#4B5563", "#A3AAB5"
# A page may be light or dark, and the server cannot be sure which. These are legible on both.
_ON_PAGE = {FORECAST: "#1A80C4", _ACTUAL: "#737B89"}
_OPACITIES_ON_PAGE = (0.18, 0.34)
_ABOVE_AND_BELOW = 62  # pixels of a figure that are not its plot
_Drawing = tuple[list[Any], dict[str, Any]]  # traces and layout


@dataclass(frozen=True)
class LineStyle:
    """How one line of a plot is drawn."""

    colour: str
    width: float = 2.0
    dashed: bool = False
    marker: str = ""  # a Matplotlib marker, which tells lines apart when they are printed in grey


_LOOKS = {
    "actual": LineStyle(_ACTUAL, 2.0),
    "forecast": LineStyle(FORECAST, 2.8),
    "model-alone": LineStyle(style.colour(6), 1.5),
    "benchmark": LineStyle(style.colour(2), 1.5, dashed=True),
    "target": LineStyle(style.ALERT, 2.0, dashed=True),
    "limit": LineStyle(_ACTUAL, 1.5, dashed=True),
    "filled": LineStyle(style.ALERT),
    "trend": LineStyle(style.colour(2), 3.0),
    "adjusted": LineStyle(style.colour(1), 2.0),
    "bootstrap": LineStyle(style.colour(6), 1.2, dashed=True),
}
_SCENARIOS = (4, 2, 6, 1, 7, 9, 10, 3)  # places in the palette, the darker ones first
_MODELS, _MARKERS = (0, 4, 6, 1, 7, 9, 10, 3), "os^DvPX*"  # without the benchmark's colour


def line_styles(plot: Plot) -> list[tuple[Trace, LineStyle]]:
    """Return the style of each of a plot's lines."""
    scenarios = [trace for trace in plot.traces if trace.role == "scenario"]
    models = [trace for trace in plot.traces if trace.role == "model"]

    def look(trace: Trace) -> LineStyle:
        if trace.role == "model":
            turn = models.index(trace) % len(_MARKERS)
            return LineStyle(style.colour(_MODELS[turn]), 1.5, marker=_MARKERS[turn])
        if trace.role != "scenario":
            return _LOOKS[trace.role]
        place = _SCENARIOS[scenarios.index(trace) % len(_SCENARIOS)]
        return LineStyle(style.colour(place), dashed=True)

    return [(trace, look(trace)) for trace in plot.traces]


def opacities(plot: Plot, of: tuple[float, float] = RANGE_OPACITIES) -> tuple[float, ...]:
    """Return the opacity of each of a plot's ranges. A lone range gets a middle one."""
    return of if len(plot.ranges) == 2 else (sum(of) / 2,) * len(plot.ranges)


def label_colour(plot: Plot, label: axes.Label) -> str:
    return FORECAST if label.owner < 0 else line_styles(plot)[label.owner][1].colour


def bar_colour(bar: Bar) -> str:
    if bar.role:
        return _PAST_BAR if bar.role == "actual" else _LOOKS[bar.role].colour
    return _ACTUAL if bar.is_sum else FORECAST if bar.value >= 0 else style.ALERT


def briefing_figure(chart: Chart, height: int = 380, font: int = 13) -> go.Figure:
    """Return a briefing's chart as a Plotly figure, with numbers in the current language."""
    if isinstance(chart, Bars) and chart.is_upright:
        traces, layout = _upright_bars(chart, font)
    elif isinstance(chart, Bars):
        height = min(height, 70 + round(3.4 * font) * len(chart.bars))
        traces, layout = _bars(chart, font)
    else:
        traces, layout = _plot(chart, height, font)
    title = {"text": style.plain(chart.unit), "x": 0, "y": 1, "yanchor": "top", "pad": {"t": 6}}
    return style.figure(
        traces,
        height=height,
        **layout,
        title=title | {"font": {"size": font, "weight": 400}},
        separators="".join(marks(language())),
        showlegend=False,
        dragmode=False,
    )


def _plot(plot: Plot, height: int, font: int) -> _Drawing:
    axis = axes.ValueAxis.of(plot)
    hover = f",.{axis.decimals + 2 if axis.step < 1000 else 0}f"

    def points(values: np.ndarray, name: str) -> dict[str, Any]:
        known = np.flatnonzero(np.isfinite(values))
        span = slice(known[0], known[-1] + 1) if len(known) else slice(0)
        return {"x": plot.labels[span], "y": values[span], "name": style.plain(name)}

    traces = []
    fills = opacities(plot, _OPACITIES_ON_PAGE)
    for shaded, opacity in zip(plot.ranges, fills, strict=True):
        edge = {"mode": "lines", "line": {"width": 0}}
        pairs = (
            pair for pair in zip(shaded.lower, shaded.upper, strict=True) if np.isfinite(pair[0])
        )
        traces += [
            go.Scatter(**points(shaded.lower, ""), **edge, hoverinfo="skip"),
            go.Scatter(
                **points(shaded.upper, shaded.name),
                **edge,
                fill="tonexty",
                fillcolor=style.tint(_ON_PAGE[FORECAST], opacity),
                text=[f"{digits(low, hover)} – {digits(high, hover)}" for low, high in pairs],
                hovertemplate="%{text}" if shaded.name else "%{text}<extra></extra>",
            ),
        ]
    for trace, look in line_styles(plot):
        look = replace(look, colour=_ON_PAGE.get(look.colour, look.colour))
        traces.append(
            _trace(trace, look, points(trace.values, trace.name) | {"yhoverformat": hover})
        )
    ticks, right = axes.ticks(plot, 64), 12 + round(0.53 * font * axes.margin_length(plot))
    return traces, {
        "margin": {"t": 34, "b": 28, "l": 10, "r": right},
        "xaxis": {
            "type": "category",
            "categoryarray": plot.labels,
            "range": [-0.5, len(plot.index) - 0.5],
            "tickvals": [plot.labels[position] for position in ticks],
            "ticktext": list(ticks.values()),
            "tickfont": {"size": font},
        },
        "yaxis": {
            "range": [axis.low, axis.high],
            "tickvals": list(axis.ticks),
            "ticktext": list(axis.ticks.values()),
            "tickfont": {"size": font},
        },
        "shapes": [_shade(shade.first, shade.last) for shade in plot.shades],
        "annotations": _names(plot, height, font),
    }


def _trace(trace: Trace, look: LineStyle, points: dict[str, Any]) -> go.Scatter:
    if trace.role == "filled":
        return go.Scatter(
            **points, mode="markers", marker={"symbol": "circle-open", "color": look.colour}
        )
    line = {
        "color": look.colour,
        "width": look.width,
        "dash": "5px,4px" if look.dashed else "solid",
    }
    if trace.marks_end:
        sizes = [0] * (len(points["y"]) - 1) + [10]
        dot = {"size": sizes, "opacity": 1, "line": {"width": 0}}
        return go.Scatter(**points, mode="lines+markers", line=line, marker=dot, cliponaxis=False)
    return go.Scatter(**points, mode="lines" if len(points["y"]) > 1 else "markers", line=line)


def _shade(first: int, last: int) -> dict[str, Any]:
    box = {"x0": first - 0.5, "x1": last + 0.5, "y0": 0, "y1": 1, "yref": "paper"}
    fill = style.tint(SHADE, SHADE_OPACITY)
    return box | {"type": "rect", "fillcolor": fill, "line": {"width": 0}, "layer": "below"}


def _names(plot: Plot, height: int, font: int) -> list[dict[str, Any]]:
    axis, names = axes.ValueAxis.of(plot), list[dict[str, Any]]()
    for label in axes.labels(plot, 1.3 * font / (height - _ABOVE_AND_BELOW)):
        colour = label_colour(plot, label)
        where: dict[str, Any] = {"x": label.position}
        if label.side == "right":
            where = {"x": 1, "xref": "paper", "xanchor": "left", "align": "left"}
        names.append(
            {
                "text": "<br>".join(map(style.plain, label.lines)),
                "y": (label.height - axis.low) / (axis.high - axis.low),
                "yanchor": "middle",
                "font": {"size": font, "color": _ON_PAGE.get(colour, colour)},
                **where,
            }
        )
    names += [
        {
            "text": style.plain(shade.name),
            "x": (shade.first + shade.last) / 2,
            "y": 1,
            "yanchor": "top",
            "font": {"size": font - 1},
        }
        for shade in plot.shades
        if shade.name
    ]
    return [name | {"showarrow": False, "yref": "paper"} for name in names]


def _bar_trace(chart: Bars, font: int, **geometry: Any) -> go.Bar:
    return go.Bar(
        **geometry,
        text=["<br>".join(map(style.plain, bar.label)) for bar in chart.bars],
        textposition="outside",
        textfont={"size": font},
        constraintext="none",
        cliponaxis=False,
        hoverinfo="skip",
        marker={"color": [_ON_PAGE.get(colour, colour) for colour in map(bar_colour, chart.bars)]},
    )


def _bar_axes(chart: Bars, font: int, limits: tuple[float, float]) -> tuple[dict, dict]:
    """Return the axis of the bars' names, and that of their values."""
    names = {
        "tickvals": list(range(len(chart.bars))),
        "ticktext": [style.plain(axes.bar_name(bar)) for bar in chart.bars],
        "tickfont": {"size": font},
        "showgrid": False,
        "zeroline": False,
    }
    values = {"showticklabels": False, "showgrid": False, "zeroline": True, "zerolinecolor": SHADE}
    return names, values | {"range": limits}


def _bars(chart: Bars, font: int) -> _Drawing:
    names, values = _bar_axes(chart, font, axes.bar_limits(chart, 48))
    bars = _bar_trace(chart, font, x=[bar.value for bar in chart.bars], orientation="h")
    downwards = {"range": [len(chart.bars) - 0.5, -0.5]}
    return [bars], {"bargap": 0.35, "xaxis": values, "yaxis": names | downwards}


def _upright_bars(chart: Bars, font: int) -> _Drawing:
    names, values = _bar_axes(chart, font, axes.upright_limits(chart))
    bars = _bar_trace(chart, font, y=[bar.value for bar in chart.bars])
    margin = {"t": 30, "b": 26, "l": 0, "r": 0}
    return [bars], {"bargap": 0.35, "xaxis": names, "yaxis": values, "margin": margin}
