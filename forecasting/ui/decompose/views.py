"""The linked views. In each, a component has its group's colour and lights up when selected."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np
import streamlit as st

from forecasting.charts.ssa import gallery as pictures
from forecasting.charts.ssa.checks import red_noise_chart, root_circle
from forecasting.charts.ssa.choice import dendrogram
from forecasting.charts.ssa.result import reconstruction, whole_series
from forecasting.core.messages import Message, Text, joined, msg, named
from forecasting.i18n import _, say
from forecasting.models.hybrids.split import REMAINDER, SsaSplit
from forecasting.preparation.recovery import Recovery
from forecasting.project.adjusted import adjustment_of
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.notation import format_group
from forecasting.ssa.red_noise import LEVEL, RedNoiseTest, red_noise_test
from forecasting.ssa.roots import Root, esprit, recurrence_roots
from forecasting.ui.common import state
from forecasting.ui.common.cards import table
from forecasting.ui.common.live_chart import live_plot
from forecasting.ui.common.widgets import action, bound, chart, show_messages, text
from forecasting.ui.decompose.choosing import picker
from forecasting.ui.decompose.session import Session

# The name of each kind of picture, and how to read it.
GALLERIES = {
    "series": (msg("Series"), msg("Smooth ones are trend, and regular waves are cycles.")),
    "vectors": (msg("Eigenvectors"), msg("The shape that each looks for within one window.")),
    "pairs": (
        msg("Pairs"),
        msg("Each eigenvector against the next. A ring or polygon is a cycle."),
    ),
    "power": (msg("Periodograms"), msg("One sharp peak is a clean cycle. Several are a mixture.")),
}
_PER_PAGE = 9
_MOST_ROOTS = 400  # finding all the roots costs the cube of the window
_LONG = 5000
_TESTS: WeakKeyDictionary[Decomposition, RedNoiseTest] = WeakKeyDictionary()


def result(session: Session) -> None:
    """Draw the groups on the training data, or the whole series with its seasonal adjustment."""
    project = session.study.project
    chart_place = st.container(gap="xsmall")
    bound(
        st.toggle,
        _("Whole series to {last}, seasonally adjusted", last=project.y.index[-1]),
        project.workbench.shows_whole,
        lambda on: state.replace(state.current().showing_whole(on)),
        "decompose:whole",
        help=_(
            "This shows the test span. Compare then marks any model that you choose afterwards."
        ),
    )
    with chart_place:
        said = _whole_series(session) if project.workbench.shows_whole else _groups(session)
    st.caption(text(joined(said)))


def _whole_series(session: Session) -> list[Message]:
    project = session.study.project
    made = adjustment_of(project)
    live_plot(whole_series(made.table, named(project.unit)), "decompose:chart:result")
    return [msg("Shocks and outliers stay in the adjusted series."), *made.notes, *made.warnings]


def _groups(session: Session) -> list[Message]:
    study, index = session.study, session.split.history.index
    said = [msg("The training data, {first} to {last}.", first=index[0], last=index[-1])]
    if study.prepared.step(Recovery):
        said.append(
            msg("Recoveries are taken out, so values from a collapse on are not as published.")
        )
    said.append(study.model.design_note)
    live_plot(reconstruction(study, session.selected), "decompose:chart:result")
    return [*said, *study.split.notes]


def gallery(session: Session) -> None:
    ssa, look = session.study.ssa, session.look
    everything = range(1, ssa.count + 1)
    pages = {first: everything[first:][:_PER_PAGE] for first in range(0, ssa.count, _PER_PAGE)}
    page_names = {first: format_group(page) for first, page in pages.items()} | {-1: _("Selected")}
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        kinds = {kind: say(name) for kind, (name, _reading) in GALLERIES.items()}
        kind = st.segmented_control(
            _("Show"),
            list(kinds),
            format_func=kinds.__getitem__,
            default="series",
            required=True,
            key="decompose:gallery",
            label_visibility="collapsed",
        )
        page = st.selectbox(
            _("Components"),
            list(page_names),
            format_func=page_names.__getitem__,
            key="decompose:page",
            label_visibility="collapsed",
            width=120,
        )
    offered = pages.get(page, sorted(session.selected)[:_PER_PAGE])
    numbers = [number for number in offered if kind != "pairs" or number < ssa.count]
    if not numbers:
        st.caption(_("Select some components to see them here."))
        return
    if kind == "series":
        figure = pictures.elementary_series(ssa, look, numbers, session.study.unit)
    elif kind == "vectors":
        figure = pictures.eigenvectors(ssa, look, numbers)
    elif kind == "pairs":
        figure = pictures.paired_eigenvectors(ssa, look, numbers)
    else:
        figure = pictures.periodograms(ssa, look, numbers)
    picker(session, figure, "gallery", kind)
    st.caption(text(joined([GALLERIES[kind][1], msg("Click a picture to select it.")])))


def tree(session: Session) -> None:
    chart(
        dendrogram(session.study.ssa, session.look, session.count),
        msg("Components that join low down are closely tied, and belong in one group."),
        "decompose:tree",
    )


def roots(session: Session) -> None:
    """The roots of all the grouped components, with any that are selected."""
    split, ssa = session.split, session.study.ssa
    numbers = sorted(session.selected.union(*split.numbers))
    if not numbers:
        st.caption(_("Select some components to see them here."))
        return
    found = esprit(ssa, numbers)
    is_small = ssa.window <= _MOST_ROOTS
    others = recurrence_roots(ssa.subspace(numbers).vectors) if is_small else np.empty(0, complex)
    # Both halves of a pair carry its roots, so either one lights them up.
    pairs = (pair.components for pair in session.study.pairs)
    lit = session.selected.union(*(pair for pair in pairs if not session.selected.isdisjoint(pair)))
    said = [
        msg("Each dot is a wave in the signal. Outside the circle it grows, and inside it fades.")
    ]
    said += session.model.root_notes
    if is_small:
        said.append(msg("Crosses are all the roots of the recurrence."))
    figure = root_circle(found, others, replace(session.look, selected=lit))
    chart(figure, joined(said), "decompose:roots")
    growth = msg("Growth a {period}", period=split.history.calendar.noun)
    table(
        [msg("Period (ESPRIT)"), growth, msg("Growth a year"), msg("Modulus"), msg("Mostly from")],
        [(root.component in lit, _root_row(root, split)) for root in found if root.frequency >= 0],
        figures=(0, 1, 2, 3),
    )


def _root_row(root: Root, split: SsaSplit) -> list[Text]:
    calendar = split.history.calendar
    growth = [root.growth(periods) for periods in (1, calendar.per_year)]
    owners = (
        n for n, group in zip(split.names, split.numbers, strict=True) if root.component in group
    )
    period = msg("No cycle")
    if root.frequency:
        period = msg("{period:,.1f} {units}", period=1 / root.frequency, units=calendar.nouns)
    return [
        period,
        *(msg("{rate:+,.1%}", rate=rate) if rate < 100 else msg("explosive") for rate in growth),
        msg("{size:.4f}", size=root.modulus),
        joined([next(owners, named(REMAINDER)), f"({root.component})"]),
    ]


def red_noise(session: Session) -> None:
    ssa = session.study.ssa
    if ssa not in _TESTS:
        with st.spinner(_("Simulating red noise")):
            _TESTS[ssa] = red_noise_test(ssa, 199 if len(ssa.values) > _LONG else 999)
    test = _TESTS[ssa]
    chart(
        red_noise_chart(ssa, test, session.look, session.count, session.study.unit),
        msg(
            "A component above the dashed line is at a period where the series is stronger than "
            "drifting noise would be."
        ),
        "decompose:red-noise",
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        if test.significant:
            st.write(
                _("Stronger than red noise: **{numbers}**.", numbers=format_group(test.significant))
            )
            action(
                _("Select them"), lambda: session.select(test.significant), "decompose:significant"
            )
        else:
            st.write(_("No component is stronger than red noise."))
    about = msg(
        "From {runs} simulated series with a lag-one correlation of {tie:.2f}. Pure red noise "
        "crosses the line somewhere in {level:.0%} of cases. Trends are not tested, and a weak "
        "cycle can be real without passing.",
        runs=test.runs,
        tie=test.persistence,
        level=LEVEL,
    )
    show_messages(notes=[about])
