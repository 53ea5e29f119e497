"""The offer to add a total, with a question first if the sum may be wrong."""

from collections.abc import Sequence

import streamlit as st

from forecasting.i18n import _
from forecasting.panel.new_total import Objection, addable, objection_to_adding
from forecasting.project.table_changes import with_total, with_totals
from forecasting.ui.common import state
from forecasting.ui.common.widgets import action, text
from forecasting.ui.many.subject import Subject


def offer_a_total(subject: Subject) -> None:
    """Draw the offer, if the table has series that no total holds."""
    if not subject.addable:
        return
    data = subject.project.data
    if objection := objection_to_adding(data.hierarchy, subject.addable, data.about):
        _ask(objection, subject.addable)
        return
    button, words = st.columns([1, 5], vertical_alignment="center")
    with button:
        action(
            _("Add a total"),
            _add,
            "many:add-total",
            type="secondary" if subject.has_total else "primary",
            icon=":material/functions:",
        )
    with words:
        st.markdown(
            _(
                "No column adds up all {count:,} series. If they are amounts of one kind, such "
                "as arrivals by country, add a total to see each one's share and contribution.",
                count=len(subject.addable),
            )
        )


def _ask(objection: Objection, names: Sequence[str]) -> None:
    with st.container(border=True):
        st.markdown(text(objection.reason))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if total := objection.subtotal:
                key = f"many:members:{hash((total, objection.parts))}"
                others = [name for name in names if name != total]
                st.multiselect(_("Its parts"), others, objection.parts, key=key)
                action(
                    _("Add a total that counts them once"),
                    lambda: _add_with(total, st.session_state[key]),
                    "many:add-once",
                    type="primary",
                    icon=":material/functions:",
                )
            action(_("Add them all up anyway"), _add, "many:add-total")


def _add() -> None:
    state.replace(with_total(state.current()))


def _add_with(subtotal: str, parts: Sequence[str]) -> None:
    """Save a subtotal's parts, and add the total unless there is more to ask."""
    project = state.current()
    stated = project.data.hierarchy.stated
    project = with_totals(project, stated | {subtotal: (*stated.get(subtotal, ()), *parts)})
    hierarchy = project.data.hierarchy
    names = addable(hierarchy, project.data.about)
    is_clear = names and not objection_to_adding(hierarchy, names, project.data.about)
    state.replace(with_total(project) if is_clear else project)
