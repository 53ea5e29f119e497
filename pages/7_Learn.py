"""How does SSA work?"""

from forecasting.ui.common.shell import page
from forecasting.ui.learn.course import course

with page("Learn", heading=False):
    course()
