"""Decompose: what is this series made of?"""

import streamlit as st

from forecasting.ui.common.shell import page
from forecasting.ui.decompose.layout import workbench
from forecasting.ui.decompose.markup import STYLE

with page("Decompose"):
    st.html(STYLE)
    workbench()
