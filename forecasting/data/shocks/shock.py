"""A span in which a series was not itself, and what to do about it."""

from typing import Literal, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pydantic import model_validator

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.data.gaps import describe_spans


class Shock(Frozen):
    """The periods from `first` to `last`, both included, written as in ``2020-03``."""

    first: str
    last: str
    action: Literal["keep", "bridge", "start-after"] = "bridge"
    label: str = ""

    @model_validator(mode="after")
    def _check_dates(self) -> Self:
        if parse_period(self.first).start_time > parse_period(self.last).end_time:
            raise InputError(f"The shock ends ({self.last}) before it starts ({self.first}).")
        return self

    def covers(self, index: pd.PeriodIndex) -> NDArray[np.bool_]:
        """Which periods of `index` lie in the shock."""
        first = parse_period(self.first).asfreq(index.freq, "start")
        return np.asarray((index >= first) & (index <= parse_period(self.last).asfreq(index.freq)))

    def describe(self) -> str:
        """``COVID-19 (2020-03 to 2022-06)``."""
        return f"{self.label or 'A shock'} ({describe_spans([(self.first, self.last)])})"


def parse_period(text: str) -> pd.Period:
    """The period that some text names, at the text's own frequency."""
    try:
        period = pd.Period(text)
    except (ValueError, OverflowError):
        period = pd.NaT
    if period is pd.NaT:
        raise InputError(f"{text!r} is not a period. Write it like 2020-03, 2020Q1 or 2020.")
    return period
