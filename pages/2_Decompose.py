"""Decompose: what is this series made of?"""

import streamlit as st

from forecasting.ui.decompose.layout import workbench
from forecasting.ui.decompose.markup import STYLE
from forecasting.ui.shell import page

with page("Decompose"):
    st.html(STYLE)
    workbench()
