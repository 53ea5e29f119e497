"""What the user sets for the Forecast page and its exports."""

import datetime
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from forecasting.core.frozen import Frozen
from forecasting.data.shocks.shock import parse_period
from forecasting.models.base import MAX_HORIZON

Language = Literal["en", "id"]
MAX_INDICATORS = 8  # in one note
MAX_EVENTS = 4  # each is a line on one chart
MAX_LOGO, MAX_TEMPLATE = 2_000_000, 10_000_000  # bytes, as they are stored
_BASE64 = "^[A-Za-z0-9+/]*=*$"


class Target(Frozen):
    """A total, an average or a rate of growth that the user hopes for."""

    value: float
    year: int | None = Field(None, ge=1, le=9999)  # None for the next year of periods
    at_most: bool = False  # a ceiling, as for inflation
    growth: bool = False  # `value` is the change on a year earlier, in percent


class WhatIf(Frozen):
    """An event that the user assumes, laid over the forecast from `start` on.

    It takes `depth` percent off the first period, and fades evenly over `recovery` periods. A
    replay has instead the percentages that an event of the past took off each period. A percentage
    of a balance or a growth rate means little, so an event on such a series takes off an `amount`.
    """

    name: str = Field(min_length=1, max_length=80)
    start: str
    depth: float = Field(0, ge=-1000, le=100)  # negative for a rise
    amount: float = 0  # in place of `depth`, in the series' unit
    recovery: int = Field(1, ge=1, le=MAX_HORIZON)
    replay: tuple[Annotated[float, Field(ge=-1000, le=100)], ...] = ()
    replay_from: str = ""  # the first period of that event

    @model_validator(mode="after")
    def _check_dates(self) -> Self:
        parse_period(self.start)
        if self.replay:
            parse_period(self.replay_from)
        return self

    @property
    def losses(self) -> tuple[float, ...]:
        """What it takes off each period, from the first: a percentage, or else an `amount`."""
        first = self.amount or self.depth
        fading = (first * (1 - step / self.recovery) for step in range(self.recovery))
        return self.replay or tuple(fading)


class Spend(Frozen):
    """What one visitor is assumed to spend."""

    amount: float = Field(gt=0, lt=1e15)
    currency: str = Field(pattern="^[A-Z]{3}$")


class Letterhead(Frozen):
    """Who issues the briefing, and when. The two files are in Base64, and are checked on use."""

    institution: str = Field("", max_length=200)
    date: datetime.date | None = None  # None for the day on which the forecast was issued
    logo_png: str = Field("", max_length=MAX_LOGO * 4 // 3 + 4, pattern=_BASE64, repr=False)
    template: str = Field("", max_length=MAX_TEMPLATE * 4 // 3 + 4, pattern=_BASE64, repr=False)
    template_name: str = Field("", max_length=260)


class Briefing(Frozen):
    """The settings that the briefings of all series share. A `SeriesSetup` holds the rest."""

    horizon: int | None = Field(None, ge=1, le=MAX_HORIZON)  # None for the usual one
    source: str = ""  # whom to credit, if not as the data says
    first_file: str = ""  # its name still says what the data is, once later files have come in
    language: Language | None = None  # None for that of whoever is reading
    headline: Literal["year", "next-year", "ahead"] = "year"
    bootstrap: bool = False  # also draw plain SSA's bootstrap range
    indicators: tuple[str, ...] = Field((), max_length=MAX_INDICATORS)  # see `indicators_of`
    letterhead: Letterhead = Letterhead()
