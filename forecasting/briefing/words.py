"""One series' amounts, changes and dates, as a briefing writes them."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from forecasting.briefing.measure import Measure
from forecasting.briefing.naming import shock_name, subject_of
from forecasting.briefing.rounding import distinguishing_step
from forecasting.briefing.totals import Total
from forecasting.core.messages import named
from forecasting.data.frequency import Calendar
from forecasting.data.quantity import Unit
from forecasting.data.shocks.shock import Shock
from forecasting.i18n import _, say
from forecasting.i18n.formats import digits, month_name, quarter_name
from forecasting.project.briefing import Target
from forecasting.project.project import Project

NOTHING = "–"
_FAR = 10  # times; beyond it, as around a closed border, a change in percent says nothing
_SCALES = (1e12, 1e9, 1e6)
_STEPS_IN_RANGE = 6  # at least this many of a forecast's last digit make up its likely range
_OF_CHANGE = 0.05  # the most that rounding to two digits may add to a change, or take from it


@dataclass(frozen=True)
class Words:
    """A formatter of one series' numbers and dates, as plain text in the current language."""

    calendar: Calendar
    measure: Measure
    stored_unit: str = ""
    subject: str = ""
    target: Target | None = None

    @classmethod
    def of(cls, project: Project) -> Self:
        unit, target = project.quantity.unit, project.setup.target
        return cls(project.calendar, Measure.of(project), unit, subject_of(project), target)

    def of_money(self, currency: str) -> Self:
        """Return a formatter for amounts of a currency, whatever the series' unit is."""
        return replace(self, measure=Measure(False, False, True, 2), stored_unit=currency)

    @cached_property
    def parsed(self) -> Unit:
        return Unit.of(self.stored_unit)

    @property
    def unit(self) -> str:
        """The unit of the series' own values."""
        return self.unit_in(self.parsed.scale)

    def unit_in(self, scale: float) -> str:
        """Return the unit at a scale, such as ``US$ billion`` or ``million arrivals``."""
        if self.measure.percent and not self.stored_unit:
            return "%"
        sign = self.parsed.sign.strip()
        scaled = _counted_in("", scale).strip()
        if sign and scaled:
            scaled = _("{currency} {scale}", currency=sign, scale=scaled)
        return f"{scaled or sign} {self._noun}".strip()

    @property
    def unit_note(self) -> str:
        return _("Unit: {unit}.", unit=self.unit) if self.unit else ""

    @property
    def _noun(self) -> str:
        return say(named(self.parsed.noun))

    @property
    def period_heading(self) -> str:
        """The heading of a column of periods, such as ``Month``."""
        return say(self.calendar.noun).capitalize()

    def count(self, periods: int) -> str:
        """Return a number of periods, such as ``12 months``."""
        return say(self.calendar.count(periods))

    def number(self, value: float, decimals: int | None = None, signed: bool = False) -> str:
        """Return ``1,234.5`` or ``1.234,5``. By default it has the series' own decimals."""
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
        """Return the scale in which a value is written: 1, a million, a billion or a trillion."""
        size = abs(value) * self.parsed.scale
        return next((scale for scale in _SCALES if size >= 0.9995 * scale), 1.0)

    def usual_step(self, value: float) -> float:
        """Return the rounding step for three significant digits, or the series' own if coarser."""
        third = _power_of(value) / 100 if value and np.isfinite(value) else 0.0
        return max(third, self.measure.least_step)

    def step_of(self, total: Total) -> float:
        """Return a total's rounding step. A year's result never rounds to an unequal target."""
        step, target = self.step_within(total.value, *total.range(), total.base), self.target
        if target and target.year and target.year == total.year and not total.forecast_count:
            return distinguishing_step(step, total.value, total.level_of(target))
        return step

    def step_within(self, value: float, low: float, high: float, base: float = np.nan) -> float:
        """Return the rounding step that a forecast's likely range supports.

        It keeps two to four significant digits, and at least three if two would misstate the change
        on `base`.
        """
        usual = self.usual_step(value)
        if not np.isfinite(value) or not high > low:
            return usual
        finest = max(usual / 10, self.measure.least_step)
        coarsest = max(usual, _power_of(value or usual) / 10)
        step = min(max(_power_of((high - low) / _STEPS_IN_RANGE), finest), coarsest)
        misleads = abs(round(value / step) * step - value) > _OF_CHANGE * abs(value - base)
        return min(step, usual) if misleads else step

    def rounded(
        self, value: float, step: float | None = None, signed: bool = False, scale: float = 0
    ) -> str:
        """Return a value to the nearest `step`, as ``6.62 million`` or ``62.4%``."""
        if not np.isfinite(value):
            return NOTHING
        value, number = self._digits(value, step or self.usual_step(1.0005 * value), scale)
        sign = "−" if value < 0 else "+" if signed and value > 0 else ""
        number = _counted_in(number, scale or self.scale_of(value))
        return f"{sign}{self.parsed.sign}{number}{'%' if self.measure.percent else ''}"

    def in_scale(self, value: float, step: float, scale: float) -> str:
        """Return only the digits of a rounded value, for a chart whose title has the scale."""
        value, number = self._digits(value, step, scale)
        return f"−{number}" if value < 0 else number

    def column(self, values: Sequence[float]) -> list[str]:
        """Return amounts for a table. All but tiny ones have the largest one's step and scale."""
        largest = float(np.fmax.reduce(np.abs(values)))
        step, scale = self.usual_step(largest), self.scale_of(largest)
        return [
            self.rounded(value, step, scale=scale) if abs(value) >= step else self.rounded(value)
            for value in values
        ]

    def amount(self, value: float, step: float | None = None) -> str:
        """Return a rounded value with its noun, such as ``6.62 million arrivals``."""
        return self.with_noun(self.rounded(value, step))

    def total(self, total: Total) -> str:
        """Return a total as it is written everywhere: in sentences, in tables and on charts."""
        return self.rounded(total.value, self.step_of(total))

    def likely(self, total: Total, short: bool = False) -> str:
        """Return a total's likely range, such as ``6.1 to 7.4 million``."""
        return self.between(*total.range(), self.step_within(total.value, *total.range()), short)

    def between(self, low: float, high: float, step: float, short: bool = False) -> str:
        if not np.isfinite([low, high]).all():
            return NOTHING
        (low, number), high = self._digits(low, step), self._digits(high, step)[0]
        first = self.rounded(low, step)
        if low > 0 and self.scale_of(low) == self.scale_of(high) > 1:
            first = self.parsed.sign + number
        return from_to(first, self.rounded(high, step), dash=short and low >= 0)

    def exact(self, value: float) -> str:
        """Return an amount that the user chose, with every digit that they gave."""
        size = abs(float(f"{value * self.parsed.scale:.15g}"))
        scale = next((scale for scale in _SCALES if size >= scale), 1.0)
        if round(size / scale, 3) != size / scale:
            scale = 1.0
        if scale == 1 and not self.parsed.currency:
            scale = self.parsed.scale  # a bare number would be read in the series' own unit
        number = _counted_in(self.all_digits(size / scale), scale)
        sign, end = "−" if value < 0 else "", "%" if self.measure.percent else ""
        return f"{sign}{self.parsed.sign}{number}{end}"

    def all_digits(self, value: float) -> str:
        decimals = len(
            np.format_float_positional(float(f"{value:.15g}")).partition(".")[2].rstrip("0")
        )
        return self.number(value, decimals)

    def with_noun(self, number: str) -> str:
        return number if self.measure.percent else f"{number} {self._noun}".strip()

    def percent(self, value: float, signed: bool = False) -> str:
        return f"{self.number(value, 1, signed)}%" if np.isfinite(value) else NOTHING

    def is_meaningful(self, change: float) -> bool:
        """Return whether a change is worth stating. A percentage of next to nothing is not."""
        if self.measure.relative:
            return bool(1 / _FAR <= 1 + change / 100 <= _FAR)
        return bool(np.isfinite(change))

    def change(self, value: float) -> str:
        """Return a change for a table: ``+5.5%``, or a difference for a rate or a balance."""
        if not self.is_meaningful(value):
            return NOTHING
        return self.percent(value, signed=True) if self.measure.relative else self.difference(value)

    def difference(self, value: float, step: float | None = None) -> str:
        """Return a difference in the series' unit, with its sign."""
        return self.rounded(value, step, signed=True).removesuffix("%")

    def adding_up(
        self, parts: Sequence[float], step: float, to: float | None = None
    ) -> list[float]:
        """Return `parts` rounded to `step` so that they add up to `to`, or else to their sum."""
        exact = np.array(parts) / step
        whole = np.round(exact)
        short = round(float(exact.sum() if to is None else to / step) - whole.sum())
        nearest = np.argsort((whole - exact) * np.sign(short), kind="stable")
        whole[nearest[: abs(short)]] += np.sign(short)
        return (whole * step).tolist()

    def signed(self, change: float) -> str:
        """Return a change that stands without a heading: ``+5.5%`` or ``+1.2 points``."""
        figure = self.change(change)
        is_points = self.measure.percent and figure != NOTHING
        return _("{number} points", number=figure) if is_points else figure

    def change_label(self, label: str) -> str:
        return _("{label} (points)", label=label) if self.measure.percent else label

    def size(self, value: float, relative: bool, step: float | None = None) -> str:
        """Return the size of a change or an error, without its sign, for a sentence."""
        if relative:
            return self.percent(abs(value))
        if self.measure.percent:
            return _(
                "{number} percentage points", number=self.difference(abs(value), step).lstrip("+")
            )
        return self.amount(abs(value), step)

    def range(self, low: float, high: float) -> str:
        """Return a range for a table."""
        return from_to(self.number(low), self.number(high), dash=low >= 0)

    def chance(self, share: float) -> str:
        if np.isnan(share):
            return NOTHING
        if share < 0.01:
            return _("under 1%")
        return _("over 99%") if share > 0.99 else f"{100 * share:.0f}%"

    def date(self, period: pd.Period, short: bool = False, year: bool = True) -> str:
        """Return ``August 2020``, ``Q3 2020`` or ``31 August 2020``. A week has its last day."""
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
        """Return a period for a sentence, where a week must be told from a day."""
        if self.calendar.unit != "week":
            return self.date(period)
        return _("the week to {date}", date=self.date(period))

    def span(self, first: pd.Period, last: pd.Period, short: bool = False) -> str:
        """Return a span, such as ``January to December 2020``."""
        if first == last:
            return self.date(first, short)
        same_year = first.year == last.year and first.qyear == last.qyear
        start, end = self.date(first, short, year=not same_year), self.date(last, short)
        return from_to(start, end, dash=short)

    def span_of(self, periods: pd.PeriodIndex, short: bool = False) -> str:
        """Return some periods as `span` does, but a whole calendar year as its number."""
        first, last = periods[0], periods[-1]
        if (first - 1).year < first.year == last.year < (last + 1).year:
            return str(first.year)
        return self.when(first) if first == last and not short else self.span(first, last, short)

    def day(self, date: datetime.date, short: bool = False) -> str:
        return f"{date.day} {month_name(date.month, short)} {date.year}"

    def shock(self, shock: Shock) -> str:
        return say(shock_name(shock, self.subject))

    def _digits(self, value: float, step: float, scale: float = 0) -> tuple[float, str]:
        """Return `value` to the nearest `step`, and its digits in `scale` or its own scale."""
        value = round(value / step) * step
        factor = self.parsed.scale / (scale or self.scale_of(value))
        decimals = max(0, -math.floor(math.log10(step * factor) + 1e-9))
        return value, self.number(abs(value) * factor, decimals)


def _power_of(value: float) -> float:
    return 10.0 ** math.floor(math.log10(abs(value)) + 1e-9)


def from_to(first: str, last: str, dash: bool) -> str:
    """Return ``5 – 7``, or ``−5 to 7`` where a dash would look like a minus sign."""
    return f"{first} – {last}" if dash else _("{first} to {last}", first=first, last=last)


def _counted_in(number: str, scale: float) -> str:
    if scale == 1e12:
        return _("{number} trillion", number=number)
    if scale == 1e9:
        return _("{number} billion", number=number)
    if scale == 1e6:
        return _("{number} million", number=number)
    if scale == 1e3:
        return _("{number} thousand", number=number)
    if scale > 1e3:  # such as 100 million
        named_scale = next(each for each in (*_SCALES, 1e3) if scale > each)
        times = f"{scale / named_scale:.0f}"
        return _counted_in(f"{number} × {times}" if number else times, named_scale)
    return number
