"""What a visitor has in hand on this page: the selection, and the steps that can be undone.

The grouping itself lives in the project. Every change to it goes through `Desk.change`.
"""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from forecasting.charts.ssa.frame import Colouring
from forecasting.evaluation.backtest import Backtest
from forecasting.project.grouping_result import GroupingResult
from forecasting.project.renumbering import same_training
from forecasting.project.workbench import Setup
from forecasting.ssa.notation import Groups
from forecasting.ui.common import state

_KEY = "decompose:session"
_MOST_UNDOS = 100


@dataclass
class Session:
    study: GroupingResult
    selected: frozenset[int] = frozenset()
    shown: int = 20  # how many components the scree plot, matrix and tree show
    past: list[Setup] = field(default_factory=list)
    previous: Backtest | None = None  # of the grouping before this one
    note: str = ""  # about the latest change
    # Widgets that cannot be reset get a new key: charts after a pick, pop-ups after an edit.
    picks: int = 0
    edits: int = 0

    @property
    def count(self) -> int:
        return min(max([self.shown, *self.selected]), self.study.ssa.count)

    @property
    def look(self) -> Colouring:
        return Colouring(self.study.setup.numbers, self.selected)

    def select(self, numbers: Any) -> None:
        self.selected = frozenset(numbers)
        self.picks += 1

    def change(self, setup: Setup) -> None:
        """Make `setup` the one being edited. If it cannot be worked out, nothing changes."""
        before = state.current().workbench.setup
        self._adopt(setup)
        if setup != before:
            self.past = [*self.past[1 - _MOST_UNDOS :], before]

    def regroup(self, numbers: Groups) -> None:
        self.change(self.study.setup.regrouped(self.study.ssa, numbers))

    def restart(self, **settings: Any) -> None:
        """Decompose in another way. The components are new, so the grouping starts afresh."""
        setup = state.current().workbench.setup
        self.change(setup.but(groups=None, unmix=(), **settings))
        if setup.groups is not None:
            self.note = "The components are new, so the grouping started afresh. Undo restores it."

    def undo(self) -> None:
        if self.past:
            self._adopt(self.past.pop().with_partners_of(state.current().workbench))

    def _adopt(self, setup: Setup) -> None:
        project = state.current()
        GroupingResult.of(project, setup)
        state.change(workbench=project.workbench.using(setup))
        self.select(())
        self.edits += 1
        self.note = ""


def open_session() -> Session:
    """This visitor's session, brought up to date with the project. New data clears it."""
    project = state.current()
    session: Session | None = st.session_state.get(_KEY)
    if session is not None and session.study.project is project:
        return session
    study = GroupingResult.of(project)
    if session is None or not same_training(session.study.project, project):
        session = st.session_state[_KEY] = Session(study)
    elif study.setup.describe() != session.study.setup.describe():
        session.previous = session.study.validation
        session.select(())
    session.study = study
    return session
