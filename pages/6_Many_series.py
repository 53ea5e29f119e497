"""Many series: which markets make up the total, and which are driving it."""

from forecasting.ui.common.shell import page
from forecasting.ui.many.page import many_series

with page("Many series", heading=False) as project:
    many_series(project)
