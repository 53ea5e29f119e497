"""What the user sets for the Forecast page and its exports."""

import datetime
from typing import Literal

from pydantic import Field

from forecasting.core.frozen import Frozen
from forecasting.models.base import MAX_HORIZON

Language = Literal["en", "id"]
MAX_INDICATORS = 8  # in one note
MAX_LOGO, MAX_TEMPLATE = 2_000_000, 10_000_000  # bytes, as they are stored
_BASE64 = "^[A-Za-z0-9+/]*=*$"


class Target(Frozen):
    """A total, an average or a rate of growth that the user hopes for."""

    value: float
    year: int | None = Field(None, ge=1, le=9999)  # None for the next year of periods
    at_most: bool = False  # a ceiling, as for inflation
    growth: bool = False  # `value` is the change on a year earlier, in percent


class Spend(Frozen):
    """What one visitor is assumed to spend."""

    amount: float = Field(gt=0, lt=1e15)
    currency: str = Field(pattern="^[A-Z]{3}$")


class Heading(Frozen):
    """The user's own heading for a section of the briefing."""

    section: str  # its key
    text: str = Field(min_length=1, max_length=200)
    figures: str = ""  # those of the section when it was written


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
    sections: tuple[str, ...] | None = None  # their keys, in order; None for the usual ones
    is_full: bool = False  # every section with its detail, and the annex
    letterhead: Letterhead = Letterhead()
