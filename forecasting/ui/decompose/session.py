"""What a visitor has in hand on this page. The model itself lives in the project."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from forecasting.charts.ssa.frame import Colouring
from forecasting.charts.ssa.result import colouring
from forecasting.i18n import _
from forecasting.models.hybrids.component import ComponentHybrid
from forecasting.models.hybrids.split import Split
from forecasting.project.grouping_result import GroupingResult
from forecasting.project.regrouping import regrouped
from forecasting.ssa.notation import Groups
from forecasting.ui.common import bench

_KEY = "decompose:session"


@dataclass
class Session:
    study: GroupingResult
    selected: frozenset[int] = frozenset()
    shown: int = 24  # how many components the scree plot, matrix and tree show
    edits: int = 0  # a pop-up cannot be closed, so it gets a new key after each

    @property
    def model(self) -> ComponentHybrid:
        return self.study.model

    @property
    def split(self) -> Split:
        return self.study.split

    @property
    def count(self) -> int:
        return min(max([self.shown, *self.selected]), self.study.ssa.count)

    @property
    def look(self) -> Colouring:
        return colouring(self.split, self.selected)

    def select(self, numbers: Iterable[int]) -> None:
        self.selected = frozenset(numbers)

    def change(self, model: ComponentHybrid) -> None:
        bench.edit(model)
        self.edits += 1

    def set(self, **settings: Any) -> None:
        self.change(self.model.but(**settings))

    def regroup(self, numbers: Groups) -> None:
        self.change(regrouped(self.model, self.split, numbers))
        self.selected = frozenset()


def open_session() -> Session:
    """This visitor's session, brought up to date with the project."""
    study = bench.study()
    session: Session | None = st.session_state.get(_KEY)
    if session is None:
        session = st.session_state[_KEY] = Session(study)
    elif study.ssa is not session.study.ssa:
        session.selected = frozenset()  # the numbers mean other components now
        if _is_renumbered(session.study, study):
            st.toast(_("Your groups hold the same cycles, under new component numbers."))
    session.study = study
    return session


def _is_renumbered(before: GroupingResult, after: GroupingResult) -> bool:
    is_same = after.model.groups and before.model.groups == after.model.groups
    return bool(is_same and after.model.is_steady and before.split.numbers != after.split.numbers)
