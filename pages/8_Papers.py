"""Do the published results hold?"""

from forecasting.ui.papers import papers
from forecasting.ui.shell import page

with page("Papers"):
    papers()
