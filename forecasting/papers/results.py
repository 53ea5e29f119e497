"""What comes of repeating a paper."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

import pandas as pd

NAIVE = "Seasonal naive"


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
class Exhibit:
    """Further evidence, for the reader who asks."""

    title: str
    about: str
    frame: pd.DataFrame
    decimals: int = 2


@dataclass(frozen=True)
class Replication:
    """A paper, repeated. Every figure of ours in its sentences is computed."""

    findings: tuple[str, ...]
    data: str  # how our data stands to the paper's
    protocols: tuple[Protocol, ...]
    actual: pd.Series  # up to the end of the test
    unit: str
    forecasts: Mapping[str, pd.Series]  # true forecasts, for a chart
    flattered: Mapping[str, pd.Series] = field(default_factory=dict)  # those that saw the test
    tables: tuple[Exhibit, ...] = ()
