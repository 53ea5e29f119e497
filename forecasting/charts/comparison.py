"""Charts of a backtest. Each has a legend, so that it can be read once it is downloaded."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from forecasting.charts.style import (
    ACTUAL,
    ALERT,
    MUTED,
    dates,
    figure,
    filled_marks,
    line,
    plain,
    tint,
)
from forecasting.core.messages import Text, msg
from forecasting.data.frequency import calendar_of
from forecasting.evaluation.comparison import Comparison
from forecasting.evaluation.plan import Plan
from forecasting.preparation.treated import Treated

Colours = Mapping[str, str]
_SHADE = {"line_width": 0, "fillcolor": tint(MUTED, 0.14), "layer": "below"}
_HEIGHT, _LEGEND_ROW = 255, 20  # in pixels
_USUAL_MODELS = 4  # so many fit on a laptop's screen, with their table and their charts
# A download lacks the page's font, and names that were spaced for that font would touch.
_LEGEND_FONT = {"size": 11, "family": "sans-serif"}


def metric_title(plan: Plan) -> str:
    """Return the axis title of the error measure by which a backtest is ranked."""
    return "MAPE (%)" if plan.metric == "mape" else plan.metric.upper()


def forecasts_figure(
    result: Comparison, treated: Treated, colours: Colours, unit: Text, origin: int = -1
) -> go.Figure:
    """Return a chart of each model's forecast from one origin, over the actual values."""
    plan = result.plan
    cut = plan.cuts[origin]
    shown = plan.y.iloc[max(0, cut - max(plan.horizon * 3 // 2, 8)) : cut + plan.horizon]
    traces = [line(shown, msg("Actual"), ACTUAL, width=3.5)]
    traces += filled_marks(treated.series.loc[shown.index[0] : shown.index[-1]], treated.filled)
    traces += _lines(result, _paths(result, origin), colours)
    if len(unscored := plan.y[plan.left_out.intersection(plan.periods(origin))]):
        crosses = {"symbol": "x", "color": ALERT, "size": 9}
        traces.append(
            line(unscored, msg("Not scored"), ALERT).update(mode="markers", marker=crosses)
        )
    return _shaded(figure(traces, y_title=unit, **_look(result)), plan.periods(origin))


def errors_figure(result: Comparison, colours: Colours, unit: Text, origin: int = -1) -> go.Figure:
    """Return a chart of forecast less actual in each period, in percent unless one is zero."""
    actual = result.plan.actuals[origin]
    errors = _paths(result, origin).sub(actual, axis=0)
    if result.plan.metric == "mape":
        errors, unit = 100 * errors.div(abs(actual), axis=0), msg("% of the actual")
    title = msg("Error ({unit})", unit=unit)
    chart = figure(_lines(result, errors, colours), y_title=title, **_look(result))
    return chart.update_yaxes(zeroline=True, zerolinecolor=ACTUAL)


def horizon_figure(result: Comparison, colours: Colours) -> go.Figure:
    """Return a chart of the error at each step ahead, averaged over the origins."""
    ahead = msg("{periods!c} ahead", periods=calendar_of(result.plan.y.index).nouns)
    return _errors_along(result, result.by_horizon, colours, ahead)


def origin_figure(result: Comparison, colours: Colours, in_view: int = 0) -> go.Figure:
    """Return a chart of the error from each origin. The first `in_view` are shaded."""
    errors = result.by_origin.rename(index=plain)
    chart = _errors_along(result, errors, colours, msg("Last period known"))
    if in_view:
        label = {"text": plain(msg("† In view when chosen")), "textposition": "bottom left"}
        chart.add_vrect(-0.5, in_view - 0.5, label=label, **_SHADE)
    return chart.update_xaxes(type="category", nticks=8)


def _shaded(chart: go.Figure, periods: pd.PeriodIndex) -> go.Figure:
    first, last = dates(periods[[0, -1]])
    return chart.add_shape(type="rect", x0=first, x1=last, y0=0, y1=1, yref="paper", **_SHADE)


def _errors_along(
    result: Comparison, errors: pd.DataFrame, colours: Colours, along: Text
) -> go.Figure:
    traces = [
        go.Scatter(
            x=errors.index,
            y=column.to_numpy(),
            name=plain(result.title(str(key))),
            mode="lines+markers",
            line=_style(colours[key]) | {"color": colours[key]},
            yhoverformat=",.2f",
        )
        for key, column in errors.items()
    ]
    measure = metric_title(result.plan)
    return figure(traces, along, measure, yaxis={"rangemode": "tozero"}, **_look(result))


def _look(result: Comparison) -> dict[str, Any]:
    """Return a layout with a legend at its foot, and more height if the legend is long."""
    return {
        "height": _HEIGHT + _LEGEND_ROW * max(0, len(result.finished) - _USUAL_MODELS),
        "showlegend": True,
        "legend": {"yref": "container", "y": 0, "xref": "container", "font": _LEGEND_FONT},
        "margin": {"t": 10},
    }


def _paths(result: Comparison, origin: int) -> pd.DataFrame:
    return pd.DataFrame({key: test.path(origin) for key, test in result.finished.items()})


def _lines(result: Comparison, table: pd.DataFrame, colours: Colours) -> list[go.Scatter]:
    return [
        line(y, result.title(key), colours[key], **_style(colours[key])) for key, y in table.items()
    ]


def _style(hue: str) -> dict[str, Any]:
    return {"dash": "dash"} if hue == MUTED else {}
