"""Home: what Eigencast is, and one click to each of its jobs."""

from forecasting.ui.common.shell import page
from forecasting.ui.home.page import home

with page("Home", heading=False) as project:
    home(project)
