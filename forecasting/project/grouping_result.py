"""One setup of the workbench, worked out on a project's training data."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import pandas as pd

from forecasting.data.series import Array
from forecasting.evaluation.backtest import Backtest, backtest
from forecasting.preparation.history import History
from forecasting.project.project import Project
from forecasting.project.renumbering import history_for
from forecasting.project.workbench import Group, Setup
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.notation import check_groups
from forecasting.ssa.pairs import Pair, pairs_of
from forecasting.ssa.review import GroupingReview, review


@dataclass(frozen=True, eq=False)
class GroupingResult:
    project: Project
    setup: Setup  # resolved
    history: History
    ssa: Decomposition

    @classmethod
    def of(cls, project: Project, setup: Setup | None = None) -> Self:
        """The study of a setup: by default, the one being edited."""
        setup = setup or project.workbench.setup
        history = history_for(project, setup)
        setup = setup.resolved(history)
        ssa = setup.decompose(history)
        check_groups(setup.numbers, ssa.count)
        return cls(project, setup, history, ssa)

    @property
    def groups(self) -> tuple[Group, ...]:
        return self.setup.groups or ()

    @property
    def unit(self) -> str:
        """What the decomposed values are in."""
        return f"log of {self.project.unit}" if self.setup.logs else self.project.unit

    @property
    def pairs(self) -> list[Pair]:
        return pairs_of(self.ssa)

    @cached_property
    def first_stage(self) -> Array | None:
        return self.setup.first_stage(self.history)

    @cached_property
    def filled(self) -> pd.Series:
        return self.project.treated(self.project.train).filled

    @cached_property
    def review(self) -> GroupingReview:
        return review(self.ssa, self.setup.numbers, self.pairs)

    @cached_property
    def validation(self) -> Backtest:
        """Plain SSA's rehearsal. The groups are matched to the shorter span's components."""
        return backtest(self.project.rehearsal, self.project.anchored(self.setup.plain().spec()))
