"""The Forecast page's controls. Each one changes the project, which is the only state."""

from functools import partial
from typing import Any

import streamlit as st

from forecasting.briefing.naming import title_of
from forecasting.briefing.results import Results
from forecasting.briefing.words import Words
from forecasting.core.messages import named
from forecasting.evaluation.intervals.bootstrap import is_plain_ssa
from forecasting.i18n import _, say
from forecasting.project.briefing import Briefing
from forecasting.project.project import GROUPING, Project
from forecasting.project.splits import Splits
from forecasting.ui.common import headline, state
from forecasting.ui.common.options import choice
from forecasting.ui.common.widgets import action, bound, text

_YEARS_AHEAD = 10


def change(**fields: Any) -> None:
    """Change some settings of the briefing, whether all series share them or not."""
    shared = {name: fields.pop(name) for name in Briefing.model_fields if name in fields}
    state.change(briefing=state.current().briefing.but(**shared), **fields)


def _setting(widget: Any, label: str, name: str, value: Any, **options: Any) -> None:
    value = say(named(value)) if isinstance(value, str) else value
    bound(widget, label, value, lambda new: change(**{name: new}), f"forecast:{name}", **options)


def model_choice(project: Project) -> None:
    choice(
        _("Model"), project.models, project.model, lambda new: change(model=new), "forecast:model"
    )


def horizon_box(project: Project) -> None:
    calendar, ahead = project.calendar, project.horizon
    most = max(_YEARS_AHEAD * calendar.per_year, 3 * _YEARS_AHEAD, ahead)
    label = _("{periods!c} ahead", periods=calendar.nouns)
    _setting(st.number_input, label, "horizon", ahead, min_value=1, max_value=most)


def headline_span(results: Results) -> None:
    """Draw the choice of the span that the headline covers."""
    words, timeline = Words.of(results.project), results.timeline
    spans = headline.offered(timeline)
    names = {key: words.span_of(total.periods, short=True) for key, total in spans.items()}
    choice(
        _("The headline covers"),
        names,
        headline.chosen(spans, state.current()),
        headline.choose,
        "forecast:headline",
    )


def wording(project: Project) -> None:
    """Draw the boxes for the title, the source and the notes."""
    _setting(
        st.text_input,
        _("Title"),
        "title",
        project.setup.title,
        placeholder=title_of(project),
        max_chars=200,
    )
    credit = say(named(project.data.source)) or _("Who published the data, such as BPS")
    _setting(
        st.text_input,
        _("Source"),
        "source",
        project.briefing.source,
        placeholder=credit,
        max_chars=200,
    )
    _setting(
        st.text_area,
        _("Notes"),
        "notes",
        project.setup.notes,
        placeholder=_("Anything that the reader should know"),
    )


def offer_own_model(project: Project) -> None:
    """Offer the user's grouping and latest candidate, if the forecast uses no model of theirs."""
    key, kept = project.model, [candidate.name for candidate in project.candidates]
    offers = {name: _("Use {model}", model=text(name)) for name in kept[-1:]}
    if not project.workbench.is_untouched:
        offers = {GROUPING: _("Use your grouping")} | offers
    if not offers or key in (GROUPING, *kept):
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(_("This forecast does not use your own model."), width="content")
        for model, label in offers.items():
            action(label, partial(change, model=model), f"forecast:use:{model}")


def market_level(project: Project) -> None:
    """Draw the choice of split, as on Many series, if the total has more than one."""
    splits = Splits.of(project)
    if len(splits.breakdowns) > 1:
        choice(
            _("Split by"),
            splits.titles,
            splits.level,
            lambda level: state.change(market_level=level),
            "forecast:level",
            width=290,
        )


def bootstrap_choice(project: Project) -> None:
    """Offer SSA's bootstrap range, if the model is plain SSA."""
    if is_plain_ssa(project.spec(project.model)):
        _setting(
            st.checkbox,
            _("Also draw SSA's bootstrap range"),
            "bootstrap",
            project.briefing.bootstrap,
            help=_("It allows for noise but not for a wrong model, so it is usually too narrow."),
        )
