"""Try a model on the training data, and keep it."""

import streamlit as st

from forecasting.charts.fits import rehearsal_figure
from forecasting.core.errors import message_of
from forecasting.core.messages import Text, msg, named
from forecasting.evaluation.fits import fit_once
from forecasting.evaluation.rehearsal import Rehearsal
from forecasting.i18n import _
from forecasting.models.base import Fitted, Spec
from forecasting.project.project import Project
from forecasting.ui.common.candidates import keep_row
from forecasting.ui.common.cards import cards
from forecasting.ui.common.export import show_python
from forecasting.ui.common.options import disclosure
from forecasting.ui.common.rehearsal import protocol, rehearse, score_card
from forecasting.ui.common.shell import link
from forecasting.ui.common.widgets import chart, show_messages, text, worth_the_wait
from forecasting.ui.models.fit_report import fit_report


def try_fit(project: Project, spec: Spec, key: str) -> Fitted | None:
    """Return the model fitted to the training span, or show why it failed and return None."""
    train = project.train
    if not worth_the_wait(spec.seconds(len(train), project.calendar.season), f"{key}:fit"):
        return None
    try:
        with st.spinner(_("Fitting to the training data…")):
            return fit_once(project.anchored(spec), train, project.drivers_for(spec))
    except Exception as error:
        st.error(text(msg("This model failed. {reason}", reason=message_of(error))))
        return None


def preview(project: Project, spec: Spec, fitted: Fitted | None, name: Text, key: str) -> None:
    """Show a model's rehearsal, and the offer to keep it as `name`."""
    if fitted is not None and (rehearsal := rehearse(project, spec, key)):
        cards([score_card(rehearsal)])
        rehearsal_chart(project, rehearsal, key)
    footer(project, spec, fitted, name, key)


def rehearsal_chart(project: Project, rehearsal: Rehearsal, key: str) -> None:
    if not rehearsal.test.failure:
        figure = rehearsal_figure(rehearsal.test, named(project.unit))
        chart(figure, protocol(rehearsal.test.plan), f"{key}:rehearsal")


def footer(project: Project, spec: Spec, fitted: Fitted | None, name: Text, key: str) -> None:
    keep_row(project, spec, name, key)
    with st.container(horizontal=True, vertical_alignment="center"):
        if fitted is not None:
            disclosure(_("What it chose"), f"{key}:chose", 760, lambda: fit_report(fitted))
        disclosure(
            _("As Python"),
            f"{key}:python",
            560,
            lambda: show_python(project, project.anchored(spec)),
        )
        link("Compare", msg("Go to Compare"))
    if fitted is not None:
        show_messages(fitted.result.warnings)
