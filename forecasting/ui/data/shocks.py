"""Gaps and shocks: what was found, and what the user does about each."""

from collections.abc import Iterable
from functools import partial

import pandas as pd
import streamlit as st

from forecasting.data.gaps import describe_spans, runs_of
from forecasting.data.shocks.detection import Finding
from forecasting.data.shocks.shock import Shock
from forecasting.i18n import _
from forecasting.preparation.history import History
from forecasting.preparation.pipeline import prepare
from forecasting.preparation.treatment import FILL_NAMES
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.widgets import action, bound, text
from forecasting.ui.data.series import DRAFT, draft_span, open_findings, period_widget

_ACTIONS = {"keep": "Keep it", "bridge": "Bridge it", "start-after": "Start after it"}


def gaps_and_shocks(project: Project) -> None:
    shocks, gaps = st.columns([2, 1], gap="large")
    with shocks:
        _shocks(project)
    with gaps:
        _gaps(project)


def _gaps(project: Project) -> None:
    y, unit = project.y, project.calendar.unit
    missing = int(y.isna().sum())
    st.markdown("**Gaps**")
    if missing:
        spans = describe_spans(runs_of(y.isna()), most=12)
        st.markdown(text(f"No value for {missing:,} {unit}{'s' * (missing > 1)}: {spans}."))
    else:
        st.markdown(f"Every {unit} has a value.")
    if missing or any(shock.action == "bridge" for shock in project.treatment.shocks):
        bound(
            st.radio,
            "Fill gaps and bridge shocks by",
            project.treatment.fill,
            lambda fill: _treat(fill=fill),
            "data:fill",
            options=list(FILL_NAMES),
            format_func=lambda fill: _("{fill!c}", fill=FILL_NAMES[fill]),
            captions=[
                "Joins the two ends and adds the usual seasons.",
                "Follows the trend and cycles that SSA finds.",
            ],
        )


def _shocks(project: Project) -> None:
    y, accepted = project.y, project.treatment.shocks
    st.markdown("**Shocks**")
    found = open_findings(project)
    if span := draft_span(project):
        _draft(y.index, *span)
    for place, shock in enumerate(accepted):
        _accepted(place, shock, y.index)
    if accepted:
        st.caption(
            "Keep leaves the values as they are. Bridge replaces them with estimates. Start after "
            "drops them and all that came before."
        )
    for finding in found:
        _suggested(finding)
    if not found and not accepted and not span:
        st.markdown("No sudden fall or suspect run of zeros was found.")
    if not span:
        last = project.train.index[-1]
        action("Mark a span yourself", partial(_set_draft, (last, last)), "data:mark")


def _suggested(finding: Finding) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"**{text(finding.shock.describe())}**  \n{text(finding.reason)}", width="stretch"
        )
        action("Accept", partial(_add, finding.shock), f"data:accept:{finding.shock.first}")


def _accepted(place: int, shock: Shock, index: pd.PeriodIndex) -> None:
    def swap(*replacement: Shock) -> None:
        shocks = state.current().treatment.shocks
        _set_shocks((*shocks[:place], *replacement, *shocks[place + 1 :]))

    with st.container(border=True):
        outside = "" if shock.covers(index).any() else " lies outside the chosen span"
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{text(shock.describe())}**{outside}", width="stretch")
            action("Remove", swap, f"data:remove:{place}", type="tertiary")
        bound(
            st.radio,
            "What to do",
            shock.action,
            lambda chosen: swap(shock.but(action=chosen)),
            f"data:action:{place}",
            options=list(_ACTIONS),
            format_func=_ACTIONS.get,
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
                "Shock starts", first, index, lambda p: _set_draft((p, max(p, last))), "data:first"
            )
        with end:
            period_widget(
                "Shock ends", last, index, lambda p: _set_draft((min(p, first), p)), "data:last"
            )
        name.text_input("Name", key="data:shock-name", max_chars=60, placeholder="Optional")
        with st.container(horizontal=True):
            action("Add this shock", add, "data:add", type="primary")
            action("Cancel", partial(_set_draft, None), "data:cancel")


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
