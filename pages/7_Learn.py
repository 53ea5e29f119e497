"""How does SSA work?"""

from forecasting.ui.lessons.course import course
from forecasting.ui.shell import page

with page("Learn", heading=False):
    course()
