"""Decompose: what is this series made of?"""

from forecasting.ui.common.live_chart import load_plotly
from forecasting.ui.common.shell import page
from forecasting.ui.decompose.layout import workbench

with page("Decompose", heading=False):
    load_plotly()
    workbench()
