"""Events that the user lays over the forecast, and the spend that turns visitors into receipts."""

from functools import partial

import pandas as pd
import streamlit as st

from forecasting.briefing.amounts import read_spend
from forecasting.briefing.default_names import default_event_name, event_name
from forecasting.briefing.document import language_of
from forecasting.briefing.episodes import Episode, episodes, losses, past_of
from forecasting.briefing.measure import is_trade
from forecasting.briefing.results import Results
from forecasting.briefing.text.what_if import described
from forecasting.briefing.text.years import counts_visitors
from forecasting.briefing.words import Words
from forecasting.core.errors import InputError
from forecasting.core.messages import distinct
from forecasting.i18n import _, say, speaking
from forecasting.project.briefing import MAX_EVENTS, WhatIf
from forecasting.ui.common import state
from forecasting.ui.common.removal import remove_button
from forecasting.ui.common.widgets import action, bound, text
from forecasting.ui.forecast.settings import change

_OWN = ""  # among the kinds of event; the others are the first periods of past falls
_MOST_STARTS = 400


def event_editor(results: Results) -> None:
    project, words = results.project, Words.of(results.project)
    events, index = project.briefing.events, results.outlook.mean.index
    past = {str(each.first): each for each in episodes(project)} if project.y.min() >= 0 else {}
    kinds = {_OWN: _("A fall of my own")} | {
        key: _("Replay: {name} ({date})", name=each.name, date=words.date(each.first, short=True))
        for key, each in past.items()
    }
    starts = {str(period): words.date(period, short=True) for period in index[:_MOST_STARTS]}
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        kind = st.selectbox(
            _("Event"), list(kinds), format_func=kinds.__getitem__, key="event:kind", width=290
        )
        st.selectbox(
            _("Starts in"),
            list(starts),
            format_func=starts.__getitem__,
            key="event:start",
            width=140,
        )
        if kind == _OWN:
            about = _(
                "How far the first {period} falls. Use a minus sign for a rise.",
                period=words.calendar.noun,
            )
            st.number_input(
                _("Depth (%)"), -500.0, 100.0, 30.0, 5.0, "%g", "event:depth", about, width=140
            )
            label = _("{periods!c} to recover", periods=words.calendar.nouns)
            usual = max(words.calendar.horizon // 2, 1)
            st.number_input(label, 1, 1000, usual, key="event:recovery", width=150)
        add = partial(_add, past.get(kind))
        action(_("Add event"), add, "event:add", disabled=len(events) >= MAX_EVENTS)
        if counts_visitors(words) and (project.briefing.spend or not is_trade(project)):
            _spend(results, words)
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
            st.caption(text(described(event, words, index.freqstr)), width="stretch")
            remove_button(partial(_put, place), f"event:{event.name}", icon=":material/delete:")


def _spend(results: Results, words: Words) -> None:
    briefing, language = results.project.briefing, language_of(results.project)
    with speaking(language):  # in which the typed amount is read
        shown = (
            words.of_money(briefing.spend.currency).exact(briefing.spend.amount)
            if briefing.spend
            else ""
        )

    def apply(typed: str) -> None:
        change(spend=read_spend(typed, language) if typed.strip() else None)

    about = _("Optional. It turns arrivals into receipts.")
    bound(
        st.text_input,
        _("Spend per visitor"),
        shown,
        apply,
        "event:spend",
        placeholder="US$1200",
        help=about,
        width=160,
    )


def _add(episode: Episode | None) -> None:
    project, form = state.current(), st.session_state
    start, events = pd.Period(form["event:start"], project.data.freq), project.briefing.events
    if episode:
        name = episode.name
        replay = losses(past_of(project), episode.first, episode.last)
        terms = {"replay": replay, "replay_from": str(episode.first)}
    else:
        name = default_event_name(form["event:depth"])
        terms = {"depth": form["event:depth"], "recovery": form["event:recovery"]}
    (name,) = distinct([str(name)[:70]], map(event_name, events))
    change(events=(*events, WhatIf.build(name=str(name), start=str(start), **terms)))


def _rename(place: int, name: str) -> None:
    if not name.strip():
        raise InputError("Give the event a name.")
    _put(place, state.current().briefing.events[place].but(name=name.strip()))


def _put(place: int, *event: WhatIf) -> None:
    events = state.current().briefing.events
    change(events=events[:place] + event + events[place + 1 :])
