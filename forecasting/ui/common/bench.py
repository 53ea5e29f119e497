"""Changing the workbench's model from any page, and the score that it had before."""

from dataclasses import dataclass

import streamlit as st

from forecasting.data.series import fingerprint
from forecasting.evaluation.backtest import Backtest
from forecasting.evaluation.rehearsal import Rehearsal
from forecasting.models.base import Spec
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.project.grouping_result import GroupingResult
from forecasting.project.opening import opened
from forecasting.project.project import Project
from forecasting.project.workbench import Workbench
from forecasting.ui.common import state

_SCORES, _STUDY = "workbench:scores", "workbench:study"


@dataclass
class _Scores:
    """The rehearsals of the last two models that were shown, on one set of training data."""

    scored_on: tuple[object, ...] = ()
    latest: Backtest | None = None
    before: Backtest | None = None


def study() -> GroupingResult:
    """Return the model in hand, worked out once for each state of the project."""
    project, kept = state.current(), st.session_state.get(_STUDY)
    if kept is None or kept.project is not project:
        kept = st.session_state[_STUDY] = GroupingResult.of(project)
    return kept


def change(bench: Workbench) -> None:
    """Make `bench` the workbench. If its model cannot be worked out, nothing changes."""
    edited = state.current().editing(bench)
    st.session_state[_STUDY] = GroupingResult.of(edited)
    state.replace(edited)


def edit(model: SsaHybrid) -> None:
    change(state.current().workbench.using(model))


def take_in(spec: Spec) -> None:
    """Put any SSA model on the workbench."""
    change(opened(state.current(), spec))


def score_before(project: Project, rehearsal: Rehearsal) -> Backtest | None:
    """Return the rehearsal of the model shown before this one, if it was on the same data."""
    kept, test = st.session_state.setdefault(_SCORES, _Scores()), rehearsal.test
    on = (fingerprint(project.train), project.treatment, test.plan.horizon)
    if kept.scored_on != on:
        kept.scored_on, kept.before = on, None
    elif kept.latest and kept.latest.spec != test.spec:
        kept.before = kept.latest
    kept.latest = test
    return kept.before
