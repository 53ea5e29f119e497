"""An event of the user's own, such as a yearly race or a trade fair."""

from typing import Any, Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.data.holidays import Days
from forecasting.data.shocks.shock import parse_period

_MOST_DAYS = 4000


class Event(Frozen):
    """Its effect is measured on its past dates, and added on its future ones."""

    name: str = Field(min_length=1, max_length=60)
    # Each is like 2022-03, or 2022-03-18:2022-03-20.
    dates: tuple[str, ...] = Field(min_length=1, max_length=500)

    @field_validator("dates", mode="before")
    @classmethod
    def _from_text(cls, given: Any) -> Any:
        if not isinstance(given, str):
            return given
        return [part.strip() for part in given.replace("\n", ",").split(",") if part.strip()]

    @model_validator(mode="after")
    def _check_dates(self) -> Self:
        self.days()
        return self

    @property
    def key(self) -> str:
        """Among the keys of the holidays."""
        return f"event:{self.name}"

    def days(self) -> Days:
        return np.unique(np.concatenate([_days_of(span) for span in self.dates]))


def _days_of(span: str) -> Days:
    first, _, last = span.partition(":")
    start = parse_period(first.strip()).asfreq("D", "start").ordinal
    stop = parse_period((last or first).strip()).asfreq("D", "end").ordinal + 1
    if not 0 < stop - start <= _MOST_DAYS:
        raise InputError(
            "{span!r} is not the span of an event. Write it like 2022-03 or 2022-03-18:2022-03-20.",
            span=span,
        )
    return np.arange(start, stop)
