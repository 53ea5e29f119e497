"""A paper's test span, with each forecast of it."""

import plotly.graph_objects as go

from forecasting.charts import style
from forecasting.core.messages import msg
from forecasting.papers.results import NAIVE, Replication

_MONTHS_BEFORE = 24


def outcome_figure(outcome: Replication) -> go.Figure:
    """Return a chart of a paper's test span. Forecasts that saw that span are dashed."""
    tested = max(map(len, outcome.forecasts.values()), default=0)
    traces = [
        style.line(
            outcome.actual.iloc[-tested - _MONTHS_BEFORE :], msg("Actual"), style.ACTUAL, width=3
        )
    ]
    for position, (name, path) in enumerate(outcome.forecasts.items()):
        hue, dash = (style.MUTED, "dot") if name == NAIVE else (style.colour(position), "solid")
        traces.append(style.line(path, name, hue, dash=dash))
    traces += [style.line(p, n, style.colour(0), dash="dash") for n, p in outcome.helped.items()]
    return style.figure(traces, y_title=outcome.unit, height=340)
