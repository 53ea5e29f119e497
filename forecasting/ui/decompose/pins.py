"""Two groupings or windows side by side, and their way on to Compare."""

from functools import partial

import streamlit as st

from forecasting.charts.ssa.result import reconstruction, validation_chart
from forecasting.project.grouping_result import GroupingResult
from forecasting.project.workbench import Setup
from forecasting.ui.common import state
from forecasting.ui.common.shell import link
from forecasting.ui.common.widgets import action, chart, guarded, text
from forecasting.ui.decompose.feedback import verdicts
from forecasting.ui.decompose.markup import cards
from forecasting.ui.decompose.session import Session

_LETTERS = "AB"
_MOST_NAME = 100


def pins(session: Session) -> None:
    pinned = session.study.project.workbench.pins
    if not all(pinned):
        st.caption("Pin this grouping, change the window or the groups, and pin again.")
    with st.container(horizontal=True, vertical_alignment="center"):
        if action("Send both to Compare", _send, "decompose:send", disabled=not all(pinned)):
            link("Compare", "Sent. Open Compare")
    for slot, (column, pin) in enumerate(zip(st.columns(2), pinned, strict=True)):
        with column, guarded():
            _column(session, slot, pin)


def _column(session: Session, slot: int, pin: Setup | None) -> None:
    letter, key = _LETTERS[slot], f"decompose:pin:{slot}"
    if pin is None:
        here = partial(_pin, slot, session.study.setup)
        action(f"Pin as {letter}", here, key, icon=":material/push_pin:", width="stretch")
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"**Pin {letter}**")
        action("Edit", partial(session.change, pin), f"{key}:edit", help="Make it the one in hand.")
        action("Unpin", partial(_pin, slot, None), f"{key}:drop")
    st.caption(text(pin.describe().capitalize()))
    study = GroupingResult.of(session.study.project, pin)
    cards(verdicts(study)[::-1])
    chart(validation_chart(study), "Plain SSA's forecast, over what happened.", f"{key}:forecast")
    chart(reconstruction(study), "The series, its groups and the remainder.", f"{key}:parts")


def _pin(slot: int, setup: Setup | None) -> None:
    state.change(workbench=state.current().workbench.pinned(slot, setup))


def _send() -> None:
    project = state.current()
    for letter, pin in zip(_LETTERS, project.workbench.pins, strict=True):
        if pin is not None:
            setup = GroupingResult.of(project, pin).setup
            project = project.keeping(
                f"Pin {letter}: {setup.describe()}"[:_MOST_NAME], setup.spec()
            )
    state.replace(project)
