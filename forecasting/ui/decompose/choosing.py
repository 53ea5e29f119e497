"""Selecting components, by pointing or from a list, and acting on the selection."""

from functools import partial

import plotly.graph_objects as go
import streamlit as st

from forecasting.charts.ssa.choice import matrix, scree
from forecasting.ssa import editing
from forecasting.ssa.notation import format_group
from forecasting.ui.common.widgets import action, bound, text
from forecasting.ui.decompose.session import Session


def scree_plot(session: Session) -> None:
    _picker(
        session,
        scree(session.study.ssa, session.look, session.count, session.study.unit),
        "Click or drag across points. Two of equal height make a cycle; a flat tail is noise.",
    )


def matrix_plot(session: Session) -> None:
    _picker(
        session,
        matrix(session.study.ssa, session.look, session.count),
        "Click cells or drag a box. Components that share a shaded block belong together.",
    )


def _picker(session: Session, figure: go.Figure, how_to_read: str) -> None:
    key = f"decompose:pick:{session.picks}"

    def picked() -> None:
        event = st.session_state[key]["selection"]
        numbers = {int(n) for point in event["points"] for n in point.get("customdata", ())}
        lets_go = numbers <= session.selected and not event["box"]
        session.select(session.selected - numbers if lets_go else session.selected | numbers)

    st.plotly_chart(
        figure,
        key=key,
        on_select=picked,
        selection_mode=("points", "box"),
        config={"displayModeBar": False, "doubleClick": False, "showAxisDragHandles": False},
    )
    st.caption(how_to_read)


def selection_bar(session: Session) -> None:
    study, chosen = session.study, sorted(session.selected)
    numbers = study.setup.numbers
    bound(
        st.multiselect,
        "Selected components",
        chosen,
        session.select,
        "decompose:selected",
        options=range(1, study.ssa.count + 1),
        placeholder="Select on the chart, or choose numbers here",
        label_visibility="collapsed",
    )
    with st.container(horizontal=True, gap="xsmall"):
        action(
            "Make group",
            lambda: session.regroup(editing.with_new_group(numbers, session.selected)),
            "decompose:make",
            type="primary",
            disabled=not chosen,
        )
        with st.popover("Add to", disabled=not chosen, key=f"decompose:add:{session.edits}"):
            for position, group in enumerate(study.groups):
                add = partial(_add, session, position)
                action(text(group.name), add, f"decompose:add-to:{position}", type="tertiary")
        action(
            "Send to noise",
            lambda: session.regroup(editing.sent_to_noise(numbers, session.selected)),
            "decompose:noise",
            disabled=not chosen,
        )
        action(
            "Unmix",
            lambda: _unmix(session),
            "decompose:unmix",
            disabled=len(chosen) < 2,
            help="For components of about equal size that share several cycles between them: "
            "sorts them by speed (FOSSA).",
        )


def _add(session: Session, position: int) -> None:
    session.regroup(editing.added_to(session.study.setup.numbers, position, session.selected))


def _unmix(session: Session) -> None:
    chosen = tuple(sorted(session.selected))
    session.change(session.study.setup.unmixing(session.study.history, chosen))
    session.note = f"Components {format_group(chosen)} now run from slowest to fastest, regrouped."
