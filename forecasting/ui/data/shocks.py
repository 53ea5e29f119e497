"""Gaps and shocks: what was found, and what the user does about each."""

from functools import partial

import pandas as pd
import streamlit as st

from forecasting.core.messages import msg, named
from forecasting.data.gaps import describe_spans, runs_of
from forecasting.data.shocks.finding import FoundShock, kind_of_span
from forecasting.data.shocks.shock import KIND_NAMES, Shock, ShockKind
from forecasting.i18n import _, say
from forecasting.preparation.treatment import FILL_NAMES
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.options import choice
from forecasting.ui.common.removal import remove_button
from forecasting.ui.common.widgets import action, bound, guarded, text
from forecasting.ui.data.limits import limits
from forecasting.ui.data.series import DRAFT, draft_span, findings, period_widget
from forecasting.ui.data.treating import change_treatment

_ACTIONS = {
    "keep": msg("Keep it as it is"),
    "bridge": msg("Bridge it"),
    "recover": msg("Bridge it, follow the recovery"),
    "shift": msg("Bring earlier values to this level"),
    "start-after": msg("Start after it"),
}
# The other kinds are only ever found.
_KINDS: tuple[ShockKind, ...] = ("event", "covid", "fall", "surge", "outlier", "shift")


def gaps_and_shocks(project: Project) -> None:
    shocks, others = st.columns([5, 2], gap="medium")
    with shocks:
        _shocks(project)
    with others, guarded():
        _gaps(project)
        limits(project)


def _gaps(project: Project) -> None:
    y, calendar = project.y, project.calendar
    missing = int(y.isna().sum())
    st.markdown(_("**Gaps**"))
    if missing:
        spans = describe_spans(runs_of(y.isna()), most=12)
        st.markdown(
            text(
                _("No value for {periods}: {spans}.", periods=calendar.count(missing), spans=spans)
            )
        )
    else:
        st.markdown(_("Every {period} has a value.", period=calendar.noun))
    if missing or project.treated(y).filled.any():
        choice(
            _("Fill gaps and bridge shocks by"),
            {fill: msg("{fill!c}", fill=name) for fill, name in FILL_NAMES.items()},
            project.treatment.fill,
            lambda fill: change_treatment(fill=fill),
            "data:fill",
            st.radio,
            captions=[
                _("Joins the two ends and adds the usual seasons."),
                _("Follows the trend and cycles that SSA finds."),
            ],
        )


def _shocks(project: Project) -> None:
    y, (treated, suspects) = project.y, findings(project)
    if span := draft_span(project):
        _draft(y.index, *span)
    rows = [
        *((shock, partial(_decided, shock, y.index)) for shock in project.treatment.shocks),
        *((each.shock, partial(_found, each, is_treated=True)) for each in treated),
        *((each.shock, partial(_found, each, is_treated=False)) for each in suspects),
    ]
    for place, (_shock, draw) in enumerate(sorted(rows, key=lambda row: row[0].last)[::-1]):
        account, controls = st.container(border=True).columns([6, 7], vertical_alignment="center")
        with controls.container(
            horizontal=True, horizontal_alignment="right", vertical_alignment="center", gap="xsmall"
        ):
            account.markdown(draw(place))
    if not rows and not span:
        st.markdown(_("No collapse, outlier, shift in level or suspect run of zeros was found."))
    with st.container(horizontal=True, vertical_alignment="center"):
        if not span:
            last = project.train.index[-1]
            action(_("Mark a span yourself"), partial(_set_draft, (last, last)), "data:mark")
        bound(
            st.toggle,
            _("Treat clear findings without asking"),
            project.treatment.find_shocks,
            lambda is_on: change_treatment(find_shocks=is_on),
            "data:find-shocks",
            help=_("The recommended model always does, unless you choose to keep one."),
        )
    if rows:
        st.caption(
            _(
                "A possible shock is too like the series' other swings to be treated by itself. "
                "What you treat yourself is left out of the models' scores, as a collapse is. "
                "To bridge a span is to replace it with estimates while models learn. Following "
                "the recovery also continues the climb after it. Bringing earlier values to a "
                "level rescales them, for a lasting change. To start after a span drops it and "
                "all that came before. Your data is never changed. A test finds shocks and "
                "holidays again from its own earlier data, so other pages may differ slightly."
            )
        )


def _found(finding: FoundShock, place: int, is_treated: bool) -> str:
    """Draw the controls, and give the account that stands beside them."""
    shock = finding.shock
    if is_treated:
        _name_box(shock, place)
        _what_to_do(shock, place)
    else:
        action(_("Treat it"), partial(_swap, shock, shock), f"data:accept:{shock.first}")
    colour, status = ("orange", _("Treated")) if is_treated else ("gray", _("Possible"))
    return f"**{text(shock.describe())}** :{colour}-badge[{status}]  \n{text(finding.reason)}"


def _decided(shock: Shock, index: pd.PeriodIndex, place: int) -> str:
    remove_button(partial(_swap, shock), f"shock:{place}:{shock.first}", type="tertiary")
    _name_box(shock, place)
    _what_to_do(shock, place)
    heading = f"**{text(shock.describe())}**"
    if not shock.covers(index).any():
        heading = _("{shock} lies outside the chosen span", shock=heading)
    status = _("Your choice")
    return f"{heading} :blue-badge[{status}]"


def _name_box(shock: Shock, place: int) -> None:
    def rename(name: str) -> None:
        state.change(treatment=state.current().treatment.with_name(shock, name.strip()))

    project = state.current()
    with st.popover(":material/edit:", type="tertiary", help=_("Give it a name")):
        bound(
            st.text_input,
            _("Name"),
            shock.label,
            rename,
            f"data:name:{place}",
            max_chars=60,
            placeholder=say(shock.but(label="").name),
        )
        if shock in project.treatment.shocks:
            choice(
                _("Kind"),
                {kind: named(KIND_NAMES[kind]) for kind in (*_KINDS, shock.kind)},
                shock.kind,
                lambda kind: _swap(shock, shock.but(kind=kind)),
                f"data:kind:{place}",
            )
            if len(project.data.columns) > 1:
                shared = _("This kind applies to every series of the table.")
                st.caption(
                    shared if shock.is_shared else _("This kind applies to this series only.")
                )


def _what_to_do(shock: Shock, place: int) -> None:
    choice(
        _("What to do about {shock}", shock=text(shock.describe())),
        _ACTIONS,
        shock.action,
        lambda chosen: _swap(shock, shock.but(action=chosen)),
        f"data:action:{place}",
        label_visibility="collapsed",
        width=255,
    )


def _draft(index: pd.PeriodIndex, first: pd.Period, last: pd.Period) -> None:
    def add() -> None:
        name = st.session_state["data:shock-name"].strip()
        shock = Shock.build(first=str(first), last=str(last), label=name)
        treated, suspects = findings(state.current())
        _swap(shock, shock.but(kind=kind_of_span(shock, [*treated, *suspects], index)))
        _set_draft(None)

    with st.container(border=True):
        start, end, name = st.columns(3)
        with start:
            period_widget(
                _("Shock starts"),
                first,
                index,
                lambda p: _set_draft((p, max(p, last))),
                "data:first",
            )
        with end:
            period_widget(
                _("Shock ends"), last, index, lambda p: _set_draft((min(p, first), p)), "data:last"
            )
        name.text_input(_("Name"), key="data:shock-name", max_chars=60, placeholder=_("Optional"))
        with st.container(horizontal=True):
            action(_("Add this shock"), add, "data:add", type="primary")
            action(_("Cancel"), partial(_set_draft, None), "data:cancel")


def _set_draft(span: tuple[pd.Period, pd.Period] | None) -> None:
    st.session_state[DRAFT] = span


def _swap(old: Shock, *new: Shock) -> None:
    others = (shock for shock in state.current().treatment.shocks if shock != old)
    change_treatment(shocks=sorted([*others, *new], key=lambda shock: shock.first))
