"""SVR with drivers: its forecasts, its error surface and its sensitivity."""

import pandas as pd
import plotly.graph_objects as go

from forecasting.charts import style
from forecasting.core.messages import Text, msg, named
from forecasting.evaluation.driver_scores import FORECAST, HINDSIGHT, DriverTrial
from forecasting.i18n import _, formats
from forecasting.models.drivers.tuning import Tuning

AXES: dict[str, Text] = {"bandwidth": msg("Bandwidth σ²"), "c": "C", "epsilon": msg("Epsilon")}
_LOOKS = {FORECAST: (style.colour(0), "solid"), HINDSIGHT: (style.colour(1), "dash")}


def trial_figure(trial: DriverTrial, unit: str) -> go.Figure:
    """Return a chart of the forecasts over the actual values, after some of the past."""
    plan = trial.plan
    shown = plan.y.iloc[: plan.cuts[-1] + plan.horizon].iloc[
        -plan.horizon - max(2 * plan.horizon, 12) :
    ]
    traces = [style.line(shown, msg("Actual"), style.ACTUAL)]
    for name, test in trial.backtests.items():
        hue, dash = _LOOKS.get(name, (style.MUTED, "dot"))
        traces.append(style.line(test.path(), name, hue, dash=dash))
    return style.figure(traces, y_title=named(unit), height=320)


def surface_figure(tuning: Tuning, metric: str) -> go.Figure:
    """Return the validation error over C and the bandwidth, with the chosen pair marked."""
    surface, best = tuning.surface, tuning.best
    label = _("MAPE (%)") if metric == "MAPE" else metric
    digits = style.number_format(surface)
    cells = go.Heatmap(
        x=[formats.digits(value, "g") for value in surface.index],
        y=[formats.digits(value, "g") for value in surface.columns],
        z=surface.to_numpy().T,
        colorscale="Viridis_r",
        # A few wild cells would otherwise flatten the colours of all the rest.
        zmin=surface.min(axis=None),
        zmax=surface.stack().quantile(0.9),
        colorbar={"title": {"text": label}, "thickness": 12, "tickformat": ",~r"},
        texttemplate=f"%{{z:{digits}}}" if surface.size <= 50 else "",
        hovertemplate=f"C %{{x}}, σ² %{{y}}: {label} %{{z:{digits}}}<extra></extra>",
    )
    figure = style.figure([cells], AXES["c"], AXES["bandwidth"], 340, hovermode="closest")
    x, y = surface.index.get_loc(best.c), surface.columns.get_loc(best.bandwidth)
    outline = {"color": style.ALERT, "width": 3}
    figure.add_shape(type="rect", x0=x - 0.5, x1=x + 0.5, y0=y - 0.5, y1=y + 0.5, line=outline)
    return figure.update_xaxes(type="category", nticks=12).update_yaxes(type="category")


def sensitivity_figure(scores: pd.DataFrame, name: str, chosen: float) -> go.Figure:
    """Return NMSE above and the share of support vectors below, as one setting varies."""
    scores = scores[scores.index > 0]  # a log axis has no place for an epsilon of zero
    curves = (
        ("training_nmse", _("Training"), style.colour(0), "y", ".3f"),
        ("validation_nmse", _("Validation"), style.colour(1), "y", ".3f"),
        ("support_share", _("Support vectors (%)"), style.colour(2), "y2", ".0f"),
    )
    traces = [
        go.Scatter(
            x=scores.index.to_numpy(dtype=float),
            y=scores[column].to_numpy(),
            name=label,
            mode="lines+markers",
            line={"color": hue},
            yaxis=axis,
            yhoverformat=digits,
            showlegend=axis == "y",
        )
        for column, label, hue, axis, digits in curves
    ]
    figure = style.figure(
        traces,
        AXES[name],
        "NMSE",
        380,
        xaxis={"type": "log", "anchor": "y2", "dtick": 1, "tickformat": ",~r"},
        yaxis={"domain": [0.4, 1], "rangemode": "tozero"},
        yaxis2={
            "domain": [0, 0.32],
            "range": [-5, 105],
            "title": {"text": _("Support vectors (%)")},
        },
        hoversubplots="axis",
    )
    if chosen > 0:
        mark = {"color": style.MUTED, "dash": "dot"}
        figure.add_shape(type="line", x0=chosen, x1=chosen, y0=0, y1=1, yref="paper", line=mark)
    return figure
