"""Forecast: what comes next, and how sure we are."""

from forecasting.ui.common.shell import page
from forecasting.ui.forecast.page import forecast_page

with page("Forecast", heading=False) as project:
    forecast_page(project)
