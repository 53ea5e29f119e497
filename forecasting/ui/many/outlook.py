"""The first tab of Many series: the total, what drives it, and a row for each market."""

from functools import partial

import numpy as np
import streamlit as st

from forecasting.briefing.markets import Market, Markets, markets_over, timeline_of
from forecasting.briefing.naming import title_of
from forecasting.briefing.past_errors import past_error, seconds_to_test
from forecasting.briefing.text.markets import contribution_chart, share_chart
from forecasting.briefing.totals import Timeline, Total
from forecasting.briefing.words import Words
from forecasting.charts.forecast import briefing_figure
from forecasting.core.errors import InputError
from forecasting.core.messages import Message, Text, msg
from forecasting.i18n import _, ngettext, say
from forecasting.project.file_format import file_stem
from forecasting.project.project import GROUPING, Project
from forecasting.reports.export import MEDIA_TYPES
from forecasting.reports.xlsx.markets import markets_workbook
from forecasting.ui.common import headline, state
from forecasting.ui.common.cards import Card, cards
from forecasting.ui.common.fitting import fit_with_progress
from forecasting.ui.common.options import choice
from forecasting.ui.common.transfer import download
from forecasting.ui.common.widgets import Progress, action, plot, text, worth_the_wait
from forecasting.ui.many import picking
from forecasting.ui.many.new_total import offer_a_total
from forecasting.ui.many.subject import Subject
from forecasting.ui.many.table import markets_table

_METHODS = {
    "min-trace": msg("Use every forecast, and trust the surer ones more (minimum trace)"),
    "bottom-up": msg("Share the total out by the smallest parts' forecasts (bottom-up)"),
}
_MOST_WITHOUT_A_TOTAL, _WARNINGS_SHOWN = 60, 2
_LARGE_FIGURES = """<style>
.st-key-many-answer .ssa-cards b {font-size: 1.6rem}
.st-key-many-answer .ssa-cards small {font-size: .875rem}
</style>"""
_CHART_HEIGHT = 260
_LEAST_POINTS = 0.005  # a smaller contribution is shown as 0.00
_AT_ONCE = 1.5  # seconds of testing that the table may wait for


def view(subject: Subject) -> None:
    """Draw the tab "Forecast by market"."""
    if series := picking.picked():
        subject.open(series)
    if subject.total is None or subject.is_mostly_outside:
        offer_a_total(subject)
    if subject.total is None:
        is_long = subject.addable and len(subject.members) > _MOST_WITHOUT_A_TOTAL
        if is_long and not st.toggle(_("Forecast each series alone instead"), key="many:alone"):
            return
    controls = st.container(horizontal=True, vertical_alignment="bottom")
    with controls:
        subject.level_control()
        picking.series_list({name: subject.title(name) for name in subject.names})
        _settings(subject)
    if not fit_with_progress(subject.forecasts, subject.names):
        st.caption(_("To use every core, run `eigencast batch --add-up`."))
        return
    project = subject.project
    with controls:
        span = _chosen_span(subject)
        markets = markets_over(
            subject.forecasts, subject.total, subject.members, span.periods, span.base_periods
        )
        name = f"{file_stem(project, say(title_of(project)))}-markets.xlsx"
        workbook = partial(markets_workbook, markets, project)
        download(_("Download the workbook"), workbook, name, MEDIA_TYPES[".xlsx"])
    if markets.total is not None:
        _answer(project, markets, markets.total, span)
    else:
        st.markdown(text(_alone(markets)))
    too_short = project.calendar.warnings_for(len(project.y))
    # Under a year, every series warns of the same thing. Their warnings stay under the table.
    shown = list(too_short) or markets.pressing_warnings[:_WARNINGS_SHOWN]
    for warning in shown:
        st.warning(text(warning))
    _table(subject, markets, [each for each in markets.warnings if each not in shown])


def _settings(subject: Subject) -> None:
    project = subject.project
    with st.popover(_("Models"), icon=":material/tune:"):
        choice(
            _("Model for each series"),
            {key: title for key, title in project.models.items() if key != GROUPING},
            project.market_model if project.market_model in project.models else "auto",
            lambda key: state.change(market_model=key),
            "many:model",
            st.selectbox,
            help=_("The total keeps the model that is chosen for it on the Forecast page."),
        )
        _model_of_open_series(subject)
        if subject.total is not None:
            choice(
                _("How the forecasts are made to add up"),
                _METHODS,
                project.reconciliation,
                lambda method: state.change(reconciliation=method),
                "many:method",
                st.radio,
            )
        if own := [
            each.series for each in project.setups if each.model and subject.holds(each.series)
        ]:
            action(
                ngettext(
                    "Discard the model chosen for {count:,} series",
                    "Discard the models chosen for {count:,} series",
                    len(own),
                ),
                partial(_use_usual_model, own),
                "many:discard",
            )


def _use_usual_model(names: list[str]) -> None:
    project = state.current()
    for name in names:
        project = project.with_setup(project.setup_of(name).but(model=""))
    state.replace(project)


def _model_of_open_series(subject: Subject) -> None:
    """Offer the Forecast page's choice of model, if the other pages are on one of these series."""
    project = state.current()
    if not subject.is_sample and subject.holds(project.series):
        choice(
            text(_("Model for {series}", series=subject.title(project.series))),
            project.models,
            project.model,
            lambda key: state.change(model=key),
            "many:own-model",
        )


def _chosen_span(subject: Subject) -> Total:
    """Offer the spans of the Forecast page's headline, and return the one that is chosen."""
    project, timeline = subject.project, _leading_timeline(subject)
    spans = headline.offered(timeline)
    ahead = _("Next {duration}", duration=project.calendar.count(len(timeline.ahead.periods)))
    labels = {key: ahead if key == headline.AHEAD else str(it.year) for key, it in spans.items()}
    key = headline.chosen(spans, project)
    if len(spans) > 1:
        follows = _("The Forecast page and its downloads follow this choice.")
        hint = None if subject.is_sample else follows
        choice(_("Period"), labels, key, subject.choose_span, "many:span", width=160, help=hint)
    return spans[key]


def _leading_timeline(subject: Subject) -> Timeline:
    """Return the total's timeline, or else that of the series with the latest data."""
    names = [subject.total] if subject.total else subject.latest_first
    for name in names:
        if not (timeline := timeline_of(subject.forecasts, name)).mean.hasnans:
            return timeline
    name = subject.names[0]
    reason = subject.forecasts.of(name).failure
    raise InputError("No series could be forecast. {name}: {reason}", name=name, reason=reason)


def _answer(project: Project, markets: Markets, total: Market, span: Total) -> None:
    words = Words.of(project)
    lines = [f"{_('Likely range (80%)')}: {words.likely(span)}"]
    if known := span.published_count:
        duration = project.calendar.count(known)
        lines.append(_("The year includes {duration} of published figures.", duration=duration))
    heading = _("{series}, {span}", series=total.title, span=words.span_of(span.periods, True))
    shown = [Card(heading, words.with_noun(words.total(span)), tuple(lines), is_wide=True)]
    contributions = contribution_chart(markets, span, words)
    if contributions:
        label = _("Against {span}", span=words.span_of(span.base_periods, short=True))
        change = contributions.bars[-1].figure
        shown.append(Card(label, change, _largest_moves(markets, words), is_wide=True))
    figures, picture = st.columns([2, 3])
    with figures, st.container(key="many-answer", gap="xsmall"):
        st.html(_LARGE_FIGURES)
        for card in shown:
            cards([card])
        if not contributions:
            st.caption(_("Growth and contributions need a whole year of data to compare with."))
    if contributions or np.isfinite(total.share):
        figure = briefing_figure(contributions or share_chart(markets, words), _CHART_HEIGHT)
        with picture:
            plot(figure, "many:contributions", has_tools=False)


def _largest_moves(markets: Markets, words: Words) -> tuple[Text, ...]:
    rise, fall = (max(markets.movers, key=lambda market: sign * market.change) for sign in (1, -1))
    lines = []
    if rise.contribution >= _LEAST_POINTS:
        change = words.difference(rise.change)
        lines.append(_("Largest rise: {market}, {change}", market=rise.title, change=change))
    if fall.contribution <= -_LEAST_POINTS:
        change = words.difference(fall.change)
        lines.append(_("Largest fall: {market}, {change}", market=fall.title, change=change))
    return tuple(lines)


def _alone(markets: Markets) -> str:
    first, last = markets.periods[[0, -1]]
    are_averages = {row.measure.average for row in markets.rows}
    if are_averages == {True}:
        return _(
            "Each series is forecast alone. Figures are averages of {first} to {last}.",
            first=first,
            last=last,
        )
    if are_averages == {False}:
        return _(
            "Each series is forecast alone. Figures are sums of {first} to {last}.",
            first=first,
            last=last,
        )
    return _(
        "Each series is forecast alone. Amounts are summed over {first} to {last}, and rates and "
        "levels are averaged.",
        first=first,
        last=last,
    )


def _table(subject: Subject, markets: Markets, warnings: list[Message]) -> None:
    """Draw the table. If the past errors take a while, it is first drawn without them."""
    slot, below, forecasts = st.empty(), st.container(), subject.forecasts
    st.caption(_("Click a heading to sort. Click a row to open that series in Decompose."))
    if remarks := (*warnings, *markets.notes):
        label = _("Warnings and notes ({count:,})", count=len(remarks))
        with st.expander(label, key="many:remarks"):
            st.caption("  \n".join(map(text, remarks)))
    seconds = seconds_to_test(forecasts, [(name, None) for name in subject.names])
    if seconds > _AT_ONCE:
        with slot:
            markets_table(markets, None)
    errors = {}
    with below:
        if not worth_the_wait(seconds, "many:slow-record"):
            return
        with Progress(len(subject.names), _("Testing each series on its own past…")) as progress:
            for name in subject.names:
                errors[name] = past_error(forecasts, name)
                progress.step()
    with slot:
        markets_table(markets, errors)
