"""Changing the workbench's model from any page, so that every change can be undone."""

from dataclasses import dataclass, field

import streamlit as st

from forecasting.data.series import fingerprint
from forecasting.evaluation.backtest import Backtest
from forecasting.evaluation.rehearsal import Rehearsal
from forecasting.models.base import Spec
from forecasting.models.hybrids.component import ComponentHybrid
from forecasting.project.grouping_result import GroupingResult
from forecasting.project.opening import opened
from forecasting.project.project import Project
from forecasting.project.workbench import Workbench
from forecasting.ui.common import state

_KEY, _STUDY, _MOST_UNDOS = "workbench:steps", "workbench:study", 100


@dataclass
class Steps:
    """What came before the model in hand, on one series of one table."""

    of: tuple[object, ...]
    past: list[Workbench] = field(default_factory=list)
    scored_on: tuple[object, ...] = ()
    latest: Backtest | None = None
    before: Backtest | None = None


def steps() -> Steps:
    project = state.current()
    of, kept = (project.data.name, project.data.freq, project.series), st.session_state.get(_KEY)
    if kept is None or kept.of != of:
        kept = st.session_state[_KEY] = Steps(of)
    return kept


def study() -> GroupingResult:
    """The model in hand, worked out once for each state of the project."""
    project, kept = state.current(), st.session_state.get(_STUDY)
    if kept is None or kept.project is not project:
        kept = st.session_state[_STUDY] = GroupingResult.of(project)
    return kept


def change(bench: Workbench) -> None:
    """Make `bench` the workbench. If its model cannot be worked out, nothing changes."""
    project = state.current()
    edited = project.editing(bench)
    st.session_state[_STUDY] = GroupingResult.of(edited)
    if bench.spec != project.workbench.spec:
        steps().past = [*steps().past[1 - _MOST_UNDOS :], project.workbench]
    state.replace(edited)


def edit(model: ComponentHybrid) -> None:
    change(state.current().workbench.using(model))


def take_in(spec: Spec) -> None:
    """Put any SSA model on the workbench."""
    change(opened(state.current(), spec))


def undo() -> None:
    if past := steps().past:
        state.change(workbench=past.pop().but(pins=state.current().workbench.pins))


def score_before(project: Project, rehearsal: Rehearsal) -> Backtest | None:
    """The rehearsal of the model before this one, if that was on the very same data."""
    kept, test = steps(), rehearsal.test
    on = (fingerprint(project.train), project.treatment, test.plan.horizon)
    if kept.scored_on != on:
        kept.scored_on, kept.before = on, None
    elif kept.latest and kept.latest.spec != test.spec:
        kept.before = kept.latest
    kept.latest = test
    return kept.before
