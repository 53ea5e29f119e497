"""A span in which a series was not itself, and what to do about it."""

from typing import Literal, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pydantic import model_validator

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.core.messages import Message, Text, identifier, msg, named
from forecasting.data.gaps import describe_spans

SUDDEN_FALL, SUSPECT_ZEROS = identifier("Sudden fall"), identifier("Suspect zeros")


class Shock(Frozen):
    """The periods from `first` to `last`, both included, written as in ``2020-03``."""

    first: str
    last: str
    action: Literal["keep", "bridge", "start-after", "recover"] = "bridge"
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

    def covers(self, index: pd.PeriodIndex) -> NDArray[np.bool_]:
        """Which periods of `index` lie in the shock."""
        first = parse_period(self.first).asfreq(index.freq, "start")
        return np.asarray((index >= first) & (index <= parse_period(self.last).asfreq(index.freq)))

    @property
    def name(self) -> Text:
        return named(self.label) or msg("A shock")

    def describe(self) -> Message:
        """``COVID-19 (2020-03 to 2022-06)``."""
        return msg(
            "{name} ({span})", name=self.name, span=describe_spans([(self.first, self.last)])
        )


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
