"""Charts that several lessons share, in type large enough for the back of a room."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from forecasting.charts import style
from forecasting.core.messages import Message
from forecasting.data.series import Array
from forecasting.i18n import _

_TICKS = {"tickfont": {"size": 14}, "title": {"font": {"size": 15}}}


def slide(
    traces: Iterable[Any], x_title: str = "", y_title: str = "", height: int = 320, /, **layout: Any
) -> go.Figure:
    """The house style with larger type, and without the zoom that a stray click would set off."""
    figure = style.figure(traces, x_title, y_title, height, font={"size": 15}, dragmode=False)
    figure.update_layout(legend={"font": {"size": 14}}, xaxis=_TICKS, yaxis=_TICKS)
    return figure.update_layout(**layout)


def curve(values: Array, name: str, hue: str, first: int = 1, **line: Any) -> go.Scatter:
    """Values against their positions."""
    return go.Scatter(
        x=np.arange(first, first + len(values)),
        y=values,
        name=name,
        mode="lines",
        line={"color": hue, "width": 3, **line},
        yhoverformat=",.2f",
    )


def forecasts_figure(
    actual: pd.Series, paths: Mapping[Message, tuple[pd.Series, str]], height: int = 320
) -> go.Figure:
    """Forecasts of arrivals, each with its colour, over what happened."""
    traces = [style.line(actual, _("Actual"), style.ACTUAL)]
    traces += [style.line(path, name, hue, width=3) for name, (path, hue) in paths.items()]
    return slide(traces, "", _("arrivals"), height)


def tuning_figure(errors: pd.DataFrame, peeked: int, honest: int) -> go.Figure:
    """Each setting's validation and test error, with the rows that the two ways would pick."""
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
        dots(errors.loc[[peeked]], _("Flattering"), color=style.ALERT, size=18, symbol="diamond"),
        dots(errors.loc[[honest]], _("Honest"), color=style.colour(0), size=14),
    ]
    logs = {"type": "log", "dtick": "D2", "tickformat": ",~r"}
    titles = _("MAPE on the year before (%)"), _("MAPE on the test year (%)")
    return slide(traces, *titles, hovermode="closest", xaxis=logs, yaxis=logs)
