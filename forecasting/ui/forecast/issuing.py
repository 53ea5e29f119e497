"""Issuing the forecast that the page shows, and the record of earlier ones."""

from functools import partial

import streamlit as st

from forecasting.briefing.results import Results
from forecasting.briefing.text.adjustments import verdict
from forecasting.briefing.text.followup import mismatch
from forecasting.briefing.words import Words
from forecasting.i18n import _
from forecasting.project.forecast_log import (
    as_issued,
    earlier_forecasts,
    issue,
    off_record,
    put_on_record,
    standing,
)
from forecasting.project.issued import IssuedForecast
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.removal import remove_button
from forecasting.ui.common.widgets import action, show_messages, text

_MOST_LISTED = 24


def issue_if_new(results: Results) -> bool:
    """Log the forecast as it is shown, if it is new. Return whether the record grew."""
    before = state.current()
    if not standing(before):
        state.amend(_issuing(results, keep=False))
    return earlier_forecasts(state.current()) != earlier_forecasts(before)


def offer_to_issue(results: Results) -> None:
    """While today's forecast is not the issued one, say so, and let the user replace it."""
    if results.mismatch is None:
        return
    show_messages(mismatch(results, Words.of(results.project)))
    with st.container(horizontal=True, vertical_alignment="center"):
        action(
            _("Issue today's forecast instead"),
            lambda: state.replace(_issuing(results, keep=True)),
            "forecast:issue",
        )
        st.caption(
            _("Until you do, the project keeps the issued one, and new data is set against it.")
        )


def record_panel(results: Results) -> None:
    """Draw the list of forecasts on record, with the buttons that change it."""
    project, words = state.current(), Words.of(results.project)
    st.caption(
        _(
            "A forecast goes on record when new data comes in, or when a setting changes on a "
            "later day. The briefing then says what has changed since."
        )
    )
    if fared := verdict(results, words):
        st.markdown(text(fared))
    kept = standing(project)
    if kept and not kept.is_on_record:
        label = _("Put the present forecast on record now")
        action(label, _keep, "forecast:keep", icon=":material/bookmark:")
    for place, each in enumerate(earlier_forecasts(project)[: -_MOST_LISTED - 1 : -1]):
        facts = {"model": each.title, "last": words.date(each.last_seen)}
        said = _("{model}, with data to {last}", **facts)
        if each.date:
            said = _("{date}: {model}, with data to {last}", date=words.day(each.date), **facts)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(text(said), width="stretch")
            key = f"record:{place}:{each.digest}"
            remove_button(partial(_remove, each), key, icon=":material/delete:")


def _issuing(results: Results, keep: bool) -> Project:
    forecast = as_issued(results.project, results.outlook)
    return issue(state.current(), forecast, keep)


def _keep() -> None:
    state.replace(put_on_record(state.current()))


def _remove(forecast: IssuedForecast) -> None:
    state.replace(off_record(state.current(), forecast))
