"""Automatic groupings as starting points, each with its reasons."""

from itertools import groupby

import streamlit as st

from forecasting.core.messages import msg, named
from forecasting.i18n import _, say
from forecasting.models.hybrids.split import REMAINDER
from forecasting.project.regrouping import regrouped
from forecasting.ssa import grouping
from forecasting.ssa.notation import format_group, format_groups
from forecasting.ui.common.cards import table
from forecasting.ui.common.widgets import action, text
from forecasting.ui.decompose.session import Session

METHODS = {
    "default": msg("The default"),
    "clusters": msg("W-correlation clusters"),
    "bands": msg("Frequency bands"),
    "pairs": msg("Harmonic pairs"),
    "each": msg("One component per group"),
}


def suggestions(session: Session) -> None:
    with st.container(horizontal=True):
        names = {method: say(name) for method, name in METHODS.items()}
        method = st.selectbox(
            _("Group by"), list(names), key="decompose:method", format_func=names.__getitem__
        )
        found = _suggested(session, method)
    with st.container(horizontal=True, vertical_alignment="center"):
        in_use = found.groups == tuple(filter(None, session.split.numbers))
        action(
            _("In use") if in_use else _("Use this grouping"),
            lambda: session.regroup(found.groups),
            "decompose:use",
            type="primary",
            disabled=in_use,
        )
        st.markdown(text(format_groups(found.groups)))
    trial = regrouped(session.model, session.split, found.groups).split(session.split.history)
    homes = {n: name for name, group in zip(trial.names, trial.numbers, strict=True) for n in group}
    rows = []
    for (name, why), run in groupby(
        range(1, len(found.reasons) + 1),
        lambda number: (homes.get(number, named(REMAINDER)), found.reasons[number - 1]),
    ):
        numbers = list(run)
        rows.append((not session.selected.isdisjoint(numbers), [format_group(numbers), name, why]))
    table([msg("Component"), msg("Goes to"), msg("Why")], rows)


def _suggested(session: Session, method: str) -> grouping.Grouping:
    """Ask for the method's settings, and apply it."""
    ssa = session.study.ssa
    if method == "default":
        return session.model.default_grouping(session.split)
    count = _number(_("Components to use"), "count", 10, ssa.count)
    if method == "clusters":
        return grouping.w_clusters(ssa, _number(_("Clusters"), "clusters", 5, count), count)
    if method == "bands":
        return grouping.frequency_bands(ssa, _number(_("Bands"), "bands", 7, 30), count)
    return (grouping.harmonic_pairs if method == "pairs" else grouping.one_each)(ssa, count)


def _number(label: str, name: str, usual: int, most: int) -> int:
    return st.number_input(label, 1, most, min(usual, most), key=f"decompose:{name}", width=135)
