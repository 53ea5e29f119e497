"""What a visitor has in hand on this page: the selection, and the steps that can be undone.

The grouping itself lives in the project. Every change to it goes through `Desk.change`.
"""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from forecasting.charts.ssa_frame import Look
from forecasting.project.carry import same_training
from forecasting.project.study import Study, Validation
from forecasting.project.workbench import Setup
from forecasting.ssa.notation import Groups
from forecasting.ui import state

_KEY = "decompose:desk"
_MOST_UNDOS = 100


@dataclass
class Desk:
    study: Study
    selected: frozenset[int] = frozenset()
    shown: int = 20  # how many components the scree plot, matrix and tree show
    past: list[Setup] = field(default_factory=list)
    previous: Validation | None = None  # of the grouping before this one
    note: str = ""  # about the latest change
    # Widgets that cannot be reset get a new key: charts after a pick, pop-ups after an edit.
    picks: int = 0
    edits: int = 0

    @property
    def count(self) -> int:
        return min(max([self.shown, *self.selected]), self.study.ssa.count)

    @property
    def look(self) -> Look:
        return Look(self.study.setup.numbers, self.selected)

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
        Study.of(project, setup)
        state.change(workbench=project.workbench.using(setup))
        self.select(())
        self.edits += 1
        self.note = ""


def open_desk() -> Desk:
    """This visitor's desk, brought up to date with the project. New data clears it."""
    project = state.current()
    desk: Desk | None = st.session_state.get(_KEY)
    if desk is not None and desk.study.project is project:
        return desk
    study = Study.of(project)
    if desk is None or not same_training(desk.study.project, project):
        desk = st.session_state[_KEY] = Desk(study)
    elif study.setup.describe() != desk.study.setup.describe():
        desk.previous = desk.study.validation
        desk.select(())
    desk.study = study
    return desk
