"""A briefing's plots as Plotly figures, and the look that they share with the exports."""

from dataclasses import dataclass

import pandas as pd
import plotly.graph_objects as go

from forecasting.briefing.axes import ValueAxis, date_labels, date_ticks
from forecasting.briefing.content import Plot, Trace
from forecasting.briefing.words import Words
from forecasting.charts import style
from forecasting.i18n import language
from forecasting.i18n.catalogues import marks

FORECAST = style.colour(0)
RANGE_OPACITIES = (0.14, 0.32)  # outer, inner


@dataclass(frozen=True)
class LineStyle:
    colour: str
    width: float = 2.0
    dashed: bool = False


_LOOKS = {
    "actual": LineStyle(style.ACTUAL, 1.6),
    "forecast": LineStyle(FORECAST, 2.6),
    "filled": LineStyle(style.ALERT),
    "trend": LineStyle(style.colour(2), 3.0),
    "seasons": LineStyle(style.colour(1)),
    "bootstrap": LineStyle(style.colour(6), 1.2, dashed=True),
}


def looks(plot: Plot) -> list[tuple[Trace, LineStyle]]:
    """Each trace with its look. Scenarios take the palette's colours after the forecast's."""
    scenarios = [trace for trace in plot.traces if trace.role == "scenario"]
    return [
        (trace, _LOOKS.get(trace.role) or LineStyle(style.colour(1 + scenarios.index(trace))))
        for trace in plot.traces
    ]


def briefing_figure(plot: Plot, words: Words, height: int = 380, font: int = 14) -> go.Figure:
    """The plot with its dates and numbers written in the language being spoken."""
    labels = pd.Series(date_labels(plot, words), index=plot.index)

    def points(values: pd.Series, name: str) -> dict[str, object]:
        return {
            "x": labels[values.index].tolist(),
            "y": values.to_numpy(),
            "name": style.plain(name),
            "yhoverformat": f",.{words.measure.decimals}f",
        }

    traces = []
    for shaded, opacity in zip(plot.ranges, RANGE_OPACITIES, strict=False):
        edge = {"mode": "lines", "line": {"width": 0}, "legendgroup": shaded.name}
        bounds = [words.range(*pair) for pair in zip(shaded.lower, shaded.upper, strict=True)]
        traces += [
            go.Scatter(**points(shaded.lower, ""), **edge, showlegend=False, hoverinfo="skip"),
            go.Scatter(
                **points(shaded.upper, shaded.name),
                **edge,
                fill="tonexty",
                fillcolor=style.tint(FORECAST, opacity),
                text=bounds,
                hovertemplate="%{text}",
                legendrank=2000,
            ),
        ]
    traces += [_trace(trace, look, points(trace.values, trace.name)) for trace, look in looks(plot)]

    axis, ticks = ValueAxis.of(plot), date_ticks(plot, words, 7 if plot.ranges else 5)
    figure = style.figure(traces, y_title=plot.unit, height=height, showlegend=True)
    figure.update_layout(
        separators="".join(marks(language())),
        legend={"traceorder": "normal", "font": {"size": font}},
        xaxis={
            "type": "category",
            "categoryarray": labels.tolist(),
            "tickvals": [labels.iloc[position] for position in ticks],
            "tickfont": {"size": font},
        },
        yaxis={
            "range": [axis.low, axis.high],
            "tickvals": axis.ticks,
            "tickformat": f",.{axis.decimals}f",
            "tickfont": {"size": font},
            "title": {"font": {"size": font}},
        },
    )
    return figure


def _trace(trace: Trace, look: LineStyle, points: dict[str, object]) -> go.Bar | go.Scatter:
    if trace.role == "seasons":
        return go.Bar(**points, marker={"color": look.colour})
    if trace.role == "filled":
        marker = {"symbol": "circle-open", "color": look.colour}
        return go.Scatter(**points, mode="markers", marker=marker)
    line = {"color": look.colour, "width": look.width, "dash": "dash" if look.dashed else "solid"}
    return go.Scatter(**points, mode="lines", line=line, showlegend=bool(trace.name))
