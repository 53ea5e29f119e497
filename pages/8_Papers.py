"""Do the published results hold?"""

from forecasting.ui.common.shell import page
from forecasting.ui.papers.page import papers

with page("Papers", heading=False):
    papers()
