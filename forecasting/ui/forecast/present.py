"""Presenting the briefing: one section to a screen, moved by the arrow keys."""

from functools import partial

import streamlit as st

from forecasting.briefing.arrangement import arranged, chosen_keys, without_outdated_headings
from forecasting.briefing.content import Section
from forecasting.briefing.document import write
from forecasting.briefing.results import Results
from forecasting.i18n import _
from forecasting.project.forecasts import Forecasts
from forecasting.project.judgement.editing import switch_what_if, what_ifs
from forecasting.project.project import Project
from forecasting.project.splits import Splits
from forecasting.ui.common import projector, state
from forecasting.ui.common.options import choice
from forecasting.ui.common.widgets import action
from forecasting.ui.forecast import target, view
from forecasting.ui.forecast.indicators import indicator_rows
from forecasting.ui.forecast.results import by_market, computed

_SCREEN, _MARKET = "present:screen", "present:market"


def present(project: Project) -> None:
    """Draw one screen of the briefing, above the presenter's controls.

    Each control's key holds its value. So a change replaces the control, which then no longer has
    the focus, and the arrow keys move the screens again.
    """
    screen, bar = (
        st.container(height=view.SCREEN_HEIGHT, border=False, gap="xsmall", key="screen"),
        st.container(),
    )
    arrows, market, amount, what_if, close = bar.columns(
        [3.7, 2.2, 2.4, 2.2, 1.6], gap="xsmall", vertical_alignment="center"
    )
    with close:
        projector.switch()
    with market:
        shown = _market_choice(project)
    with what_if:
        _what_if_choice(shown)
    with screen:
        results = computed(shown)
        if results is None:
            return
        document = write(results := by_market(results))
        shown = without_outdated_headings(document, shown)  # a room cannot be shown the warning
        sections = _screens(
            results, arranged(document, shown, (*chosen_keys(shown), "what-if")).sections
        )
        keys = [section.key for section in sections]
        place = keys.index(key) if (key := st.session_state.get(_SCREEN)) in keys else 0
        if sections:
            view.screen(sections[place], document, project.briefing.letterhead)
    key = f"present:target:{shown.setup.target}"
    target.target_amount(results, amount, key, label_visibility="collapsed")
    with arrows.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        _arrow(_("Previous"), keys[max(place - 1, 0) : place], "Left")
        st.markdown(f"{place + 1} / {len(keys)}", width="content")
        _arrow(_("Next"), keys[place + 1 : place + 2], "Right")


def _screens(results: Results, sections: tuple[Section, ...]) -> list[Section]:
    return [*filter(None, [indicator_rows(results.project)]), *sections]


def _market_choice(project: Project) -> Project:
    """Draw the list of a total's markets, and return the project open on the one to show."""
    if not Forecasts(project).has_parts(project.series):
        return project
    names = {name: name for name in (project.series, *Splits.of(project).members)}
    name = st.session_state.get(_MARKET)
    name = name if name in names else project.series
    remember = partial(st.session_state.__setitem__, _MARKET)
    choice(
        _("Series"), names, name, remember, f"present:series:{name}", label_visibility="collapsed"
    )
    return project.on(name)


def _what_if_choice(project: Project) -> None:
    """Draw the list of what-ifs, if there are any. Turning one on shows their screen."""
    if not (switches := what_ifs(project)):
        return

    def switch(names: list[str]) -> None:
        changed = state.current().on(project.series)
        for name in switches:
            changed = switch_what_if(changed, name, name in names)
        state.replace(changed.on(state.current().series))
        st.session_state[_SCREEN] = "what-if" if names else "outlook"

    on = [name for name, is_on in switches.items() if is_on]
    how = {"placeholder": _("What if?"), "label_visibility": "collapsed"}
    choice(
        _("What if?"),
        {name: name for name in switches},
        on,
        switch,
        f"present:what-if:{on}",
        st.multiselect,
        **how,
    )


def _arrow(label: str, keys: list[str], shortcut: str) -> None:
    """Draw a button that goes to the screen in `keys`. With none, it does nothing."""
    screens = dict.fromkeys([_SCREEN] if keys else [], *keys)
    action(
        label, partial(st.session_state.update, screens), f"present:{shortcut}", shortcut=shortcut
    )
