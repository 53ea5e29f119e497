"""What a project remembers: its latest forecast, and how the one before it fared."""

from typing import Self

from pydantic import model_validator

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.core.messages import Text, identifier, named
from forecasting.project.dataset import Dataset

identifier("Recommended blend")  # the title of `auto` in older files
BOUNDS = ["mean", "lower_80", "upper_80", "lower_95", "upper_95"]


class Issued(Frozen):
    """A forecast as it was first shown, so that it is judged as given even after an upgrade."""

    model: str  # its title, in English
    setup: str  # a digest of the data and settings that it came from
    table: Dataset

    @property
    def title(self) -> Text:
        return named(self.model)

    @model_validator(mode="after")
    def _check_table(self) -> Self:
        if self.table.names != BOUNDS or self.table.table.isna().any(axis=None):
            raise InputError("A stored forecast needs complete columns {names}.", names=BOUNDS)
        return self


class Review(Frozen):
    """The project as it stood before a longer file was brought in."""

    before: Dataset  # the one series, over the span that was in use
    forecast: Issued | None = None
    failure: str = ""  # why there is no forecast
    after: str  # a digest of the series once the longer file was in

    @model_validator(mode="after")
    def _check_calendar(self) -> Self:
        if self.forecast and self.forecast.table.index[0] != self.before.index[-1] + 1:
            raise InputError("The stored forecast does not follow the stored data.")
        return self
