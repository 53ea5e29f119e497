"""The results of repeating a paper."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, Text, msg
from forecasting.papers.verdicts import REPEATING, HeadToHead, PaperVerdict
from forecasting.studies.working import WorkingTable

NAIVE = msg("Seasonal naive")


@dataclass(frozen=True)
class PaperScore:
    """One model's MAPE in percent, ours and the paper's. A missing figure is NaN."""

    model: Text  # a plain string if it is only an acronym
    reproduced: float
    published: float = math.nan
    failure: Message | None = None
    warning: Message | None = None


class ScoreKind(Enum):
    """Whether a score is that of a true forecast."""

    TRUE = auto()  # a forecast that used nothing later than its origin
    HELPED = auto()  # one that had help from the test period
    CHECK = auto()  # not a forecast


@dataclass(frozen=True)
class ScoringProtocol:
    """One way of scoring, with its scores. Scores of different protocols cannot be compared."""

    name: Message
    about: Message
    scores: tuple[PaperScore, ...]
    kind: ScoreKind = ScoreKind.HELPED

    def __getitem__(self, model: Text) -> float:
        return next(score.reproduced for score in self.scores if score.model == model)

    def head_to_head(self, model: Text, *rivals: Text) -> HeadToHead:
        """Compare `model` with the best of some rivals. If one has no score, there is no best."""
        best = rivals[int(np.argmin([self[rival] for rival in rivals]))]
        return HeadToHead(model, self[model], REPEATING if best == NAIVE else best, self[best])


@dataclass(frozen=True)
class Replication:
    """The findings, scores and forecasts of one run of a paper. Our figures are all computed."""

    findings: tuple[Message, ...]
    data: Message  # how our data differs from the paper's
    protocols: tuple[ScoringProtocol, ...]
    actual: pd.Series  # up to the end of the test
    unit: Message
    forecasts: Mapping[Text, pd.Series]  # true forecasts, for a chart
    helped: Mapping[Text, pd.Series] = field(default_factory=dict)  # those that saw the test
    tables: tuple[WorkingTable, ...] = ()
    verdict: PaperVerdict | None = None  # None if only some of the scores were asked for
