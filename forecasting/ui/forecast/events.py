"""Events that the user lays over the forecast, and the spend that turns visitors into receipts."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forecasting.briefing.alternatives import can_be_negative
from forecasting.briefing.amounts import read_fall, read_spend
from forecasting.briefing.default_names import default_event_name, event_name
from forecasting.briefing.episodes import Episode, episodes, past_of
from forecasting.briefing.measure import is_trade
from forecasting.briefing.results import Results
from forecasting.briefing.text.what_if import described
from forecasting.briefing.text.years import counts_visitors
from forecasting.briefing.words import Words
from forecasting.core.errors import InputError
from forecasting.core.messages import Text, distinct
from forecasting.data.shocks.old_level import losses
from forecasting.i18n import _, say
from forecasting.project.briefing import MAX_EVENTS, WhatIf
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.number_box import form_number, number_box, percentage, written
from forecasting.ui.common.removal import remove_button
from forecasting.ui.common.widgets import action, bound, text
from forecasting.ui.forecast.settings import change

_OWN = ""  # among the kinds of event; the others are the first periods of past falls
_MOST_STARTS = 400


def event_editor(results: Results) -> None:
    """Draw the controls that add and remove events."""
    project, words = results.project, Words.of(results.project)
    events, index = project.setup.events, results.outlook.mean.index
    past = {} if can_be_negative(project) else {str(each.first): each for each in episodes(project)}
    kinds = {_OWN: _("A fall of my own")} | {
        key: _("Replay: {name} ({date})", name=each.name, date=words.date(each.first, short=True))
        for key, each in past.items()
    }
    starts = {str(period): words.date(period, short=True) for period in index[:_MOST_STARTS]}
    row = st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")
    kind = row.selectbox(
        _("Event"), list(kinds), format_func=kinds.__getitem__, key="event:kind", width=290
    )
    row.selectbox(
        _("Starts in"), list(starts), format_func=starts.__getitem__, key="event:start", width=140
    )
    add = partial(_add_replay, past[kind]) if kind else _own_fall(project, words, row)
    with row:
        action(_("Add event"), add, "event:add", disabled=len(events) >= MAX_EVENTS)
    if counts_visitors(words) and (project.setup.spend or not is_trade(project)):
        number_box(
            _("Spend per visitor"),
            project.setup.spend,
            lambda spend: change(spend=spend),
            "event:spend",
            read_spend,
            lambda spend: words.of_money(spend.currency).exact(spend.amount),
            row,
            placeholder="US$1200",
            help=_("Optional. It turns arrivals into receipts."),
            width=160,
        )
    for place, event in enumerate(events):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            bound(
                st.text_input,
                _("Name"),
                say(event_name(event)),
                partial(_rename, place),
                f"event:{place}:name",
                max_chars=80,
                width=290,
                label_visibility="collapsed",
            )
            about = described(event, words, index.freqstr)
            st.caption(text(about), width="stretch")
            remove_button(partial(_put, place), f"event:{event.name}", icon=":material/delete:")


def _own_fall(project: Project, words: Words, row: DeltaGenerator) -> Callable[[], None]:
    """Draw the boxes for a fall's size and length, and return the function that adds it."""
    about = _(
        "How far the first {period} falls. Use a minus sign for a rise.", period=words.calendar.noun
    )
    box = partial(form_number, place=row, help=about, width=140)
    if can_be_negative(project):
        label = _("Depth (points)") if words.measure.percent else _("Depth")
        usual = float(f"{np.nan_to_num(project.y.std()):.1g}")
        write = written if words.measure.percent else words.exact
        key = f"event:amount:{project.series}"
        size = box(label, usual, key, partial(read_fall, project=project), write)
    else:
        size = box(_("Depth (%)"), 30, "event:depth", partial(percentage, least=-500, most=100))
    label = _("{periods!c} to recover", periods=words.calendar.nouns)
    periods = max(words.calendar.horizon // 2, 1)
    row.number_input(label, 1, 1000, periods, key="event:recovery", width=150)

    def add() -> None:
        fall, recovery = size(), st.session_state["event:recovery"]
        if not fall:
            raise InputError("A fall of zero changes nothing. Type another depth.")
        if can_be_negative(project):
            name = default_event_name(amount=fall)
            _add(name, amount=fall, recovery=recovery)
        else:
            _add(default_event_name(fall), depth=fall, recovery=recovery)

    return add


def _add_replay(episode: Episode) -> None:
    replay = losses(past_of(state.current()), episode.first, episode.last)
    _add(episode.name, replay=replay, replay_from=str(episode.first))


def _add(name: Text, **terms: Any) -> None:
    events = state.current().setup.events
    (name,) = distinct([str(name)[:70]], map(event_name, events))
    event = WhatIf.build(name=str(name), start=st.session_state["event:start"], **terms)
    change(events=(*events, event))


def _rename(place: int, name: str) -> None:
    if not name.strip():
        raise InputError("Give the event a name.")
    _put(place, state.current().setup.events[place].but(name=name.strip()))


def _put(place: int, *event: WhatIf) -> None:
    events = state.current().setup.events
    change(events=events[:place] + event + events[place + 1 :])
