"""Many series: the same for every country or commodity in the file."""

from forecasting.ui.common.shell import page
from forecasting.ui.many.page import many_series

with page("Many series") as project:
    many_series(project)
