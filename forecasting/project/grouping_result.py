"""One setup of the workbench, worked out on a project's training data."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from forecasting.core.cache import Memo
from forecasting.core.errors import InputError, reason_for
from forecasting.data.series import Array, fingerprint
from forecasting.evaluation.metrics import mape, mase
from forecasting.preparation.history import History
from forecasting.project.project import Project
from forecasting.project.renumbering import history_for
from forecasting.project.workbench import Group, Setup
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.notation import check_groups
from forecasting.ssa.pairs import Pair, pairs_of
from forecasting.ssa.review import GroupingReview, review


@dataclass(frozen=True)
class Validation:
    """Plain SSA's forecast of the end of the training data, from the data before that."""

    horizon: int
    metric: str = "MAPE"  # MASE where an actual is zero
    score: float = np.nan
    naive: float = np.nan  # the score of repeating the last season
    forecast: pd.Series | None = None
    failure: str = ""
    warnings: tuple[str, ...] = ()


_VALIDATIONS: Memo[Validation] = Memo(capacity=2000)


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
        return self.project.treated_train.filled

    @cached_property
    def review(self) -> GroupingReview:
        return review(self.ssa, self.setup.numbers, self.pairs)

    @cached_property
    def validation(self) -> Validation:
        """It never sees the test span. The groups are matched to the shorter span's components."""
        project, plain = self.project, self.setup.plain()
        train = project.train
        horizon = project.validation_length
        key = (plain, fingerprint(train), horizon, project.treatment)
        return _VALIDATIONS.get(key, lambda: _validate(project, plain, horizon))


def _validate(project: Project, setup: Setup, horizon: int) -> Validation:
    past, actual = project.train.iloc[:-horizon], project.train.iloc[-horizon:]
    try:
        if actual.isna().all():
            raise InputError(f"The last {horizon} training values are all missing.")
        if (setup.window or 0) >= len(past):
            raise InputError(f"It needs a window of {len(past) - 1} or less.")
        fitted = project.prepared(setup.spec()).fit(past)
        forecast = fitted.forecast(horizon)
        naive = project.spec("snaive").fit(past).forecast(horizon)
    except Exception as error:
        return Validation(horizon, failure=reason_for(error))
    if (actual == 0).any():
        season = project.calendar.season
        metric, scores = "MASE", [mase(actual, f, past, season) for f in (forecast, naive)]
    else:
        metric, scores = "MAPE", [mape(actual, f) for f in (forecast, naive)]
    if not np.isfinite(scores[0]):
        return Validation(horizon, failure="The series does not vary enough to score a forecast.")
    return Validation(horizon, metric, scores[0], scores[1], forecast, warnings=fitted.warnings)
