"""The briefing's contents: which sections it has, in what order, and under which headings."""

from functools import partial

import streamlit as st

from forecasting.briefing.arrangement import (
    chosen_keys,
    in_order,
    outdated_headings,
    with_heading,
)
from forecasting.briefing.content import Document, Section
from forecasting.i18n import _
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.widgets import action, bound, text
from forecasting.ui.forecast.settings import change


def contents_panel(document: Document, project: Project) -> None:
    """Draw a row for each section: a tick, a box for its heading, and a button that moves it up."""
    chosen, above = chosen_keys(project), ""
    own = {heading.section: heading.text for heading in project.setup.headings}
    with st.container(gap="xxsmall"):
        for key in (each.key for each in in_order(document, project)):
            section = document.section(key)
            assert section is not None
            tick, words, arrow = st.columns([9, 10, 1], gap="xsmall", vertical_alignment="center")
            with tick:
                label, is_chosen = text(section.question), key in chosen
                bound(st.checkbox, label, is_chosen, partial(_tick, key), f"contents:{key}")
            with words:
                bound(
                    st.text_input,
                    _("Heading of “{section}”", section=text(section.question)),
                    own.get(key, ""),
                    partial(_rewrite, section),
                    f"contents:{key}:heading",
                    placeholder=section.heading,
                    max_chars=200,
                    label_visibility="collapsed",
                )
            if is_chosen and above:
                with arrow:
                    move = partial(_move_before, key, above)
                    action("↑", move, f"contents:{key}:up", help=_("Move up"), type="tertiary")
            above = key
    bound(
        st.checkbox,
        _("In full: every section with its tables, and the annex"),
        project.briefing.is_full,
        lambda is_full: change(is_full=is_full),
        "contents:full",
    )


def flag_outdated_headings(document: Document, project: Project) -> None:
    """Warn of each rewritten heading whose figures have changed, and offer to settle it."""
    for heading, section in outdated_headings(document, project):
        said = _(
            "The figures have changed since you wrote “{yours}”. Ours now reads “{ours}”.",
            yours=heading.text,
            ours=section.heading,
        )
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.warning(text(said))
            key = f"contents:{section.key}"
            action(_("Use this one"), partial(_rewrite, section, ""), f"{key}:ours")
            action(_("Keep mine"), partial(_rewrite, section, heading.text), f"{key}:mine")


def _tick(key: str, is_chosen: bool) -> None:
    others = [each for each in chosen_keys(state.current()) if each != key]
    change(sections=[*others, key] if is_chosen else others)


def _move_before(key: str, other: str) -> None:
    keys = [each for each in chosen_keys(state.current()) if each != key]
    keys.insert(keys.index(other), key)
    change(sections=keys)


def _rewrite(section: Section, heading: str) -> None:
    state.replace(with_heading(state.current(), section, heading))
