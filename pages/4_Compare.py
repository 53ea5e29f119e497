"""Compare: which model would have been right?"""

import streamlit as st

from forecasting.ui.common.shell import page
from forecasting.ui.compare.results import show_results
from forecasting.ui.compare.run import run_comparison
from forecasting.ui.compare.setup import setup_row

with page("Compare") as project, st.container(gap="xsmall"):
    setup_row(project)
    result = run_comparison(project)
    if result is not None:
        show_results(project, result)
