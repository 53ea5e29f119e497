"""An SSA model of the workbench, worked out on a project's training data."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import Text, msg, named
from forecasting.data.series import Array
from forecasting.models.hybrids.split import REMAINDER, SsaSplit
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.preparation.history import History
from forecasting.preparation.pipeline import Prepared
from forecasting.project.adjusted import adjustment_of
from forecasting.project.project import Project
from forecasting.seasonal_adjustment.adjustment import HEADINGS
from forecasting.ssa.decomposition import Decomposition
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
    """Return the seasonal adjustment of the whole span, and then the workbench's components.

    The headings are messages. A series that is too short to adjust has only its components.
    """
    model, y, unit = project.anchored(project.workbench.model), project.y, named(project.unit)
    prepared = model.prepare(History.of(y))
    split = model.split(prepared.history)
    pieces: dict[Text, Array] = {msg("As decomposed"): prepared.history.values}
    pieces |= {split.trend_name: split.trend} if split.stage else {}
    pieces |= dict(zip(split.names, split.series, strict=True))
    pieces[named(REMAINDER)] = split.remainder
    try:
        adjusted = adjustment_of(project).table
    except InputError:
        adjusted = y.to_frame("published")

    def headed(table: pd.DataFrame, measured_in: Text) -> pd.DataFrame:
        return table.rename(
            columns=lambda name: msg("{part} ({unit})", part=name, unit=measured_in)
        )

    components = headed(pd.DataFrame(pieces, prepared.history.index), prepared.unit(unit))
    return pd.concat([headed(adjusted.rename(columns=HEADINGS), unit), components], axis=1)
