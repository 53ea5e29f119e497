"""Home: what Eigencast is, and one click to a result."""

from forecasting.ui.home import home
from forecasting.ui.shell import page

with page("Home", heading=False) as project:
    home(project)
