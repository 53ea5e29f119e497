"""Selecting components, by pointing or from a list, and acting on the selection."""

from functools import partial

import plotly.graph_objects as go
import streamlit as st

from forecasting.charts.ssa_choice import matrix, scree
from forecasting.ssa import editing
from forecasting.ssa.notation import format_group
from forecasting.ui.decompose.desk import Desk
from forecasting.ui.widgets import action, bound, text


def scree_plot(desk: Desk) -> None:
    _picker(
        desk,
        scree(desk.study.ssa, desk.look, desk.count, desk.study.unit),
        "Click or drag across points. Two of equal height make a cycle; a flat tail is noise.",
    )


def matrix_plot(desk: Desk) -> None:
    _picker(
        desk,
        matrix(desk.study.ssa, desk.look, desk.count),
        "Click cells or drag a box. Components that share a shaded block belong together.",
    )


def _picker(desk: Desk, figure: go.Figure, how_to_read: str) -> None:
    key = f"decompose:pick:{desk.picks}"

    def picked() -> None:
        event = st.session_state[key]["selection"]
        numbers = {int(n) for point in event["points"] for n in point.get("customdata", ())}
        lets_go = numbers <= desk.selected and not event["box"]
        desk.select(desk.selected - numbers if lets_go else desk.selected | numbers)

    st.plotly_chart(
        figure,
        key=key,
        on_select=picked,
        selection_mode=("points", "box"),
        config={"displayModeBar": False, "doubleClick": False, "showAxisDragHandles": False},
    )
    st.caption(how_to_read)


def selection_bar(desk: Desk) -> None:
    study, chosen = desk.study, sorted(desk.selected)
    numbers = study.setup.numbers
    bound(
        st.multiselect,
        "Selected components",
        chosen,
        desk.select,
        "decompose:selected",
        options=range(1, study.ssa.count + 1),
        placeholder="Select on the chart, or choose numbers here",
        label_visibility="collapsed",
    )
    with st.container(horizontal=True, gap="xsmall"):
        action(
            "Make group",
            lambda: desk.regroup(editing.with_new_group(numbers, desk.selected)),
            "decompose:make",
            type="primary",
            disabled=not chosen,
        )
        with st.popover("Add to", disabled=not chosen, key=f"decompose:add:{desk.edits}"):
            for position, group in enumerate(study.groups):
                add = partial(_add, desk, position)
                action(text(group.name), add, f"decompose:add-to:{position}", type="tertiary")
        action(
            "Send to noise",
            lambda: desk.regroup(editing.sent_to_noise(numbers, desk.selected)),
            "decompose:noise",
            disabled=not chosen,
        )
        action(
            "Unmix",
            lambda: _unmix(desk),
            "decompose:unmix",
            disabled=len(chosen) < 2,
            help="For components of about equal size that share several cycles between them: "
            "sorts them by speed (FOSSA).",
        )


def _add(desk: Desk, position: int) -> None:
    desk.regroup(editing.added_to(desk.study.setup.numbers, position, desk.selected))


def _unmix(desk: Desk) -> None:
    chosen = tuple(sorted(desk.selected))
    desk.change(desk.study.setup.unmixing(desk.study.history, chosen))
    desk.note = f"Components {format_group(chosen)} now run from slowest to fastest, regrouped."
