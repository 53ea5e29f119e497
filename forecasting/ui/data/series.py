"""Choosing the series and its span, and looking at it."""

from collections.abc import Callable

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forecasting.charts.series import series_figure
from forecasting.core.errors import InputError
from forecasting.core.messages import joined, listed, msg, nmsg
from forecasting.data.series import trimmed
from forecasting.data.shocks.finding import FoundShock
from forecasting.i18n import _, say
from forecasting.preparation.bounds import Bounds
from forecasting.preparation.survey import Survey
from forecasting.preparation.treated import Treated
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.grid import grid
from forecasting.ui.common.series_switch import series_box
from forecasting.ui.common.split_box import split_box
from forecasting.ui.common.widgets import action, bound, chart, text
from forecasting.ui.data.picker import needs_a_row, series_row

DRAFT, _CHART_ROUND = "data:draft", "data:chart-round"
TABS, SHOCKS_TAB = "data:section", msg("Gaps and shocks")
_LONGEST_LIST = 3000


def series_choice(project: Project) -> DeltaGenerator:
    """Draw the list of series, and return a place beside or under it for one more line."""
    if needs_a_row(project.data):
        series_row(project)
        return st.container()
    series, line = st.columns([1, 2], vertical_alignment="bottom")
    with series:
        series_box(project, _("Series"), "data:series")
    return line


def span_widgets(project: Project) -> None:
    """Draw the span's first and last period, and the test length."""
    whole, y = trimmed(project.data.series(project.series)).index, project.y
    start, end, test, rest = st.columns([2, 2, 2, 5], vertical_alignment="bottom")
    with start:
        period_widget(
            _("From"), y.index[0], whole, lambda p: state.change(start=str(p)), "data:from"
        )
    with end:
        period_widget(_("To"), y.index[-1], whole, lambda p: state.change(end=str(p)), "data:to")
    split_box(project, "data:test", test)
    first, last = project.data.span(project.series, "", "").index[[0, -1]]
    if y.index[0] > first or y.index[-1] < last:
        with rest:
            action(
                _("Use all the data, {first} to {last}", first=first, last=last),
                lambda: state.change(start=str(first), end=str(last)),
                "data:whole",
                type="tertiary",
                icon=":material/open_in_full:",
            )


def period_widget(
    label: str,
    value: pd.Period,
    index: pd.PeriodIndex,
    apply: Callable[[pd.Period], None],
    key: str,
) -> None:
    """Choose one period of `index`: from a list, or by typing where a list would be too long."""

    def choose(words: str) -> None:
        try:
            period = pd.Period(words.strip(), index.freq)
        except (ValueError, OverflowError):
            period = pd.NaT
        if period not in index:
            raise InputError("Write a date from {first} to {last}.", first=index[0], last=index[-1])
        apply(period)

    if len(index) > _LONGEST_LIST:
        bound(st.text_input, label, str(value), choose, key)
    else:
        bound(st.selectbox, label, str(value), choose, key, options=index.astype(str).tolist())


def findings(project: Project) -> tuple[list[FoundShock], list[FoundShock]]:
    """Return the undecided findings: those treated automatically, and the others."""
    found, treatment = Survey.of(project.y, project.treatment).findings, project.treatment
    treated = [each for each in found if each.is_sure and treatment.find_shocks]
    return treated, [each for each in found if each not in treated]


def series_chart(project: Project) -> None:
    y = project.y
    try:
        treated = project.treated(y)
    except InputError as error:
        treated = None
        st.error(text(error.message))
    if unused := project.unpublished:
        st.warning(text(joined([unused, msg("If they are real, move “To” past them.")])))
    key = f"data:chart:{st.session_state.get(_CHART_ROUND, 0)}"
    found, suspects = ([finding.shock for finding in each] for each in findings(project))
    if treated:
        _summary(treated, len(suspects))
    figure = series_figure(
        y,
        treated,
        [*project.treatment.shocks, *found],
        len(y) - len(project.train),
        project.unit,
        draft_span(project),
        suspects,
    )
    chart(
        figure,
        _("The blue strip is the test span. Drag across the chart to mark a shock."),
        key,
        on_select=lambda: _dragged(key, y.index),
        selection_mode="box",
        name="data:series",
    )


def _summary(treated: Treated, suspects: int) -> None:
    """Say what the tabs under the chart hold."""
    done, parts = treated.treatment, []
    if count := sum(shock.action != "keep" for shock in done.shocks):
        parts.append(nmsg("{count} shock is treated.", "{count} shocks are treated.", count))
    if suspects:
        parts.append(
            nmsg(
                "{count} possible shock is marked.", "{count} possible shocks are marked.", suspects
            )
        )
    if (step := treated.calendar_effects) and step.effects:
        names = [effect.shape.name for effect in step.effects.values()]
        parts.append(msg("The models allow for {names}.", names=listed(names)))
    parts += Bounds(treated.series.index[-1], done.floor, done.cap).notes
    if parts:
        st.markdown(text(joined([*parts, msg("You can change this under the chart.")])))


def _dragged(key: str, index: pd.PeriodIndex) -> None:
    boxes = st.session_state[key]["selection"]["box"]
    if boxes:
        st.session_state[DRAFT] = span_between(boxes[-1]["x"], index)
        st.session_state[TABS] = say(SHOCKS_TAB)  # Streamlit knows a tab only by its label
        # The strip of the draft replaces the chart's own selection.
        st.session_state[_CHART_ROUND] = st.session_state.get(_CHART_ROUND, 0) + 1


def span_between(edges: list[str], index: pd.PeriodIndex) -> tuple[pd.Period, pd.Period]:
    """Return the first and last period whose points lie between two places on the time axis."""
    left, right = sorted(pd.Period(edge[:10], "D") for edge in edges)
    first, last = (left.asfreq(index.freq) + 1, right.asfreq(index.freq))
    first, last = (min(max(period, index[0]), index[-1]) for period in (first, last))
    return min(first, last), last


def draft_span(project: Project) -> tuple[pd.Period, pd.Period] | None:
    """Return the span that the user is marking, if it lies in the data."""
    span, index = st.session_state.get(DRAFT), project.y.index
    return span if span and all(period in index for period in span) else None


def tests_section(project: Project) -> None:
    from forecasting.ui.common.series_tests import series_tests

    train = project.treated(project.train).series
    first, last = train.index[[0, -1]]
    st.caption(
        _("On the training data, {first} to {last}, after any treatment.", first=first, last=last)
    )
    series_tests(train, project.unit)


def values_section(project: Project) -> None:
    y, heading = project.y, _("Value")
    values = pd.DataFrame({_("Period"): y.index.astype(str), heading: y.to_numpy()})
    grid(
        values,
        hide_index=True,
        width="content",
        column_config={heading: st.column_config.NumberColumn(format="%,.12g")},
    )
    st.caption(
        _(
            "{series}, as read: {count:,} values, before any gap is filled.",
            series=text(y.name),
            count=y.count(),
        )
    )
