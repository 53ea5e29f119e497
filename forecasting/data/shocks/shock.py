"""A span in which a series was not itself, and what to do about it."""

from functools import lru_cache
from typing import Literal, Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pydantic import model_validator

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.core.messages import Message, Text, identifier, msg, named
from forecasting.data.gaps import describe_spans

Action: TypeAlias = Literal["keep", "bridge", "start-after", "recover", "shift"]

COVID, COVID_YEAR = "COVID-19", 2020
SUDDEN_FALL, SURGE = identifier("Sudden fall"), identifier("Surge")
FALL_THEN_COVID = identifier("A fall, then COVID-19")
COVID_THEN_LULL = identifier("COVID-19, then a long lull")
OUTLIER, INCOMPLETE = identifier("Outlier"), identifier("Incomplete period")
SHIFT = identifier("Shift in level")
SUSPECT_ZEROS, LONG_GAP = identifier("Suspect zeros"), identifier("Long gap")
NOT_OPEN, BEFORE_CLOSING = (
    identifier("The time before it opened"),
    identifier("The time before it closed"),
)
# These say something of one series' figures, not of the world.
OF_ONE_SERIES = (OUTLIER, INCOMPLETE, SHIFT, SUSPECT_ZEROS, LONG_GAP, NOT_OPEN, BEFORE_CLOSING)


class Shock(Frozen):
    """The periods from `first` to `last`, both included, written as in ``2020-03``.

    "bridge" replaces them with estimates, and "start-after" drops them and all before. "recover"
    bridges them and follows the climb afterwards. "shift" bridges nothing: the values before
    `first` are rescaled to the level that began there.
    """

    first: str
    last: str
    action: Action = "bridge"
    label: str = ""

    @model_validator(mode="after")
    def _check_dates(self) -> Self:
        if parse_period(self.first).start_time > parse_period(self.last).end_time:
            raise InputError(
                "The shock ends ({last}) before it starts ({first}).",
                last=self.last,
                first=self.first,
            )
        return self

    @classmethod
    def over(cls, index: pd.PeriodIndex, start: int, stop: int, action: Action, label: str) -> Self:
        """The periods at some positions, without that of `stop`."""
        return cls(first=str(index[start]), last=str(index[stop - 1]), action=action, label=label)

    @property
    def is_replaced(self) -> bool:
        return self.action in ("bridge", "recover")

    def covers(self, index: pd.PeriodIndex) -> NDArray[np.bool_]:
        """Which periods of `index` lie in the shock."""
        first, last = _ordinals(self.first, self.last, index.freqstr)
        return (index.asi8 >= first) & (index.asi8 <= last)

    @property
    def name(self) -> Text:
        return named(self.label) or msg("A shock")

    def describe(self) -> Message:
        """``COVID-19 (2020-03 to 2022-06)``."""
        span = describe_spans([(parse_period(self.first), parse_period(self.last))])
        return msg("{name} ({span})", name=self.name, span=span)


@lru_cache(maxsize=1000)
def _ordinals(first: str, last: str, freq: str) -> tuple[int, int]:
    return parse_period(first).asfreq(freq, "start").ordinal, parse_period(last).asfreq(
        freq
    ).ordinal


def parse_period(text: str) -> pd.Period:
    """The period that some text names, at the text's own frequency."""
    try:
        period = pd.Period(text)
    except (ValueError, OverflowError):
        period = pd.NaT
    if period is pd.NaT:
        raise InputError(
            "{text!r} is not a period. Write it like 2020-03, 2020Q1 or 2020.", text=text
        )
    return period
