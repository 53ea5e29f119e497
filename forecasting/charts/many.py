"""Charts of many series at once."""

from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go

from forecasting.charts.style import ACTUAL, figure, line, plain
from forecasting.core.messages import msg, named


def wins_figure(wins: pd.Series, colours: Mapping[str, str]) -> go.Figure:
    """On how many series each model was best."""
    bars = go.Bar(
        x=wins.to_numpy(),
        y=[plain(named(name)) for name in wins.index],
        orientation="h",
        marker_color=[colours[name] for name in wins.index],
        texttemplate="%{x}",
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    return figure(
        [bars],
        msg("Series won"),
        height=110 + 34 * len(wins),
        yaxis={"autorange": "reversed", "type": "category"},
        xaxis_dtick=1 if wins.max() < 8 else None,
        margin_r=30,
    )


def small_figure(y: pd.Series, forecast: pd.Series, model: str, hue: str) -> go.Figure:
    """The recent past of one series, and its best model's forecast."""
    recent = y.iloc[-4 * max(len(forecast), 5) :]
    traces = [line(recent, msg("Actual"), ACTUAL, width=1.5)]
    traces += [line(forecast, named(model), hue, dash="dot", width=2.5)] if len(forecast) else []
    return figure(traces, height=170, showlegend=False, margin_t=5, yaxis_tickformat="~s")
