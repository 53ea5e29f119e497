"""What the user sets for the Forecast page and its exports."""

from typing import Literal

from pydantic import Field

from forecasting.core.frozen import Frozen
from forecasting.models.base import MAX_HORIZON

Language = Literal["en", "id"]


class Target(Frozen):
    """A total, or an average, that the user hopes for."""

    value: float
    year: int | None = Field(None, ge=1, le=9999)  # None for the span of the headline
    at_most: bool = False  # a ceiling, as for inflation


class Briefing(Frozen):
    """The words and choices around the forecast."""

    model: str = "auto"  # a key of `Project.models`
    horizon: int | None = Field(None, ge=1, le=MAX_HORIZON)
    title: str = ""
    unit: str = ""
    notes: str = ""
    source: str = ""  # whom to credit, if not as the data says
    language: Language = "en"
    summary: Literal["auto", "total", "average"] = "auto"  # how periods make up a year
    target: Target | None = None
    bootstrap: bool = False  # also draw plain SSA's bootstrap range
