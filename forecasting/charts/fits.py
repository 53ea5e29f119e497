"""A model's rehearsal on its training data."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from forecasting.charts.style import ACTUAL, colour, figure, line
from forecasting.core.messages import Text, msg
from forecasting.evaluation.backtest import Backtest


def rehearsal_figure(test: Backtest, unit: Text, height: int = 280) -> go.Figure:
    """Return the forecast from each origin, over the actual values. Shocks are left blank."""
    plan = test.plan
    scored = plan.y if plan.scored is None else plan.y.where(plan.scored)
    shown = scored.iloc[max(0, plan.cuts[0] - plan.horizon) : plan.cuts[-1] + plan.horizon]
    traces = [line(shown, msg("Actual"), ACTUAL, width=2.5)]
    for origin in range(len(plan.cuts)):
        ahead = test.path(origin).where(~np.isnan(plan.actuals[origin]))
        path = pd.concat([plan.train(origin).iloc[-1:], ahead])
        trace = line(path, msg("Forecasts"), colour(0), width=1.5)
        dots = {"size": [7] + [0] * plan.horizon, "line": {"width": 0}, "opacity": 1}
        traces.append(
            trace.update(mode="lines+markers", marker=dots, showlegend=not origin, legendgroup="f")
        )
    return figure(traces, y_title=unit, height=height)
