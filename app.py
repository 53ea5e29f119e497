"""Home: what Eigencast is, and one click to a result."""

from forecasting.ui.shell import page

with page("Home"):
    pass
