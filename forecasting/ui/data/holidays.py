"""Holidays and other effects of the calendar: their sizes, and adding or removing each."""

from functools import partial

import pandas as pd
import streamlit as st

from forecasting.charts.calendar import effects_figure
from forecasting.core.errors import InputError
from forecasting.core.messages import Message, Text, listed, msg
from forecasting.data.holidays import countries
from forecasting.data.series import future_index
from forecasting.i18n import _
from forecasting.preparation.calendar.effects import WORTH_SAYING
from forecasting.preparation.calendar.event import Event
from forecasting.preparation.calendar.shapes import PUBLIC_HOLIDAYS, WORKING_DAYS
from forecasting.preparation.treatment import REPEATING_EVENTS
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.options import choice
from forecasting.ui.common.removal import remove_button
from forecasting.ui.common.widgets import action, bound, chart, text
from forecasting.ui.data.treating import change_treatment

_LEAST_SHARE = 0.0005


def holidays_section(project: Project) -> None:
    y, treated = project.y, project.treated(project.y)
    step = treated.calendar_effects
    ahead = future_index(y.index, max(project.calendar.per_year, 2))
    sizes = step.sizes(ahead) if step else pd.DataFrame()
    in_use = treated.treatment.required
    rows, drawn = st.columns([5, 4], gap="large")
    with rows:
        events = {event.key: event for event in project.treatment.events}
        for key, shape in in_use.items():
            if step and key in sizes:
                size = _size(sizes[key], step.in_logs, bool(shape.columns(ahead).any()))
            elif key in events:
                size = msg("It cannot be measured: give it a past date inside the data.")
            else:
                size = msg("The data holds too little to measure it.")
            _row(key, shape.name, size, key in project.treatment.required, events.get(key))
        if step and (overlap := step.overlap(ahead)):
            together = msg(
                "Taken together, the calendar {effect}.", effect=_move(*overlap, step.in_logs)
            )
            st.markdown(text(together))
        for warning in step.warnings_within(len(ahead)) if step else ():
            st.caption(text(warning))
        if not in_use and project.treatment.find_holidays:
            st.markdown(_("The data shows no clear effect of any holiday."))
        _additions(project, set(in_use))
    if step and step.effects:
        with drawn:
            shown = y.index[-project.calendar.per_year :].append(ahead)
            names = {key: effect.shape.name for key, effect in step.effects.items()}
            chart(
                effects_figure(step.sizes(shown), names, step.in_logs, ahead[0]),
                _(
                    "How far each moves a {period}. A holiday that keeps to one time of year, such "
                    "as Easter, is partly in the seasons, and only the rest is shown. The effects "
                    "are taken out before any model is fitted, and put back in its forecast.",
                    period=project.calendar.noun,
                ),
                "data:calendar-effects",
            )


def _row(key: str, name: Text, size: Text, is_chosen: bool, event: Event | None) -> None:
    colour, status = ("blue", _("Your choice")) if is_chosen else ("orange", _("Found"))
    badge = f":{colour}-badge[{status}]"
    dates = f"  \n:small[{text(listed(event.dates, most=8))}]" if event else ""
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{text(name)}** {badge}  \n{text(size)}{dates}", width="stretch")
        if event:
            with st.popover(_("Edit"), type="tertiary", key=f"data:edit:{key}"):
                _event_form(event)
        remove_button(partial(_remove, key), f"holiday:{key}", type="tertiary")


def _event_form(event: Event | None) -> None:
    key = f"data:{event.key}" if event else "data:event"
    name, dates = (event.name, "\n".join(event.dates)) if event else ("", "")
    st.text_input(_("Name"), name, key=f"{key}-name", max_chars=60)
    st.text_area(
        _("Its dates, past and future"),
        dates,
        key=f"{key}-dates",
        placeholder="2022-03-18:2022-03-20\n2023-10\n2024-09\n2025-10",
        help=_(
            "One on each line: a month, a day, or two days with a colon between them. In "
            "01/02/2026 the day comes first."
        ),
    )
    label = _("Save") if event else _("Add this event")
    action(label, partial(_save_event, key, event), f"{key}-save", type="primary")


def _size(ahead: pd.Series, are_shares: bool, is_to_come: bool) -> Message:
    """Describe a holiday's two largest effects in the coming year."""
    largest = ahead.abs().max()
    if not is_to_come:
        return msg("It does not fall in the coming year.")
    if largest <= _LEAST_SHARE * are_shares:
        return msg("The data shows next to no effect of it.")
    parts = [
        _move(period, ahead[period], are_shares)
        for period in sorted(ahead.abs().nlargest(2).index)
        if abs(ahead[period]) >= WORTH_SAYING * largest
    ]
    if len(parts) == 1:
        return msg("It {effect}.", effect=parts[0])
    return msg("It {effect}, and {other}.", effect=parts[0], other=parts[1])


def _move(period: pd.Period, size: float, is_share: bool) -> Message:
    amount = msg("{share:.1%}", share=abs(size)) if is_share else msg("{size:,.3g}", size=abs(size))
    if size > 0:
        return msg("raises {period} by {amount}", period=period, amount=amount)
    return msg("lowers {period} by {amount}", period=period, amount=amount)


def _additions(project: Project, in_use: set[str]) -> None:
    treatment, unit = project.treatment, project.calendar.unit
    suited = {key: shape.name for key, shape in treatment.offered.items() if unit in shape.units}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if others := {key: name for key, name in suited.items() if key not in in_use}:
            choice(
                _("Add a holiday"), others, None, _add, "data:add-holiday", placeholder=_("Choose")
            )
        if suited.keys() & {PUBLIC_HOLIDAYS, WORKING_DAYS}:
            bound(
                st.selectbox,
                _("Country"),
                treatment.country,
                lambda code: change_treatment(country=code),
                "data:country",
                options=countries(),
                help=_("It sets the weekends and the public holidays."),
            )
        with st.popover(_("Add an event of your own")):
            _event_form(None)
    bound(
        st.toggle,
        _("Find holidays in the data"),
        treatment.find_holidays,
        lambda is_on: change_treatment(find_holidays=is_on),
        "data:find-holidays",
        help=_(
            "Each model looks only at the data that it learns from. The recommended model always "
            "looks, but never uses a holiday that you have removed."
        ),
    )


def _add(key: str | None) -> None:
    treatment = state.current().treatment
    if key:
        skipped = [each for each in treatment.skip_holidays if each != key]
        change_treatment(holidays=(*treatment.holidays, key), skip_holidays=skipped)


def _remove(key: str) -> None:
    treatment = state.current().treatment
    if key in treatment.offered:
        change_treatment(
            holidays=[each for each in treatment.holidays if each != key],
            skip_holidays=tuple(dict.fromkeys((*treatment.skip_holidays, key))),
        )
    elif key in treatment.required:
        change_treatment(events=[event for event in treatment.events if event.key != key])
    else:
        change_treatment(skip_holidays=(*treatment.skip_holidays, REPEATING_EVENTS))


def _save_event(key: str, old: Event | None) -> None:
    name, dates = (st.session_state[f"{key}-{part}"].strip() for part in ("name", "dates"))
    if not name or not dates:
        raise InputError("Give the event a name and at least one date.")
    others = [event for event in state.current().treatment.events if event != old]
    change_treatment(events=[*others, Event.build(name=name, dates=dates)])
    if not old:
        st.session_state.update({f"{key}-name": "", f"{key}-dates": ""})
