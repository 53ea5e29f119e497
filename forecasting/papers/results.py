"""What comes of repeating a paper."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, Text, msg
from forecasting.papers.verdicts import REPEATING, Contest, Verdict

NAIVE = msg("Seasonal naive")


@dataclass(frozen=True)
class Score:
    """One model's MAPE in percent. NaN stands for a figure that does not exist."""

    model: Text  # a plain string if it is only an acronym
    reproduced: float
    published: float = math.nan
    failure: Message | None = None
    warning: Message | None = None


class Kind(Enum):
    """What a score is evidence of."""

    TRUE = auto()  # a forecast that used nothing later than its origin
    HELPED = auto()  # one that had help from the test period
    CHECK = auto()  # not a forecast


@dataclass(frozen=True)
class Protocol:
    """One way of scoring. Only its own scores may be set against each other."""

    name: Message
    about: Message
    scores: tuple[Score, ...]
    kind: Kind = Kind.HELPED

    def __getitem__(self, model: Text) -> float:
        return next(score.reproduced for score in self.scores if score.model == model)

    def contest(self, model: Text, *rivals: Text) -> Contest:
        """`model` against the best of some rivals. If one has no score, there is no best."""
        best = rivals[int(np.argmin([self[rival] for rival in rivals]))]
        return Contest(model, self[model], REPEATING if best == NAIVE else best, self[best])


@dataclass(frozen=True)
class Exhibit:
    """Further evidence, for the reader who asks."""

    title: Message
    about: Message
    frame: pd.DataFrame  # its headings and cells may be messages
    decimals: int = 2


@dataclass(frozen=True)
class Replication:
    """A paper, repeated. Every figure of ours in its sentences is computed."""

    findings: tuple[Message, ...]
    data: Message  # how our data stands to the paper's
    protocols: tuple[Protocol, ...]
    actual: pd.Series  # up to the end of the test
    unit: Message
    forecasts: Mapping[Text, pd.Series]  # true forecasts, for a chart
    flattered: Mapping[Text, pd.Series] = field(default_factory=dict)  # those that saw the test
    tables: tuple[Exhibit, ...] = ()
    verdict: Verdict | None = None  # None if only some of the scores were asked for
