"""What the user sets for the Forecast page and its exports."""

from pydantic import Field

from forecasting.value import Value


class Briefing(Value):
    """The words and choices around the forecast."""

    model: str = "auto"  # a key of `Project.models`
    horizon: int | None = Field(None, ge=1)
    title: str = ""
    unit: str = ""
    notes: str = ""
