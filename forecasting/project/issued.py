"""What a project remembers: each forecast as it was issued, and how the last one fared."""

import datetime
from typing import Self

import numpy as np
import pandas as pd
from pydantic import Field, model_validator

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.core.messages import Text, identifier, named
from forecasting.project.dataset import Dataset

identifier("Recommended blend")  # the title of `auto` in older files
BOUNDS = ["mean", "lower_80", "upper_80", "lower_95", "upper_95"]
PERCENTILES = np.linspace(0, 100, 201)


class YearTotal(Frozen):
    """A calendar year's sum of actuals and forecasts."""

    year: int
    periods: int = Field(ge=1)
    total: float
    outcomes: tuple[float, ...] = Field((), repr=False)  # its `PERCENTILES`; none from version 1

    @model_validator(mode="after")
    def _check_outcomes(self) -> Self:
        if len(self.outcomes) not in (0, len(PERCENTILES)) or (np.diff(self.outcomes) < 0).any():
            raise InputError("The stored range of {year} is not in order.", year=str(self.year))
        return self


class Issued(Frozen):
    """A forecast as it was first shown, so that it is judged as given even after an upgrade."""

    model: str  # its title, in English
    setup: str  # a digest of the data and settings that it came from
    table: Dataset
    date: datetime.date | None = None  # version 1 did not keep it
    series: str = ""
    seen: Dataset | None = None  # the series then, and any drivers
    years: tuple[YearTotal, ...] = ()

    @property
    def last_seen(self) -> pd.Period:
        """Where the data ended."""
        return self.table.index[0] - 1

    def year(self, year: int) -> YearTotal | None:
        return next((total for total in self.years if total.year == year), None)

    def agrees_with(self, table: pd.DataFrame) -> bool:
        """Whether a table of forecasts is this one, though perhaps of another length."""
        if table.index[0] != self.table.index[0]:
            return False
        ours, theirs = self.table.table.to_numpy(), table[BOUNDS].to_numpy()
        return np.allclose(ours[: len(theirs)], theirs[: len(ours)], rtol=1e-9, atol=0)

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
