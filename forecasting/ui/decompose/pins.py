"""Two models side by side, and their way on to Compare."""

from functools import partial

import streamlit as st

from forecasting.charts.ssa.result import reconstruction
from forecasting.core.messages import msg
from forecasting.i18n import _
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.project.grouping_result import GroupingResult
from forecasting.project.recipe import recipe
from forecasting.ui.common import bench, state
from forecasting.ui.common.candidates import kept_as, unused_name
from forecasting.ui.common.cards import cards
from forecasting.ui.common.rehearsal import rehearse, score_card
from forecasting.ui.common.removal import remove_button
from forecasting.ui.common.shell import link
from forecasting.ui.common.widgets import action, guarded, plot, text
from forecasting.ui.decompose.session import Session

_LETTERS = "AB"


def pins(session: Session) -> None:
    pinned = session.study.project.workbench.pins
    with st.container(horizontal=True, vertical_alignment="center"):
        if not all(pinned):
            st.caption(_("Pin this model, change the window or the groups, and pin again."))
        elif action(_("Send both to Compare"), _send, "decompose:send"):
            link("Compare", msg("Sent. Open Compare"))
    for slot, (column, pin) in enumerate(zip(st.columns(2), pinned, strict=True)):
        with column.container(gap="xsmall"), guarded():
            _column(session, slot, pin)


def _column(session: Session, slot: int, pin: SsaHybrid | None) -> None:
    letter, key, project = _LETTERS[slot], f"decompose:pin:{slot}", session.study.project
    if pin is None:
        label, here = _("Pin as {letter}", letter=letter), partial(_pin, slot, session.model)
        action(label, here, key, icon=":material/push_pin:", width="stretch")
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"**{_name(letter)}**")
        action(_("Edit"), partial(bench.edit, pin), f"{key}:edit")
        remove_button(partial(_pin, slot, None), f"pin:{letter}", _("Unpin"))
    if rehearsal := rehearse(project, pin, key):
        cards([score_card(rehearsal)])
    st.caption(text(recipe(pin)))
    figure = reconstruction(GroupingResult.of(project, pin), height=300, brief=True)
    plot(figure, key=f"{key}:parts", has_tools=False)


def _name(letter: str) -> str:
    return _("Pin {letter}", letter=letter)


def _pin(slot: int, model: SsaHybrid | None) -> None:
    state.change(workbench=state.current().workbench.pinned(slot, model))


def _send() -> None:
    project = state.current()
    for letter, pin in zip(_LETTERS, project.workbench.pins, strict=True):
        if pin is not None:
            name = kept_as(project, pin) or unused_name(project, _name(letter))
            project = project.keeping(name, pin)
    state.replace(project)
