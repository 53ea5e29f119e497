"""Forecast: what comes next, and how sure we are."""

from forecasting.ui.common.shell import page
from forecasting.ui.forecast import page as forecast

with page("Forecast", heading=False) as project:
    presenting = forecast.top_bar()
    if not presenting:
        forecast.controls(project)
    if results := forecast.computed(project):
        forecast.briefing(results, presenting)
