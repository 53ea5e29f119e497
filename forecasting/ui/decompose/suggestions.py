"""Automatic groupings as starting points, each with its reasons."""

from itertools import groupby

import streamlit as st

from forecasting.ssa import grouping
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.notation import format_group, format_groups
from forecasting.ui.common.widgets import action, text
from forecasting.ui.decompose.markup import table
from forecasting.ui.decompose.session import Session

METHODS = (
    "Trend and clear cycles (the default)",
    "W-correlation clusters",
    "Frequency bands",
    "Harmonic pairs",
    "One component per group",
)


def suggestions(session: Session) -> None:
    with st.container(horizontal=True):
        method = st.selectbox("Group by", METHODS, key="decompose:method")
        found = _suggested(session.study.ssa, METHODS.index(method))
    with st.container(horizontal=True, vertical_alignment="center"):
        in_use = found.groups == session.study.setup.numbers
        action(
            "In use" if in_use else "Use this grouping",
            lambda: session.regroup(found.groups),
            "decompose:use",
            type="primary",
            disabled=in_use,
        )
        st.markdown(text(format_groups(found.groups)))
    names = {n: name for name, group in zip(found.names, found.groups, strict=True) for n in group}
    rows = []
    for (name, why), run in groupby(
        range(1, len(found.reasons) + 1), lambda n: (names.get(n, "Noise"), found.reasons[n - 1])
    ):
        numbers = list(run)
        rows.append((not session.selected.isdisjoint(numbers), [format_group(numbers), name, why]))
    table(["Component", "Goes to", "Why"], rows)


def _suggested(ssa: Decomposition, method: int) -> grouping.Grouping:
    """Ask for the method's settings, and apply it."""
    if method == 0:
        return grouping.default_grouping(ssa)
    count = _number("Components to use", 10, ssa.count)
    if method == 1:
        return grouping.w_clusters(ssa, _number("Clusters", 5, count), count)
    if method == 2:
        return grouping.frequency_bands(ssa, _number("Bands", 7, 30), count)
    return (grouping.harmonic_pairs if method == 3 else grouping.one_each)(ssa, count)


def _number(label: str, usual: int, most: int) -> int:
    return st.number_input(label, 1, most, min(usual, most), key=f"decompose:{label}", width=135)
