"""Charts that several lessons share, in type large enough for the back of a room."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from forecasting.charts import style
from forecasting.core.messages import Message, Text, msg
from forecasting.data.series import Array
from forecasting.i18n import _, formats, say

_ACTUAL = msg("Actual")
_TICKS = {"tickfont": {"size": 14}, "title": {"font": {"size": 15}, "standoff": 10}}


def short(value: float, decimals: int = 1) -> str:
    """Return a number with few digits, a true minus sign, and never a negative zero."""
    return formats.digits(round(float(value), decimals) + 0.0, f",.{decimals}f").replace("-", "−")


def figure_of(
    traces: Iterable[Any], x_title: str = "", y_title: str = "", /, **layout: Any
) -> go.Figure:
    """Return a figure with large type, and without the zoom that a stray click sets off."""
    figure = style.figure(traces, x_title, y_title, font={"size": 15}, dragmode=False)
    figure.update_layout(
        legend={"font": {"size": 15}}, margin={"t": 14}, xaxis=_TICKS, yaxis={**_TICKS, "nticks": 6}
    )
    return figure.update_layout(**layout)


def curve(values: Array, name: str, hue: str, first: int = 1, **line: Any) -> go.Scatter:
    """Return a thick line of values against their positions, which count from `first`."""
    series = pd.Series(values, range(first, first + len(values)))
    return style.line(series, name, hue, **{"width": 3} | line)


def forecasts_figure(
    actual: pd.Series, paths: Mapping[Message, tuple[pd.Series, str]], known: Text = _ACTUAL
) -> go.Figure:
    """Forecasts of arrivals, each with its colour, over what happened."""
    traces = [style.line(actual / 1000, known, style.ACTUAL)]
    traces += [style.line(path / 1000, name, hue, width=3) for name, (path, hue) in paths.items()]
    months = max(path.index[-1] for path, _hue in paths.values()).ordinal - actual.index[0].ordinal
    years = {"tickformat": "%Y", "dtick": f"M{12 * (1 + months // 60)}"}
    return figure_of(traces, "", _("Thousand arrivals"), xaxis=years)


def errors_figure(errors: Mapping[Message, tuple[pd.Series, str]], x_title: str) -> go.Figure:
    """Bars of some models' MAPEs side by side, each with its colour."""
    bars = [
        go.Bar(x=each.index, y=each, name=say(name), marker_color=hue, yhoverformat=".1f")
        for name, (each, hue) in errors.items()
    ]
    return figure_of(bars, x_title, _("MAPE (%)"), xaxis={"tickformat": "d"})


def tuning_figure(errors: pd.DataFrame, picks: Mapping[Message, int]) -> go.Figure:
    """Return each setting's validation and test error, with the mistaken and the honest pick."""
    (peeking, peeked), (waiting, honest) = picks.items()
    setting = _(
        "Window {window}, {count} components", window="%{customdata[0]}", count="%{customdata[1]}"
    )
    scores = _("Year before {before}%, test year {test}%", before="%{x:.1f}", test="%{y:.1f}")

    def dots(rows: pd.DataFrame, name: str, **marker: Any) -> go.Scatter:
        return go.Scatter(
            x=rows["validation"],
            y=rows["test"],
            customdata=rows[["window", "components"]],
            name=name,
            mode="markers",
            marker=marker,
            hovertemplate=f"{setting}<br>{scores}<extra></extra>",
        )

    traces = [
        dots(errors, _("One setting"), color=style.MUTED, size=8, opacity=0.7),
        dots(errors.loc[[peeked]], say(peeking), color=style.ALERT, size=18, symbol="diamond"),
        dots(errors.loc[[honest]], say(waiting), color=style.colour(0), size=14),
    ]
    logs = {"type": "log", "tickvals": [2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 200, 500]}
    titles = _("MAPE on the year before (%)"), _("MAPE on the test year (%)")
    return figure_of(traces, *titles, hovermode="closest", xaxis=logs, yaxis=logs)
