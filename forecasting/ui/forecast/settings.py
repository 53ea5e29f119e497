"""The Forecast page's controls. Each one changes the project, which is the only state."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from forecasting.briefing.amounts import read_amount
from forecasting.briefing.results import Results
from forecasting.briefing.text.outlook import span_of
from forecasting.briefing.words import Words
from forecasting.core.messages import Text, msg, named
from forecasting.evaluation.intervals.bootstrap import is_plain_ssa
from forecasting.i18n import _, say, speaking
from forecasting.i18n.catalogues import LANGUAGES
from forecasting.models.base import Spec
from forecasting.project.briefing import Target
from forecasting.project.next_month import horizon_of
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.options import choice
from forecasting.ui.common.widgets import action, bound

_YEARS_AHEAD = 10
_SUMMARIES = {
    "auto": msg("Choose for me"),
    "total": msg("A total"),
    "average": msg("An average, as for a rate"),
}
_DIRECTIONS = {False: msg("At least"), True: msg("At most")}
_TARGET_DRAFT = "forecast:target-draft"


def change(**fields: Any) -> None:
    """Change some of the briefing's settings."""
    state.change(briefing=state.current().briefing.but(**fields))


def _setting(widget: Any, label: str, name: str, value: Any = None, **options: Any) -> None:
    value = getattr(state.current().briefing, name) if value is None else value
    value = say(named(value)) if isinstance(value, str) else value
    bound(widget, label, value, lambda new: change(**{name: new}), f"forecast:{name}", **options)


def _listed_setting(label: str, name: str, names: Mapping[str, Text]) -> None:
    value = getattr(state.current().briefing, name)
    choice(label, names, value, lambda new: change(**{name: new}), f"forecast:{name}")


def main_settings(project: Project) -> None:
    model, horizon, language = st.columns([2, 1, 1])
    calendar, ahead = project.calendar, horizon_of(project)
    with model:
        _listed_setting(_("Model"), "model", project.models)
    with horizon:
        most = max(_YEARS_AHEAD * calendar.per_year, 3 * _YEARS_AHEAD, ahead)
        label = _("{periods!c} ahead", periods=calendar.nouns)
        _setting(st.number_input, label, "horizon", ahead, min_value=1, max_value=most)
    with language:
        _listed_setting(_("Language"), "language", LANGUAGES)


def wording(project: Project) -> None:
    title, unit, summary = st.columns([2, 1, 1])
    with title:
        _setting(st.text_input, _("Title"), "title", placeholder=project.series, max_chars=200)
    with unit:
        _setting(
            st.text_input, _("Unit"), "unit", placeholder=_("visits, million USD, %"), max_chars=60
        )
    with summary:
        _listed_setting(_("Sum up a year as"), "summary", _SUMMARIES)
    credit = say(named(project.data.source)) or _("Who published the data, such as BPS")
    _setting(st.text_input, _("Source"), "source", placeholder=credit, max_chars=200)
    _setting(
        st.text_area, _("Notes"), "notes", placeholder=_("Anything that the reader should know")
    )


def rate_question(results: Results) -> None:
    """Ask before totalling what may be percentages: a region's name does not say that they are."""
    y = results.project.y.dropna()
    briefing = results.project.briefing
    guessed = briefing.summary == "auto" and not briefing.unit and not results.measure.average
    if not (guessed and y.between(0, 100).all() and (y % 1).any()):
        return
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(_("Every value is between 0 and 100. Are these percentages?"), width="stretch")
        action(_("Yes: average them"), lambda: change(unit="%"), "forecast:rates")
        action(_("No: add them up"), lambda: change(summary="total"), "forecast:amounts")


def expert_settings(spec: Spec) -> None:
    _setting(
        st.checkbox,
        _("Also draw SSA's bootstrap range"),
        "bootstrap",
        disabled=not is_plain_ssa(spec),
        help=_(
            "For plain SSA only. It allows for noise but not for a wrong model, so it is usually "
            "too narrow. Totals and chances always come from the model's past errors."
        ),
    )


def target_settings(results: Results) -> None:
    """The target's amount, span and direction. The last two wait in a draft until it has one."""
    briefing, words = results.project.briefing, Words.of(results.project)
    spans: dict[int, str] = {year: str(year) for year in results.target_years}
    headline = results.headline.periods
    if not any(results.years[year].periods.equals(headline) for year in spans):
        spans[0] = span_of(results.headline, words, short=True)
    following = results.project.y.index[-1].year + 1
    usual = following if following in spans else next(iter(spans))
    target = briefing.target or st.session_state.get(_TARGET_DRAFT)
    if target is None or (briefing.target is None and (target.year or 0) not in spans):
        target = Target(value=0, year=usual or None)
    spans.setdefault(target.year or 0, str(target.year or span_of(results.headline, words, True)))

    def set_amount(typed: str) -> None:
        st.session_state[_TARGET_DRAFT] = target
        value = read_amount(typed, briefing.language, briefing.unit) if typed.strip() else None
        change(target=None if value is None else target.but(value=value))

    def set_terms(**terms: Any) -> None:
        st.session_state[_TARGET_DRAFT] = changed = target.but(**terms)
        if briefing.target:
            change(target=changed)

    with speaking(briefing.language):  # in which the typed amount is read
        shown = words.exact(target.value) if briefing.target else ""
        example = words.exact(float(f"{1.05 * results.headline.value:.2g}"))
    amount, span, direction = st.columns([2, 1, 1])
    with amount:
        hint = _("such as {amount}", amount=example)
        bound(st.text_input, _("Target"), shown, set_amount, "forecast:target", placeholder=hint)
    with span:
        choice(
            _("Target period"),
            spans,
            target.year or 0,
            lambda year: set_terms(year=year or None),
            "forecast:target-year",
        )
    with direction:
        choice(
            _("Met by"),
            _DIRECTIONS,
            target.at_most,
            lambda at_most: set_terms(at_most=at_most),
            "forecast:target-direction",
        )
