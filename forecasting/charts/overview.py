"""A series at a glance."""

import pandas as pd
import plotly.graph_objects as go

from forecasting.charts.style import ACTUAL, colour, figure, filled_marks, line
from forecasting.core.messages import msg, named
from forecasting.preparation.treated import Treated


def overview_figure(treated: Treated, trend: pd.Series, unit: str) -> go.Figure:
    """The data, with its trend drawn through it."""
    traces = [
        line(treated.series, msg("Data"), ACTUAL, width=1.5),
        line(trend, msg("Trend"), colour(0), width=3),
        *filled_marks(treated.series, treated.filled),
    ]
    return figure(traces, y_title=named(unit), height=330)
