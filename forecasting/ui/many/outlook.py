"""The first tab: the total, what drives it, and a row for each market."""

from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from forecasting.briefing.naming import title_of
from forecasting.charts.many import contributions_figure, shares_figure
from forecasting.core.cache import Memo
from forecasting.core.messages import Message, Text, msg, named
from forecasting.i18n import _, ngettext, say
from forecasting.i18n.formats import digits
from forecasting.panel.joint import to_forecast
from forecasting.project.file_format import file_stem
from forecasting.project.market_models import with_usual_models
from forecasting.project.market_scores import ORIGINS, MarketScores
from forecasting.project.markets import Market, Markets, Overview
from forecasting.project.project import GROUPING
from forecasting.reports.export import MEDIA_TYPES
from forecasting.reports.xlsx.batch import markets_workbook
from forecasting.ui.common import headline, state
from forecasting.ui.common.cards import Card, cards
from forecasting.ui.common.options import choice
from forecasting.ui.common.transfer import download
from forecasting.ui.common.widgets import Progress, action, plot, text, worth_the_wait
from forecasting.ui.many import picking
from forecasting.ui.many.subject import Subject
from forecasting.ui.many.table import decimals_for, markets_table, span_of

_METHODS = {
    "min-trace": msg("Use every forecast, and trust the surer ones more (minimum trace)"),
    "bottom-up": msg("Share the total out by the smallest parts' forecasts (bottom-up)"),
}
_MOST_WITHOUT_A_TOTAL, _WARNINGS_SHOWN = 60, 2
_LARGE_FIGURES = """<style>
.st-key-many-answer .ssa-cards b {font-size: 1.6rem}
.st-key-many-answer .ssa-cards small {font-size: .875rem}
</style>"""
_LEAST_POINTS = 0.005  # a smaller contribution is shown as 0.00
_AT_ONCE = 1.5  # seconds of testing that the table may wait for
_OVERVIEWS: Memo[Overview] = Memo(capacity=3e6, weigh=lambda each: 50_000 + each.recent.size * 10)


def view(subject: Subject) -> None:
    if series := picking.picked():
        subject.open(series)
    models = subject.models
    if models.total is None or subject.is_mostly_outside:
        subject.offer_a_total()
    if models.total is None:
        is_long = subject.addable and len(models.members) > _MOST_WITHOUT_A_TOTAL
        if is_long and not st.toggle(_("Forecast each series alone instead"), key="many:alone"):
            return
    names = [*filter(None, [models.total]), *models.members]
    controls = st.container(horizontal=True, vertical_alignment="bottom")
    with controls:
        subject.level_control()
        picking.series_list({name: models.hierarchy.title(name) for name in names})
        _settings(subject)
    if (overview := _overview(subject)) is None:
        return
    with controls:
        overview = _over_chosen_span(overview, subject)
        workbook = partial(markets_workbook, overview, subject.project.data.name)
        name = f"{file_stem(subject.project, say(title_of(subject.project)))}-markets.xlsx"
        download(_("Download the workbook"), workbook, name, MEDIA_TYPES[".xlsx"])
    if overview.split.total is not None:
        _answer(subject, overview, overview.split.total)
    else:
        st.markdown(text(_alone(overview)))
    shown = overview.pressing[:_WARNINGS_SHOWN]
    for warning in shown:
        st.warning(text(warning))
    slot, below = st.empty(), st.container()
    scores = MarketScores(models)
    tested = subject.project.calendar.count(scores.horizon)
    _explain(subject, overview, tested, [w for w in overview.warnings if w not in shown])
    seconds = scores.seconds(names)
    if seconds > _AT_ONCE:
        with slot:
            markets_table(overview, None)
    with below:
        if not worth_the_wait(seconds, "many:slow-record"):
            return
        misses = {}
        with Progress(len(names), _("Testing each series on its own past…")) as progress:
            for name in names:
                misses[name] = scores.miss(name)
                progress.step()
    with slot:
        markets_table(overview, misses)


def _settings(subject: Subject) -> None:
    project, models = subject.project, subject.models
    with st.popover(_("Models"), icon=":material/tune:"):
        choice(
            _("Model for each series"),
            {key: title for key, title in project.models.items() if key != GROUPING},
            project.market_model if project.market_model in project.models else "auto",
            lambda key: state.replace(state.current().but(market_model=key)),
            "many:model",
            st.selectbox,
            help=_("The total keeps the model that is chosen for it on the Forecast page."),
        )
        if models.total is not None:
            _model_in_hand(subject)
            choice(
                _("How the forecasts are made to add up"),
                _METHODS,
                project.reconciliation,
                lambda method: state.change(reconciliation=method),
                "many:method",
                st.radio,
            )
        if own := [name for name, each in models.choices.items() if each.is_own]:
            action(
                ngettext(
                    "Discard the model chosen for {count:,} series",
                    "Discard the models chosen for {count:,} series",
                    len(own),
                ),
                lambda: state.replace(with_usual_models(state.current(), own)),
                "many:discard",
            )


def _model_in_hand(subject: Subject) -> None:
    """The model of the market that the other pages are on, if they are on one."""
    mine, models = state.current(), subject.models
    if subject.is_sample or mine.series == models.total or mine.series not in models.choices:
        return
    titles = dict(mine.models)
    if not mine.workbench.is_untouched and mine.market_model != GROUPING:
        titles.pop(mine.market_model, None)  # that would mean the grouping, until it is discarded
    choice(
        text(_("Model for {series}", series=models.hierarchy.title(mine.series))),
        titles,
        models.choices[mine.series].key,
        lambda key: state.change(model=key),
        "many:own-model",
    )


def _overview(subject: Subject) -> Overview | None:
    """Finished series are remembered, so a run goes on where a click interrupted it."""
    models, project = subject.models, subject.project
    names = to_forecast(models.hierarchy)
    if not worth_the_wait(models.seconds(names, project.horizon), "many:slow"):
        st.caption(_("To use every core, run `eigencast batch --add-up`."))
        return None
    # An average means something for any series, and a sum only for amounts.
    average = models.total is None and (not subject.addable or not project.quantity.is_summed)

    def compute() -> Overview:
        with Progress(len(names), _("Forecasting each series…")) as progress:
            return Markets.of(models, on_fit=progress.step).overview(average)

    any_span = project.but(briefing=project.briefing.but(headline=headline.AHEAD))
    return _OVERVIEWS.get((any_span, models.members), compute)


def _over_chosen_span(overview: Overview, subject: Subject) -> Overview:
    """That of the Forecast page's headline, so that the two always agree."""
    project = subject.project
    spans = headline.offered(overview.years.values(), overview.split)
    ahead = _("Next {duration}", duration=project.calendar.count(len(overview.split.periods)))
    labels = {
        key: ahead if key == headline.AHEAD else str(split.periods[0].year)
        for key, split in spans.items()
    }
    key = headline.chosen(spans, project)
    if len(spans) > 1:
        choice(
            _("Period"),
            labels,
            key,
            subject.choose_span,
            "many:span",
            width=160,
            help=None
            if subject.is_sample
            else _("The Forecast page and its downloads follow this choice."),
        )
    return replace(overview, split=spans[key])


def _answer(subject: Subject, overview: Overview, total: Market) -> None:
    split, spec = overview.split, f",.{decimals_for([total.value])}f"
    low, high = (digits(bound, spec) for bound in total.ranges[80])
    span = span_of(split.periods)
    unit = named(subject.project.quantity.unit)
    amount = _("{number} {unit}", number=digits(total.value, spec), unit=unit).strip()
    lines = [_("Likely range (80%): {low} to {high}", low=low, high=high)]
    if known := int((split.periods <= subject.project.y.index[-1]).sum()):
        duration = subject.project.calendar.count(known)
        lines.append(_("The year includes {duration} of published figures.", duration=duration))
    heading = _("{series}, {span}", series=total.title, span=span)
    shown = [Card(heading, amount, tuple(lines), is_wide=True)]
    has_change = np.isfinite(total.growth) and bool(split.movers)
    if has_change:
        label = _("Against {span}", span=span_of(split.base_periods))
        change = _(
            "{growth:+,.1f}% ({change})",
            growth=total.growth,
            change=digits(total.change, f"+{spec}"),
        )
        shown.append(Card(label, change, _drivers(split.movers, spec), is_wide=True))
    figures, picture = st.columns([2, 3])
    with figures, st.container(key="many-answer", gap="xsmall"):
        st.html(_LARGE_FIGURES)
        for card in shown:
            cards([card])
        if not has_change:
            st.caption(_("Growth and contributions need a whole year of data to compare with."))
    if has_change or np.isfinite(total.share):
        figure = contributions_figure(split) if has_change else shares_figure(split)
        with picture:
            plot(figure, config={"displayModeBar": False})


def _drivers(movers: list[Market], spec: str) -> tuple[Text, ...]:
    rise, fall = (max(movers, key=lambda market: sign * market.change) for sign in (1, -1))
    lines = []
    if rise.contribution >= _LEAST_POINTS:
        change = digits(rise.change, f"+{spec}")
        lines.append(_("Largest rise: {market}, {change}", market=rise.title, change=change))
    if fall.contribution <= -_LEAST_POINTS:
        change = digits(fall.change, f"+{spec}")
        lines.append(_("Largest fall: {market}, {change}", market=fall.title, change=change))
    return tuple(lines)


def _alone(overview: Overview) -> str:
    first, last = overview.split.periods[[0, -1]]
    if overview.average:
        return _(
            "Each series is forecast alone. Figures are averages of {first} to {last}.",
            first=first,
            last=last,
        )
    return _(
        "Each series is forecast alone. Figures are sums of {first} to {last}.",
        first=first,
        last=last,
    )


def _explain(subject: Subject, overview: Overview, tested: Text, warnings: list[Message]) -> None:
    if overview.split.total is not None:
        adjusted = _(
            "The markets' own forecasts and ranges are adjusted to add up to the total's, the less "
            "sure ones most. The workbook has both."
        )
        if any(row.is_own_model or row.failure for row in overview.split.rows):
            adjusted += " " + _("Alone is a market's own figure, before that.")
        whose = "" if subject.is_sample else _("The total is the Forecast page's.")
        st.caption(f"{whose} {adjusted}".strip())
    how = _(
        "Click a heading to sort. Click a row to open that series in the workbench: the grouping "
        "or model that you choose there is used here, and saved in the project."
    )
    st.caption(
        _(
            "Past miss is how far a model was off, period by period, in up to {count} tests of "
            "{duration} each. They leave out shocks, and say nothing of a forecast made in one. "
            "The Forecast page tests in another way, so its figure differs.",
            count=ORIGINS,
            duration=tested,
        )
    )
    st.caption(how)
    if remarks := (*warnings, *overview.notes):
        with st.expander(
            _("Warnings and notes ({count:,})", count=len(remarks)), key="many:remarks"
        ):
            st.caption("  \n".join(map(text, remarks)))
