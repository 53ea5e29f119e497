"""Many series: the same for every country or commodity in the file."""

from forecasting.ui.many import many_series
from forecasting.ui.shell import page

with page("Many series") as project:
    many_series(project)
