"""An adjustment to a series' forecast, as it is stored."""

from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
import pandas as pd
from pydantic import Field, model_validator

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.data.series import Array
from forecasting.data.shocks.shock import parse_period
from forecasting.models.base import MAX_HORIZON

AdjustmentKind = Literal["step", "ramp", "one-off", "fading", "replay", "year"]
Use = Literal["official", "what-if", "off"]
MAX_ADJUSTMENTS = 20  # of one series
_LEAST_PERCENT, _MOST_PERCENT = -100, 1000


class Adjustment(Frozen):
    """A change that the analyst expects, from `start` on.

    A step has its `size` at once, and a ramp reaches it evenly in `length` periods. Both then stay.
    A one-off has it in each of `length` periods. A fading shock starts with it, and loses it evenly
    over `length` periods. A replay has the percentages of a past fall. For the kind "year", `size`
    is the total or average that the year of `start` is to have.
    """

    name: str = Field(min_length=1, max_length=80)
    kind: AdjustmentKind
    start: str
    size: float = 0  # negative for a fall
    in_percent: bool = False  # of the forecast; otherwise `size` is in the series' unit
    length: int = Field(1, ge=1, le=MAX_HORIZON)
    replay: tuple[Annotated[float, Field(ge=_LEAST_PERCENT, le=_MOST_PERCENT)], ...] = ()
    replay_from: str = ""  # the first period of that fall
    use: Use = "what-if"  # "off" is a what-if that is kept, but not shown

    @model_validator(mode="after")
    def _check(self) -> Self:
        parse_period(self.start)
        if self.kind == "replay":
            parse_period(self.replay_from)
            if not (self.replay and self.in_percent):
                raise InputError("A replay needs the percentages of a past fall.")
        if self.kind == "year" and self.in_percent:
            raise InputError("A year's figure is in the series' unit, and not in percent.")
        if self.in_percent and not _LEAST_PERCENT <= self.size <= _MOST_PERCENT:
            raise InputError(
                "Type a percentage from {least:,.0f} to {most:,.0f}.",
                least=_LEAST_PERCENT,
                most=_MOST_PERCENT,
            )
        return self

    @property
    def is_official(self) -> bool:
        return self.use == "official"

    @property
    def is_lasting(self) -> bool:
        return self.kind in ("step", "ramp")

    @property
    def year(self) -> int:
        return parse_period(self.start).year

    def first(self, freq: str) -> pd.Period:
        """Return the period in which it starts."""
        return parse_period(self.start).asfreq(freq, "start")

    def covers(self, index: pd.PeriodIndex) -> pd.PeriodIndex:
        """Return those of some periods that it speaks of."""
        if self.kind == "year":
            return index[index.year == self.year]
        steps, length = self._steps(index), len(self.replay) or self.length
        return index[(steps >= 0) & (self.is_lasting | (steps < length))]

    def open(self, ahead: pd.PeriodIndex) -> pd.PeriodIndex:
        """Return the periods of a forecast that it changes. A year's figure needs all its year."""
        is_cut = self.kind == "year" and (ahead[-1] + 1).year == self.year
        return ahead[:0] if is_cut else self.covers(ahead)

    def sizes(self, index: pd.PeriodIndex) -> Array:
        """Return what it adds to each period: percentages if `in_percent`, or else amounts.

        A year's figure has none, because what it adds depends on the forecast.
        """
        steps, sizes = self._steps(index), np.zeros(len(index))
        is_covered = index.isin(self.covers(index))
        steps = steps[is_covered]
        match self.kind:
            case "step" | "one-off":
                sizes[is_covered] = self.size
            case "ramp":
                sizes[is_covered] = self.size * np.minimum((steps + 1) / self.length, 1)
            case "fading":
                sizes[is_covered] = self.size * (1 - steps / self.length)
            case "replay":
                sizes[is_covered] = np.array(self.replay)[steps]
        return sizes

    def _steps(self, index: pd.PeriodIndex) -> Array:
        first = self.first(index.freqstr).ordinal
        return np.array([period.ordinal - first for period in index], dtype=int)


class SeriesAdjustment(NamedTuple):
    """An adjustment, with the series that it was made on."""

    series: str
    adjustment: Adjustment
