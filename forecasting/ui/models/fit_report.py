"""What a fitted model chose, on a page."""

import pandas as pd
import streamlit as st

from forecasting.i18n import _
from forecasting.models.base import Fitted
from forecasting.models.choices import choices_of
from forecasting.ui.common.series_tests import residual_diagnostics
from forecasting.ui.common.widgets import show_messages, text


def fit_report(fitted: Fitted) -> None:
    """Show the choices of a model and of every model inside it, with any diagnostics."""
    rows = pd.DataFrame(choices_of(fitted.result), columns=[_("Part"), _("What it chose")])
    if rows.empty:
        st.caption(_("This model has nothing to choose."))
    else:
        st.table(rows.map(text), hide_index=True, border="horizontal")
    show_messages(notes=fitted.result.notes)
    residual_diagnostics(fitted)
