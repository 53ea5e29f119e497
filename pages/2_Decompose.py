"""Decompose: what is this series made of?"""

from forecasting.ui.common.shell import page
from forecasting.ui.decompose.layout import workbench

with page("Decompose", heading=False):
    workbench()
