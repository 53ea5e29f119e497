"""What a paper is, and what comes of repeating it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypeAlias

import pandas as pd

from forecasting.project.analysis import Project
from forecasting.project.dataset import Dataset

Report: TypeAlias = Callable[[str, float], object]  # the work that starts now; the share done
NAIVE = "Seasonal naive"


@dataclass(frozen=True)
class Choices:
    """What a reader may vary. Each paper reads only its own."""

    nationalities: Dataset | None = None  # SARIMA-ELM
    horizon: int = 12  # SSA-TBATS, as are the next two
    adjusted: bool = False
    grid: str = "full"  # or "reduced", or "none"


@dataclass(frozen=True)
class Score:
    """One model's MAPE in percent. NaN stands for a figure that does not exist."""

    model: str
    reproduced: float
    published: float = math.nan
    failure: str = ""
    warning: str = ""


class Kind(StrEnum):
    """What a score is evidence of."""

    TRUE = "True forecast"  # nothing later than its origin was used
    HELPED = "Had help from the test period"
    CHECK = "A check, not a forecast"


@dataclass(frozen=True)
class Protocol:
    """One way of scoring. Only its own scores may be set against each other."""

    name: str
    about: str
    scores: tuple[Score, ...]
    kind: Kind = Kind.HELPED

    def __getitem__(self, model: str) -> float:
        return next(score.reproduced for score in self.scores if score.model == model)


@dataclass(frozen=True)
class Table:
    """Further evidence, for the reader who asks."""

    title: str
    about: str
    frame: pd.DataFrame
    decimals: int = 2


@dataclass(frozen=True)
class Outcome:
    """A paper, repeated. Every figure of ours in its sentences is computed."""

    findings: tuple[str, ...]
    data: str  # how our data stands to the paper's
    protocols: tuple[Protocol, ...]
    actual: pd.Series  # up to the end of the test
    unit: str
    forecasts: Mapping[str, pd.Series]  # true forecasts, for a chart
    flattered: Mapping[str, pd.Series] = field(default_factory=dict)  # those that saw the test
    tables: tuple[Table, ...] = ()


@dataclass(frozen=True)
class Paper:
    """A published study. `setup` gives it as an analysis for the other pages."""

    label: str
    citation: str
    method: str
    run: Callable[[Choices, Report], Outcome]
    setup: Callable[[Choices], Project]
