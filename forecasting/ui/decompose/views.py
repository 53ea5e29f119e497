"""The linked views. In each, a component has its group's colour and lights up when selected."""

from weakref import WeakKeyDictionary

import numpy as np
import streamlit as st

from forecasting.charts.ssa import gallery as ssa_gallery
from forecasting.charts.ssa.checks import red_noise_chart, root_circle
from forecasting.charts.ssa.choice import dendrogram
from forecasting.charts.ssa.frame import Colouring
from forecasting.charts.ssa.result import reconstruction
from forecasting.project.grouping_result import GroupingResult
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.notation import format_group
from forecasting.ssa.red_noise import LEVEL, RedNoiseTest, red_noise_test
from forecasting.ssa.roots import Root, esprit, recurrence_roots
from forecasting.ui.common.widgets import action, chart, show_messages
from forecasting.ui.decompose.markup import table
from forecasting.ui.decompose.session import Session

GALLERIES = {
    "Series": "Each component as a series. Smooth ones are trend, regular waves are cycles.",
    "Eigenvectors": "The shape that each component looks for within one window.",
    "Pairs": "Each eigenvector against the next. A ring, spiral or polygon is a cycle.",
    "Periodograms": "One sharp peak is a clean cycle. Several mean that cycles are mixed.",
}
_PER_PAGE = 12
_MOST_ROOTS = 400  # finding all the roots costs the cube of the window
_LONG = 5000
_TESTS: WeakKeyDictionary[Decomposition, RedNoiseTest] = WeakKeyDictionary()


def result(session: Session) -> None:
    study = session.study
    index = study.history.index
    marks = " Circles mark filled-in values." if study.filled.any() else ""
    chart(
        reconstruction(study, session.selected),
        f"The groups and the remainder add up to the series, each on its own scale. This is the "
        f"training data, {index[0]} to {index[-1]}: the test span stays unseen.{marks}",
        "decompose:result",
    )


def gallery(session: Session) -> None:
    ssa, look = session.study.ssa, session.look
    everything = range(1, ssa.count + 1)
    pages = [list(everything[i : i + _PER_PAGE]) for i in range(0, ssa.count, _PER_PAGE)]
    choices = {format_group(page): page for page in pages} | {"Selected": sorted(session.selected)}
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        kind = st.segmented_control(
            "Show",
            list(GALLERIES),
            default="Series",
            required=True,
            key="decompose:gallery",
            label_visibility="collapsed",
        )
        page = st.selectbox(
            "Components",
            list(choices),
            key="decompose:page",
            label_visibility="collapsed",
            width=120,
        )
    numbers = [n for n in choices[page] if kind != "Pairs" or n < ssa.count]
    if not numbers:
        st.caption("Select some components to see them here.")
        return
    if kind == "Series":
        figure = ssa_gallery.elementary_series(ssa, look, numbers, session.study.unit)
    elif kind == "Eigenvectors":
        figure = ssa_gallery.eigenvectors(ssa, look, numbers)
    elif kind == "Pairs":
        figure = ssa_gallery.paired_eigenvectors(ssa, look, numbers)
    else:
        figure = ssa_gallery.periodograms(ssa, look, numbers)
    chart(figure, GALLERIES[kind], "decompose:gallery-chart")


def tree(session: Session) -> None:
    chart(
        dendrogram(session.study.ssa, session.look, session.count),
        "Components that join low down are closely tied, and belong in one group.",
        "decompose:tree",
    )


def roots(session: Session) -> None:
    """The roots of all the grouped components, with any that are selected."""
    study, ssa = session.study, session.study.ssa
    numbers = sorted(session.selected.union(*study.setup.numbers))
    found = esprit(ssa, numbers)
    is_small = ssa.window <= _MOST_ROOTS
    others = recurrence_roots(ssa.subspace(numbers).vectors) if is_small else np.empty(0, complex)
    # Both halves of a pair carry its roots, so either one lights them up.
    halves = (p.components for p in study.pairs if not session.selected.isdisjoint(p.components))
    lit = session.selected.union(*halves)
    crosses = "Crosses are all the roots of the recurrence."
    chart(
        root_circle(found, others, Colouring(study.setup.numbers, lit)),
        f"Dots are the roots of components {format_group(numbers)}: outside the circle they grow, "
        f"inside they fade. {crosses * is_small}",
        "decompose:roots",
    )
    unit = study.project.calendar.unit
    table(
        ["Period (ESPRIT)", f"Growth a {unit}", "Growth a year", "Modulus", "Mostly from"],
        [(r.component in lit, _root_row(r, study)) for r in found if r.frequency >= 0],
    )


def _root_row(root: Root, study: GroupingResult) -> list[str]:
    calendar = study.project.calendar
    growth = [root.growth(periods) for periods in (1, calendar.per_year)]
    owner = next((g.name for g in study.groups if root.component in g.components), "Noise")
    return [
        f"{1 / root.frequency:,.1f} {calendar.unit}s" if root.frequency else "No cycle",
        *(f"{rate:+,.1%}" if rate < 100 else "explosive" for rate in growth),
        f"{root.modulus:.4f}",
        f"{owner} ({root.component})",
    ]


def red_noise(session: Session) -> None:
    ssa = session.study.ssa
    if ssa not in _TESTS:
        with st.spinner("Simulating red noise"):
            _TESTS[ssa] = red_noise_test(ssa, 199 if len(ssa.values) > _LONG else 999)
    test = _TESTS[ssa]
    chart(
        red_noise_chart(ssa, test, session.look, session.count, session.study.unit),
        "A component above the dashed line is at a period where the series is stronger than "
        "drifting noise would be.",
        "decompose:red-noise",
    )
    if test.significant:
        st.write(f"Stronger than red noise: components **{format_group(test.significant)}**.")
        action("Select them", lambda: session.select(test.significant), "decompose:significant")
    else:
        st.write("No component is stronger than red noise.")
    about = (
        f"From {test.runs} simulated series with a lag-one correlation of {test.persistence:.2f}. "
        f"Pure red noise crosses the line somewhere in {LEVEL:.0%} of cases. Trends are not "
        "tested, and a weak cycle can be real without passing."
    )
    show_messages(notes=[about])
