"""One series' amounts, changes and dates, as a briefing writes them."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.briefing.amounts import unit_scale
from forecasting.briefing.measure import Measure
from forecasting.core.messages import named
from forecasting.data.frequency import Calendar
from forecasting.i18n import _, say
from forecasting.i18n.formats import digits, month_name, quarter_name
from forecasting.project.project import Project

NOTHING = "–"
_HUGE_CHANGE = 1000  # percent; beyond it, as after a closed border, the digits say nothing
_SCALES = (1e12, 1e9, 1e6)


@dataclass(frozen=True)
class Words:
    """Everything that it returns is plain text, in the language being spoken: see `speaking`."""

    calendar: Calendar
    measure: Measure
    stored_unit: str = ""

    @classmethod
    def of(cls, project: Project) -> Self:
        return cls(project.calendar, Measure.of(project), project.briefing.unit.strip())

    @property
    def unit(self) -> str:
        return say(named(self.stored_unit))

    @property
    def unit_note(self) -> str:
        return _("Unit: {unit}.", unit=self.unit) if self.unit else ""

    @property
    def unit_is_scaled(self) -> bool:
        """Whether the unit is in thousands or more already, as ``million USD`` is."""
        return unit_scale(self.stored_unit) > 1

    @property
    def period_heading(self) -> str:
        """``Month``."""
        return say(self.calendar.noun).capitalize()

    def count(self, periods: int) -> str:
        """``12 months``."""
        return say(self.calendar.count(periods))

    def number(self, value: float, decimals: int | None = None, signed: bool = False) -> str:
        """``1,234.5`` or ``1.234,5``; by default, with the series' own decimals."""
        if not np.isfinite(value):
            return NOTHING
        decimals = self.measure.decimals if decimals is None else decimals
        size = digits(abs(value), f",.{decimals}f")
        if round(float(value), decimals) == 0:
            return size
        if value < 0:
            return f"−{size}"
        return f"+{size}" if signed else size

    def scale_of(self, value: float) -> float:
        """What `rounded` counts `value` in: 1, a million, a billion or a trillion."""
        if self.unit_is_scaled:  # never "1.2 million million USD"
            return 1.0
        return next((scale for scale in _SCALES if abs(value) >= 0.9995 * scale), 1.0)

    def rounded(self, value: float, signed: bool = False) -> str:
        """A number for a sentence: ``6.62 million``, without a precision that it does not have."""
        scale = self.scale_of(value)
        if scale > 1:
            return _counted_in(self.number(value / scale, 2, signed), scale)
        if abs(value) >= 1e4:
            return self.number(round(value, -3 if abs(value) >= 1e5 else -2), 0, signed)
        return self.number(value, signed=signed)

    def amount(self, value: float) -> str:
        """``6.62 million arrivals``."""
        return self.with_unit(self.rounded(value))

    def exact(self, value: float) -> str:
        """An amount that the user chose, with every digit that they gave."""
        scale = next((scale for scale in _SCALES if abs(value) >= scale), 1.0)
        if self.unit_is_scaled or round(value / scale, 3) != value / scale:
            scale = 1.0
        decimals = len(f"{value / scale:.10f}".rstrip("0").split(".")[1])
        return _counted_in(self.number(value / scale, decimals), scale)

    def with_unit(self, number: str) -> str:
        return f"{number}%" if self.unit == "%" else f"{number} {self.unit}".strip()

    def percent(self, value: float, signed: bool = False) -> str:
        return f"{self.number(value, 1, signed)}%" if np.isfinite(value) else NOTHING

    def change(self, value: float) -> str:
        """A change for a table: ``+5.5%``, or a difference where percentages would mislead."""
        if not self.measure.relative:
            return self.number(value, signed=True)
        if value > _HUGE_CHANGE:
            return f"> +{self.number(_HUGE_CHANGE, 0)}%"
        return self.percent(value, signed=True)

    def change_label(self, label: str) -> str:
        return _("{label} (points)", label=label) if self.measure.percent else label

    def size(self, value: float, relative: bool) -> str:
        """The size of a change or an error, for a sentence."""
        if relative and value > _HUGE_CHANGE:
            return _("more than {number}", number=f"{self.number(_HUGE_CHANGE, 0)}%")
        if relative:
            return self.percent(abs(value))
        if self.measure.percent:
            return _("{number} percentage points", number=self.number(abs(value)))
        return self.amount(abs(value))

    def range(self, low: float, high: float) -> str:
        """A range for a table."""
        return from_to(self.number(low), self.number(high), dash=low >= 0)

    def chance(self, share: float) -> str:
        if share < 0.01:
            return _("under 1%")
        return _("over 99%") if share > 0.99 else f"{100 * share:.0f}%"

    def date(self, period: pd.Period, short: bool = False, year: bool = True) -> str:
        """``August 2020``, ``Q3 2020``, ``31 August 2020``. A week goes by its last day."""
        unit = self.calendar.unit
        if unit == "year":
            return str(period.year)
        if unit == "quarter":
            name = quarter_name(period.quarter, short)
            return f"{name} {period.qyear}" if year else name
        name = month_name(period.month, short)
        name = name if unit == "month" else f"{period.day} {name}"
        return f"{name} {period.year}" if year else name

    def when(self, period: pd.Period) -> str:
        """A period in a sentence, where a week must be told from a day."""
        if self.calendar.unit != "week":
            return self.date(period)
        return _("the week to {date}", date=self.date(period))

    def span(self, first: pd.Period, last: pd.Period, short: bool = False) -> str:
        """``January to December 2020``."""
        if first == last:
            return self.date(first, short)
        same_year = first.year == last.year and first.qyear == last.qyear
        start, end = self.date(first, short, year=not same_year), self.date(last, short)
        return from_to(start, end, dash=short)


def from_to(first: str, last: str, dash: bool) -> str:
    """``5 – 7``, or ``−5 to 7``: beside a minus sign, a dash would read as another."""
    return f"{first} – {last}" if dash else _("{first} to {last}", first=first, last=last)


def _counted_in(number: str, scale: float) -> str:
    if scale == 1e12:
        return _("{number} trillion", number=number)
    if scale == 1e9:
        return _("{number} billion", number=number)
    return _("{number} million", number=number) if scale == 1e6 else number
