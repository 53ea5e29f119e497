"""One driver's effect on a series, as a number and as a sentence."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, Text, msg
from forecasting.data.frequency import Calendar
from forecasting.data.series import Array
from forecasting.preparation.drivers.estimate import Coefficient

_SLIGHT = 0.05  # an unclear effect under this share of its range's width is not stated
_RISE = 0.1  # an elasticity is put into words for a rise of this share


@dataclass(frozen=True)
class DriverEffect:
    """The effect of one driver. With both it and the series in logs, this is an elasticity."""

    name: str
    is_relative: bool  # whether the series is in logs
    floor: float | None  # if the driver is in logs, the least value that it is taken to have
    is_percent: bool  # whether the driver is in percent, so that its changes are points
    span: float  # from the driver's lowest value to its highest
    coefficient: Coefficient = field(default_factory=Coefficient)

    def having(self, coefficient: Coefficient) -> Self:
        return replace(self, coefficient=coefficient)

    def regressor(self, values: Array) -> Array:
        """Return some values of the driver on the scale of the regression."""
        return np.log(np.maximum(values, self.floor)) if self.floor else values

    def describe(self, calendar: Calendar, driver: Text = "", series: Text = "") -> Message:
        """Put the effect into an economist's sentence.

        Args:
            calendar: The series' calendar.
            driver: What to call the driver, if not its name.
            series: What to call the series, if not "the series".
        """
        found, driver = self.coefficient, driver or self.name
        if not found.is_measured:
            return msg(
                "The effect of {driver} cannot be measured, so it is left out. Outside the shocks "
                "it has too few values, or it only follows a trend, the seasons or another driver.",
                code="driver-effect",
                driver=driver,
            )
        rise, change = self._rise(driver)
        sizes = change * np.array([found.value, found.lower, found.upper])
        with np.errstate(over="ignore"):
            size, low, high = 100 * np.expm1(sizes) if self.is_relative else sizes
        facts = {
            "rise": rise,
            "series": series or msg("the series"),
            "when": msg("{time} later", time=calendar.count(found.lag))
            if found.lag
            else msg("in the same {period}", period=calendar.noun),
            "low": self._size(low),
            "high": self._size(high),
        }
        if not found.is_clear:
            used = msg("The forecast counts next to none of it.")
            if abs(size) > _SLIGHT * (high - low):
                used = msg(
                    "The forecast counts only {size}, {when}.",
                    size=self._size(size),
                    when=facts["when"],
                )
            return msg(
                "The effect of {driver} is unclear: {rise} may go with anything from {low} to "
                "{high} in {series} (95%). {used}",
                code="driver-effect",
                driver=driver,
                used=used,
                **facts,
            )
        if size > 0:
            return msg(
                "{rise!c} goes with a rise of {size} in {series} {when} (95%: {low} to {high}).",
                code="driver-effect",
                size=self._size(size, has_sign=False),
                **facts,
            )
        return msg(
            "{rise!c} goes with a fall of {size} in {series} {when} (95%: {low} to {high}).",
            code="driver-effect",
            size=self._size(size, has_sign=False),
            **facts,
        )

    def _rise(self, driver: Text) -> tuple[Message, float]:
        """Return a round rise of the driver in words, and its size in the regression."""
        if self.floor:
            return msg("a {share:.0%} rise in {driver}", share=_RISE, driver=driver), np.log1p(
                _RISE
            )
        if self.is_percent:
            return msg("a rise of one percentage point in {driver}", driver=driver), 1.0
        step = 10 ** np.floor(np.log10(self.span))
        return msg("a rise of {step:,.10g} in {driver}", step=step, driver=driver), step

    def _size(self, value: float, has_sign: bool = True) -> Message:
        sign = "" if not (has_sign and value) else "+" if value > 0 else "−"
        if self.is_relative:
            return msg("{sign}{size:,.1f}%", sign=sign, size=abs(value))
        return msg("{sign}{size:,.10g}", sign=sign, size=float(f"{abs(value):.3g}"))


def effects_table(effects: Iterable[DriverEffect]) -> pd.DataFrame:
    """Return a row for each driver: effect, lower_95, upper_95, lag, clear and elasticity."""
    rows: dict[str, tuple[object, ...]] = {}
    for effect in effects:
        found, is_elasticity = effect.coefficient, effect.is_relative and bool(effect.floor)
        row = found.value, found.lower, found.upper, found.lag, found.is_clear, is_elasticity
        rows.setdefault(effect.name, row)
    columns = ["effect", "lower_95", "upper_95", "lag", "clear", "elasticity"]
    return pd.DataFrame(rows.values(), pd.Index(rows, name="driver"), columns)
