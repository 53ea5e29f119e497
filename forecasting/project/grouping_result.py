"""An SSA model of the workbench, worked out on a project's training data."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, Text, msg, named
from forecasting.data.series import Array
from forecasting.models.hybrids.split import REMAINDER, SsaSplit
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.preparation.calendar.effects import CalendarEffects
from forecasting.preparation.history import History
from forecasting.preparation.pipeline import Prepared
from forecasting.project.project import Project
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.meaning import harmonics
from forecasting.ssa.pairs import Pair, pairs_of
from forecasting.ssa.review import GroupingReview, review


@dataclass(frozen=True, eq=False)
class GroupingResult:
    project: Project
    model: SsaHybrid
    prepared: Prepared
    split: SsaSplit

    @classmethod
    def of(cls, project: Project, model: SsaHybrid | None = None) -> Self:
        """By default, of the model that is being edited."""
        model = model or project.workbench.model
        prepared = project.prepared(model)
        return cls(project, model, prepared, model.split(prepared.history))

    @property
    def ssa(self) -> Decomposition:
        return self.split.ssa

    @property
    def unit(self) -> Text:
        """What the decomposed values are in."""
        return self.prepared.unit(named(self.project.unit))

    @property
    def pairs(self) -> list[Pair]:
        return pairs_of(self.ssa)

    @cached_property
    def review(self) -> GroupingReview:
        return review(self.ssa, self.split.numbers, self.pairs)


def components_table(project: Project) -> pd.DataFrame:
    """The whole span's components under the workbench's model, and the series without its seasons.

    The headings are messages. The adjusted series has no calendar effects either. It keeps every
    shock, shift and recovery, and is empty in a gap.
    """
    model, y, unit = project.anchored(project.workbench.model), project.y, named(project.unit)
    prepared = model.prepare(History.of(y))
    history = prepared.history
    split = model.split(history)
    pieces: dict[Text, Array] = {split.trend_name: split.trend} if split.stage else {}
    pieces |= {
        **dict(zip(split.names, split.series, strict=True)),
        named(REMAINDER): split.remainder,
    }
    seasonal = harmonics(split.ssa, history.usable_season)
    seasons = split.series_of(tuple(n for group in split.numbers for n in group if n in seasonal))
    whole, without = (prepared.scale.back(v) for v in (history.values, history.values - seasons))
    observed = y[history.index].to_numpy()
    calendar = prepared.step(CalendarEffects)
    usual = calendar.forward(observed, -len(observed)) if calendar else observed
    adjusted = usual - (whole - without)
    if y.min() >= 0:  # a ratio, so that a month in a collapse does not go below zero
        adjusted = np.where(whole > 0, usual * without / np.where(whole > 0, whole, 1), adjusted)

    def heading(name: Text, measured_in: Text) -> Message:
        return msg("{part} ({unit})", part=name, unit=measured_in)

    scaled: dict[Text, Array] = {msg("As decomposed"): history.values, **pieces}
    columns = {
        heading(msg("Published"), unit): observed,
        heading(msg("Seasonally adjusted"), unit): adjusted,
        **({heading(msg("Calendar effects"), unit): observed - usual} if calendar else {}),
        **{heading(name, prepared.unit(unit)): values for name, values in scaled.items()},
    }
    return pd.DataFrame(columns, index=history.index)
