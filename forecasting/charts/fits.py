"""A model's rehearsal on the end of its training data."""

import plotly.graph_objects as go

from forecasting.charts.comparison import forecasts_figure
from forecasting.charts.style import MUTED, colour
from forecasting.evaluation.comparison import Comparison
from forecasting.preparation.treatment import Treated


def validation_figure(result: Comparison, treated: Treated, unit: str) -> go.Figure:
    """One model and seasonal naive over the actual values."""
    model, naive = result.backtests
    figure = forecasts_figure(result, treated, {model: colour(0), naive: MUTED}, unit)
    return figure.update_layout(height=280)
