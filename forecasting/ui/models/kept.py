"""The kept candidates: each one's recipe and score, and the way back to editing it."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forecasting.core.errors import InputError
from forecasting.evaluation.backtest import Backtest, at_shared_origins
from forecasting.i18n import _
from forecasting.models.combination import Combination
from forecasting.models.drivers.svr import DriverSvr
from forecasting.project.opening import can_open
from forecasting.project.project import Candidate, Project
from forecasting.project.recipe import recipe
from forecasting.ui.common import bench, state
from forecasting.ui.common.rehearsal import protocol, rehearse
from forecasting.ui.common.removal import remove_button
from forecasting.ui.common.widgets import action, text
from forecasting.ui.models.combination import draft_of
from forecasting.ui.models.drivers import edit_drivers
from forecasting.ui.models.tabs import turn_to_tab

_WIDTHS = [4, 8, 2, 3]


def kept_candidates(project: Project) -> None:
    if not project.candidates:
        st.info(_("Press **Keep as candidate** on any tab, and the model is listed here."))
        return
    metric = _("Rehearsal {metric}", metric=project.rehearsal.metric.upper())
    for column, heading in zip(st.columns(_WIDTHS), (_("Name"), _("Recipe"), metric), strict=False):
        column.caption(heading, text_alignment="right" if heading == metric else "left")
    rehearsed: list[tuple[DeltaGenerator, Backtest]] = []
    for place, candidate in enumerate(project.candidates):
        row = st.container(border=True, key=f"piece-kept-{place}")
        name, how, score, buttons = row.columns(_WIDTHS, vertical_alignment="center")
        name.markdown(f"**{text(candidate.name)}**")
        how.markdown(text(recipe(candidate.spec)))
        with score:
            if test := _rehearsal(project, candidate):
                rehearsed.append((score, test))
        with buttons.container(horizontal=True, horizontal_alignment="right", gap="xsmall"):
            action(_("Edit"), partial(_edit, candidate), f"edit:{candidate.name}")
            remove_button(partial(_remove, candidate.name), f"candidate:{candidate.name}")
    # A long window fits at the later origins only, and scores from other origins do not compare.
    tests = [test for _cell, test in rehearsed]
    tests = at_shared_origins(tests) or tests
    for (cell, _whole), test in zip(rehearsed, tests, strict=True):
        cell.markdown(text(test.plan.show(test.score)), text_alignment="right")
    if tests:
        st.caption(text(protocol(tests[0].plan)))


def _rehearsal(project: Project, candidate: Candidate) -> Backtest | None:
    """Return a candidate's rehearsal, or show why there is none and return None."""
    try:
        rehearsal = rehearse(project, candidate.spec, f"kept:{candidate.name}")
    except InputError as error:
        st.markdown(_("Failed"), help=text(error.message), text_alignment="right")
        return None
    if rehearsal and (failure := rehearsal.test.failure):
        st.markdown(_("Failed"), help=text(failure), text_alignment="right")
        return None
    return rehearsal.test if rehearsal else None


def _edit(candidate: Candidate) -> None:
    spec = candidate.spec
    if can_open(spec):
        bench.take_in(spec)
        turn_to_tab("groups", candidate.name)
    elif isinstance(spec, DriverSvr):
        edit_drivers(spec)
        turn_to_tab("drivers", candidate.name)
    elif isinstance(spec, Combination) and (draft := draft_of(state.current(), spec)):
        state.change(blend=draft)
        turn_to_tab("combination", candidate.name)
    else:
        state.change(draft=spec)
        turn_to_tab("draft", candidate.name)


def _remove(name: str) -> None:
    state.replace(state.current().without(name))
