"""An event such as a race or a trade fair: the user's own, or one that was seen to repeat."""

import re
from contextlib import suppress
from datetime import date
from typing import Any, Self

import numpy as np
import pandas as pd
from pydantic import Field, field_validator

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.data.holidays import Days
from forecasting.data.reading.dates import stamps

_MOST_DAYS = 4000
_BETWEEN_DATES = re.compile(r"[;\n]|(?<=\d{4}),|(?<=\d{4}-\d\d),|(?<=\d{4}-\d\d-\d\d),")


class Event(Frozen):
    """An event's effect is measured on its past dates, and added on its future ones."""

    name: str = Field(min_length=1, max_length=60)
    # Each is stored like 2022-03, or 2022-03-18:2022-03-20.
    dates: tuple[str, ...] = Field(min_length=1, max_length=500)
    is_found: bool = False  # it was seen to repeat in the data, and its name is its first dates

    @field_validator("dates", mode="before")
    @classmethod
    def _in_stored_form(cls, given: Any) -> Any:
        spans = _BETWEEN_DATES.split(given) if isinstance(given, str) else given
        if not isinstance(spans, list | tuple):
            return given
        spans = [str(span).removesuffix(" 00:00:00").strip() for span in spans]
        return [":".join(map(str, dict.fromkeys(_ends(span)))) for span in spans if span]

    @classmethod
    def on(cls, periods: pd.PeriodIndex) -> Self:
        """Return a found event that fills some periods."""
        days = [f"{each.asfreq('D', 'start')}:{each.asfreq('D', 'end')}" for each in periods]
        return cls.build(name=f"{periods[0]}, {periods[1]}", dates=days, is_found=True)

    @property
    def key(self) -> str:
        """Its key among those of the calendar effects."""
        return f"event:{self.name}"

    def days(self) -> Days:
        return np.unique(np.concatenate([_days(*_ends(span)) for span in self.dates]))


def _days(first: pd.Period, last: pd.Period) -> Days:
    return np.arange(first.asfreq("D", "start").ordinal, last.asfreq("D", "end").ordinal + 1)


def _ends(span: str) -> tuple[pd.Period, pd.Period]:
    start, _, end = span.partition(":")
    first, last = _period(start.strip()), _period((end or start).strip())
    if not 0 < len(_days(first, last)) <= _MOST_DAYS:
        raise InputError(
            "{span!r} is not the span of an event. Write it like 2022-03 or 2022-03-18:2022-03-20.",
            span=span,
        )
    return first, last


def _period(text: str) -> pd.Period:
    """Parse a day, month, quarter or year. In 01/02/2026 the day comes first."""
    grain, year, part, day, style = stamps.parse_stamp(text)
    if grain == stamps.DAY and style == stamps.LOOSE and day > year:
        year, day = day, year
    months = {stamps.YEAR: ("Y", 12), stamps.QUARTER: ("Q", 3), stamps.MONTH: ("M", 1)}
    with suppress(KeyError, ValueError):
        freq, length = (months | {stamps.DAY: ("D", 1)})[grain]
        if year >= stamps.FIRST_YEAR:
            return pd.Period(date(year, (part - 1) * length + 1, day), freq)
    raise InputError(
        "{text!r} is not a date. Write it like 2022-03-18, 18/03/2022 or March 2022.", text=text
    )
