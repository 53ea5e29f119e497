"""Charts of a backtest."""

from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go

from forecasting.charts.style import ACTUAL, MUTED, figure, filled_marks, line, plain, tint
from forecasting.evaluation.comparison import Comparison
from forecasting.preparation.treatment import Treated

Colours = Mapping[str, str]


def metric_title(result: Comparison) -> str:
    return "MAPE (%)" if result.plan.metric == "mape" else result.plan.metric.upper()


def score_bars(result: Comparison, colours: Colours) -> go.Figure:
    """The ranking error of each model, best at the top."""
    scores = result.scores.loc[list(result.finished), result.plan.metric]
    bars = go.Bar(
        x=scores.to_numpy(),
        y=[plain(name) for name in scores.index],
        orientation="h",
        marker_color=[colours[name] for name in scores.index],
        texttemplate="%{x:,.1f}" if result.plan.metric == "mape" else "%{x:,.2f}",
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    return figure(
        [bars],
        metric_title(result),
        height=max(360, 80 + 26 * len(scores)),
        yaxis={"autorange": "reversed", "type": "category"},
        margin_r=40,
    )


def forecasts_figure(
    result: Comparison, treated: Treated, colours: Colours, unit: str, origin: int = -1
) -> go.Figure:
    """Each model's forecast from one origin, over the actual values."""
    plan = result.plan
    cut = plan.cuts[origin]
    shown = plan.y.iloc[max(0, cut - max(2 * plan.horizon, 12)) : cut + plan.horizon]
    traces = [line(shown, "Actual", ACTUAL, width=3.5)]
    traces += filled_marks(treated.series.loc[shown.index[0] : shown.index[-1]], treated.filled)
    traces += _lines(_paths(result, origin), colours)
    chart = figure(traces, y_title=unit)
    span = traces[-1].x if result.finished else None
    if span is not None:
        chart.add_shape(
            type="rect",
            x0=span[0],
            x1=span[-1],
            y0=0,
            y1=1,
            yref="paper",
            line_width=0,
            fillcolor=tint(MUTED, 0.12),
            layer="below",
        )
    return chart


def errors_figure(result: Comparison, colours: Colours, unit: str, origin: int = -1) -> go.Figure:
    """Forecast less actual in each test period: in percent, unless an actual is zero."""
    actual = result.plan.actuals[origin]
    errors = _paths(result, origin).sub(actual, axis=0)
    if result.plan.metric == "mape":
        errors, unit = 100 * errors.div(abs(actual), axis=0), "% of the actual"
    chart = figure(_lines(errors, colours), y_title=f"Error ({unit})")
    return chart.update_yaxes(zeroline=True, zerolinecolor=ACTUAL)


def horizon_figure(result: Comparison, colours: Colours, period: str) -> go.Figure:
    """The error at each step ahead, averaged over the origins."""
    traces = [
        go.Scatter(
            x=errors.index,
            y=errors.to_numpy(),
            name=plain(name),
            mode="lines+markers",
            line=_style(colours[name]) | {"color": colours[name]},
            yhoverformat=",.2f",
        )
        for name, errors in result.by_horizon.items()
    ]
    return figure(
        traces, f"{period.title()}s ahead", metric_title(result), yaxis_rangemode="tozero"
    )


def origin_figure(result: Comparison, colours: Colours) -> go.Figure:
    """The error of the forecast made at each origin."""
    traces = [trace.update(mode="lines+markers") for trace in _lines(result.by_origin, colours)]
    return figure(traces, "Last period known", metric_title(result), yaxis_rangemode="tozero")


def _paths(result: Comparison, origin: int) -> pd.DataFrame:
    return pd.DataFrame({key: test.path(origin) for key, test in result.finished.items()})


def _lines(table: pd.DataFrame, colours: Colours) -> list[go.Scatter]:
    return [line(y, name, colours[name], **_style(colours[name])) for name, y in table.items()]


def _style(hue: str) -> dict[str, str]:
    return {"dash": "dash"} if hue == MUTED else {}
