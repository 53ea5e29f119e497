"""The question whether a very low last value is complete, on which its year's total depends."""

import streamlit as st

from forecasting.i18n import _
from forecasting.preparation.survey import Survey
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.widgets import action, text
from forecasting.ui.data.treating import change_treatment


def completeness_question(project: Project, page: str) -> None:
    """Ask whether the series ends in a period that was partly counted, or in a real fall."""
    y, treatment = project.y, project.treatment
    for finding in Survey.of(y, treatment).findings:
        if finding.is_sure and finding.shock.kind == "incomplete":
            break
    else:
        return
    before = y.index[~finding.shock.covers(y.index)][-1]
    kept = (*treatment.shocks, finding.shock.but(action="keep", kind="outlier"))
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        asked = _("The value for {period} is very low. Is it complete?", period=y.index[-1])
        st.markdown(text(asked), width="stretch")
        action(_("No, forecast it"), lambda: state.change(end=str(before)), f"{page}:incomplete")
        action(_("Yes, it is right"), lambda: change_treatment(shocks=kept), f"{page}:complete")
