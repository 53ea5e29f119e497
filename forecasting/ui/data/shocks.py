"""Gaps and shocks: what was found, and what the user does about each."""

from collections.abc import Iterable
from functools import partial

import pandas as pd
import streamlit as st

from forecasting.core.messages import msg
from forecasting.data.gaps import describe_spans, runs_of
from forecasting.data.shocks.finding import Finding
from forecasting.data.shocks.shock import Shock
from forecasting.i18n import _
from forecasting.preparation.history import History
from forecasting.preparation.pipeline import prepare
from forecasting.preparation.treatment import FILL_NAMES
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.options import choice
from forecasting.ui.common.widgets import action, text
from forecasting.ui.data.series import DRAFT, draft_span, open_findings, period_widget

_ACTIONS = {
    "keep": msg("Keep it"),
    "bridge": msg("Bridge it"),
    "start-after": msg("Start after it"),
}


def gaps_and_shocks(project: Project) -> None:
    shocks, gaps = st.columns([2, 1], gap="large")
    with shocks:
        _shocks(project)
    with gaps:
        _gaps(project)


def _gaps(project: Project) -> None:
    y, calendar = project.y, project.calendar
    missing = int(y.isna().sum())
    st.markdown(_("**Gaps**"))
    if missing:
        spans = describe_spans(runs_of(y.isna()), most=12)
        st.markdown(
            text(
                _("No value for {periods}: {spans}.", periods=calendar.count(missing), spans=spans)
            )
        )
    else:
        st.markdown(_("Every {period} has a value.", period=calendar.noun))
    if missing or any(shock.action == "bridge" for shock in project.treatment.shocks):
        choice(
            _("Fill gaps and bridge shocks by"),
            {fill: msg("{fill!c}", fill=name) for fill, name in FILL_NAMES.items()},
            project.treatment.fill,
            lambda fill: _treat(fill=fill),
            "data:fill",
            st.radio,
            captions=[
                _("Joins the two ends and adds the usual seasons."),
                _("Follows the trend and cycles that SSA finds."),
            ],
        )


def _shocks(project: Project) -> None:
    y, accepted = project.y, project.treatment.shocks
    st.markdown(_("**Shocks**"))
    found = open_findings(project)
    if span := draft_span(project):
        _draft(y.index, *span)
    for place, shock in enumerate(accepted):
        _accepted(place, shock, y.index)
    if accepted:
        st.caption(
            _(
                "Keep leaves the values as they are. Bridge replaces them with estimates. Start "
                "after drops them and all that came before."
            )
        )
    for finding in found:
        _suggested(finding)
    if not found and not accepted and not span:
        st.markdown(_("No sudden fall or suspect run of zeros was found."))
    if not span:
        last = project.train.index[-1]
        action(_("Mark a span yourself"), partial(_set_draft, (last, last)), "data:mark")


def _suggested(finding: Finding) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"**{text(finding.shock.describe())}**  \n{text(finding.reason)}", width="stretch"
        )
        action(_("Accept"), partial(_add, finding.shock), f"data:accept:{finding.shock.first}")


def _accepted(place: int, shock: Shock, index: pd.PeriodIndex) -> None:
    def swap(*replacement: Shock) -> None:
        shocks = state.current().treatment.shocks
        _set_shocks((*shocks[:place], *replacement, *shocks[place + 1 :]))

    with st.container(border=True):
        heading = f"**{text(shock.describe())}**"
        if not shock.covers(index).any():
            heading = _("{shock} lies outside the chosen span", shock=heading)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(heading, width="stretch")
            action(_("Remove"), swap, f"data:remove:{place}", type="tertiary")
        choice(
            _("What to do"),
            _ACTIONS,
            shock.action,
            lambda chosen: swap(shock.but(action=chosen)),
            f"data:action:{place}",
            st.radio,
            horizontal=True,
            label_visibility="collapsed",
        )


def _draft(index: pd.PeriodIndex, first: pd.Period, last: pd.Period) -> None:
    def add() -> None:
        name = st.session_state["data:shock-name"].strip()
        _add(Shock.build(first=str(first), last=str(last), label=name))
        _set_draft(None)

    with st.container(border=True):
        start, end, name = st.columns(3)
        with start:
            period_widget(
                _("Shock starts"),
                first,
                index,
                lambda p: _set_draft((p, max(p, last))),
                "data:first",
            )
        with end:
            period_widget(
                _("Shock ends"), last, index, lambda p: _set_draft((min(p, first), p)), "data:last"
            )
        name.text_input(_("Name"), key="data:shock-name", max_chars=60, placeholder=_("Optional"))
        with st.container(horizontal=True):
            action(_("Add this shock"), add, "data:add", type="primary")
            action(_("Cancel"), partial(_set_draft, None), "data:cancel")


def _set_draft(span: tuple[pd.Period, pd.Period] | None) -> None:
    st.session_state[DRAFT] = span


def _add(shock: Shock) -> None:
    _set_shocks(dict.fromkeys((*state.current().treatment.shocks, shock)))


def _set_shocks(shocks: Iterable[Shock]) -> None:
    _treat(shocks=sorted(shocks, key=lambda shock: shock.first))


def _treat(**changes: object) -> None:
    """Change the treatment, unless that would leave nothing to train on."""
    project = state.current()
    treatment = project.treatment.but(**changes)
    if len(treatment.shocks) >= len(project.treatment.shocks):
        for y in (project.train, project.y):
            prepare(History.of(y), treatment)
    state.change(treatment=treatment)
