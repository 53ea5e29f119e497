"""The entries of a series' log of forecasts, as they are stored."""

import datetime
from typing import Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from pydantic import Field, model_validator

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.core.messages import Text, identifier, named
from forecasting.data.series import Array
from forecasting.project.dataset import Dataset
from forecasting.project.judgement.adjustment import SeriesAdjustment

identifier("Recommended blend")  # the title of `auto` in older files
BOUNDS = ["mean", "lower_80", "upper_80", "lower_95", "upper_95"]
PERCENTILES = np.linspace(0, 100, 201)
_MOST_YEARS = 5
_TOLERANCE = 1e-4  # relative; a fit on another computer can differ by its optimiser's rounding


def is_close(issued: ArrayLike, today: ArrayLike, scale: ArrayLike) -> NDArray[np.bool_]:
    """Return where two forecasts are the same but for rounding, in figures as large as `scale`."""
    return np.abs(np.subtract(today, issued)) <= _TOLERANCE * np.abs(scale)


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


class IssuedForecast(Frozen):
    """A forecast as it was first shown, so that it is judged as given even after an upgrade."""

    model: str  # its title, in English
    digest: str  # of the data and settings that it came from
    table: Dataset  # with the columns `BOUNDS`
    adjustments: tuple[SeriesAdjustment, ...] = ()  # the official ones, on it or within its total
    model_mean: tuple[float, ...] = ()  # the model's own forecast, if they changed it
    date: datetime.date | None = None  # None if it was never shown, or comes from version 1
    seen: Dataset | None = None  # the series as it was then, followed by any drivers
    known_future: Dataset | None = None  # the drivers' later values that were known then
    years: tuple[YearTotal, ...] = ()
    is_on_record: bool = False  # otherwise it is a draft, which the next forecast replaces
    next_data: str = ""  # a digest of the series after the update that is reviewed against it

    @model_validator(mode="after")
    def _check_table(self) -> Self:
        if self.table.names != BOUNDS or self.table.table.isna().any(axis=None):
            raise InputError("A stored forecast needs complete columns {names}.", names=BOUNDS)
        if len(self.model_mean) not in (0, len(self.table.index)):
            raise InputError("A stored forecast needs complete columns {names}.", names=BOUNDS)
        if self.next_data and (self.seen is None or self.seen.index[-1] != self.last_seen):
            raise InputError("The stored forecast does not follow the stored data.")
        return self

    @property
    def title(self) -> Text:
        return named(self.model)

    @property
    def last_seen(self) -> pd.Period:
        """The last period of the data that the forecast was made from."""
        return self.table.index[0] - 1

    @property
    def judgement(self) -> pd.Series:
        """How far the adjustments put each period's forecast from the model's own."""
        mean = self.table.series("mean")
        return mean - np.array(self.model_mean or mean)

    def year(self, year: int) -> YearTotal | None:
        return next((total for total in self.years if total.year == year), None)

    def is_copy_of(self, other: "IssuedForecast") -> bool:
        """Return whether both are the same numbers, from the same inputs on the same day."""
        return (self.digest, self.date, self.table) == (other.digest, other.date, other.table)

    def differing_columns(self, table: pd.DataFrame) -> list[str]:
        """Return the columns of `BOUNDS` in which another forecast differs from this one.

        It may be longer or shorter. If it starts at another period, every column differs.
        """
        if table.index[0] != self.table.index[0]:
            return list(BOUNDS)
        issued = self.table.table.to_numpy()[: len(table)]
        largest = np.abs(issued).max(axis=1, keepdims=True)
        is_same = is_close(issued, table[BOUNDS].to_numpy()[: len(issued)], largest)
        return [name for name, same in zip(BOUNDS, is_same.T, strict=True) if not same.all()]

    def agrees_with(self, table: pd.DataFrame) -> bool:
        return not self.differing_columns(table)


class FailedForecast(Frozen):
    """The entry that an update leaves if the model failed on the data before it."""

    failure: str  # the reason, in English
    seen: Dataset  # these two are as in `IssuedForecast`
    next_data: str


LogEntry: TypeAlias = IssuedForecast | FailedForecast


def year_totals(past: pd.Series, mean: pd.Series, paths: Array | None) -> list[YearTotal]:
    """Return the total of each calendar year that a forecast completes.

    Args:
        past: The series, with any gaps filled as they were for the forecast.
        mean: The forecast.
        paths: Its simulated futures, one a row, if they are known.
    """
    joined, totals = pd.concat([past, mean]), []
    first = max(mean.index[0].year, (past.index[0] - 1).year + 1)
    for year in range(first, min((mean.index[-1] + 1).year, first + _MOST_YEARS)):
        values = joined[joined.index.year == year]
        if values.hasnans:
            continue
        outcomes: list[float] = []
        if paths is not None:
            known = past[past.index.year == year].sum()
            sums = known + paths[:, mean.index.year == year].sum(axis=1)
            outcomes = [float(f"{each:.7g}") for each in np.percentile(sums, PERCENTILES)]
        totals.append(
            YearTotal(year=year, periods=len(values), total=values.sum(), outcomes=outcomes)
        )
    return totals
