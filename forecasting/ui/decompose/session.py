"""What a visitor has in hand on this page. The model itself lives in the project."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from forecasting.charts.ssa.colouring import Colouring
from forecasting.charts.ssa.result import colouring
from forecasting.core.messages import Message
from forecasting.models.hybrids.split import SsaSplit
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.project.group_changes import group_changes
from forecasting.project.grouping_result import GroupingResult
from forecasting.project.regrouping import regrouped, with_settings
from forecasting.ssa.notation import Groups
from forecasting.ui.common import bench

_KEY = "decompose:session"


@dataclass
class Session:
    study: GroupingResult
    selected: frozenset[int] = frozenset()
    shown: int = 24  # how many components the scree plot, matrix and tree show
    edits: int = 0  # a pop-up cannot be closed, so it gets a new key after each
    effects: tuple[Message, ...] = ()  # of the change that led to `study`, if it was made here

    @property
    def model(self) -> SsaHybrid:
        return self.study.model

    @property
    def split(self) -> SsaSplit:
        return self.study.split

    @property
    def count(self) -> int:
        return min(max([self.shown, *self.selected]), self.study.ssa.count)

    @property
    def look(self) -> Colouring:
        return colouring(self.split, self.selected)

    def select(self, numbers: Iterable[int]) -> None:
        self.selected = frozenset(numbers)

    def change(self, model: SsaHybrid) -> None:
        before = bench.study()
        bench.edit(model)
        self.follow(bench.study())
        self.effects = tuple(group_changes(before.split, self.split))
        self.edits += 1

    def follow(self, study: GroupingResult) -> None:
        """Take up the project's present model, however it came about."""
        if study.ssa is not self.study.ssa:
            self.selected = frozenset()  # the numbers mean other components now
        if study.ssa is not self.study.ssa or study.model != self.model:
            self.effects = ()
        self.study = study

    def set(self, **settings: Any) -> None:
        self.change(with_settings(self.model, self.split, **settings))

    def regroup(self, numbers: Groups) -> None:
        self.change(regrouped(self.model, self.split, numbers))
        self.selected = frozenset()


def open_session() -> Session:
    """This visitor's session, brought up to date with the project."""
    study = bench.study()
    session: Session = st.session_state.setdefault(_KEY, Session(study))
    session.follow(study)
    return session
