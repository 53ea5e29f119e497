"""A series at a glance."""

import pandas as pd
import plotly.graph_objects as go

from forecasting.charts.series import shade
from forecasting.charts.style import ACTUAL, MUTED, colour, figure, line
from forecasting.core.messages import msg, named
from forecasting.data.frequency import calendar_of
from forecasting.data.shocks.finding import covered
from forecasting.preparation.treated import Treated


def overview_figure(y: pd.Series, treated: Treated, trend: pd.Series, unit: str) -> go.Figure:
    """Return the published values, and a trend that stops where a year or more is estimated."""
    spans = {s: y.index[s.covers(y.index)] for s in treated.treatment.shocks if s.is_replaced}
    long = {s: span for s, span in spans.items() if len(span) >= calendar_of(y.index).per_year}
    trend = trend.mask(covered(long, trend.index))
    traces = [
        line(y, msg("Data"), ACTUAL, width=1.5),
        line(trend, msg("Trend"), colour(0), width=3),
    ]
    drawn = figure(traces, y_title=named(unit), height=330)
    for shock, span in long.items():
        shade(drawn, span[0], span[-1], MUTED, shock.name)
    return drawn
