"""Numbers, dates and phrases as one language writes them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.briefing import glossary
from forecasting.briefing.measure import Measure
from forecasting.briefing.phrases import PHRASES
from forecasting.data.frequency import Calendar
from forecasting.project.briefing import Language

LANGUAGES: dict[Language, str] = {"en": "English", "id": "Bahasa Indonesia"}
NOTHING = "–"
_SWAP_SEPARATORS = str.maketrans(",.", ".,")
_HUGE_CHANGE = 1000  # percent; beyond it, as after a closed border, the digits say nothing
_QUARTERS = ("I", "II", "III", "IV")


@dataclass(frozen=True)
class Words:
    """The wording of one briefing. Everything that it returns is plain text."""

    language: Language
    calendar: Calendar
    measure: Measure
    unit: str = ""

    def __call__(self, key: str, **facts: object) -> str:
        """A phrase, with its facts filled in."""
        phrase = PHRASES[key][self.language == "id"]
        return phrase.format(period=self.noun(1), periods=self.noun(2), **facts).strip()

    def own(self, text: str, names: Mapping[str, str]) -> str:
        """`text` in this language, if it is one of the product's own `names`."""
        return names.get(text, text) if self.language == "id" else text

    def noun(self, count: int) -> str:
        unit = self.calendar.unit
        return glossary.PERIODS[unit] if self.language == "id" else unit + "s" * (count != 1)

    def count(self, periods: int) -> str:
        """``12 months``."""
        return f"{self.number(periods, 0)} {self.noun(periods)}"

    @property
    def repeating(self) -> str:
        """What seasonal naive does, in words."""
        return self("repeating_week" if self.calendar.season == 7 else "repeating_year")

    @property
    def unit_note(self) -> str:
        return self("in_unit", unit=self.unit) if self.unit else ""

    def number(self, value: float, decimals: int | None = None, signed: bool = False) -> str:
        """``1,234.5`` or ``1.234,5``; by default, with the series' own decimals."""
        if not np.isfinite(value):
            return NOTHING
        digits = f"{abs(value):,.{self.measure.decimals if decimals is None else decimals}f}"
        sign = "" if not digits.strip("0.,") else "−" if value < 0 else "+" * signed
        return sign + (digits.translate(_SWAP_SEPARATORS) if self.language == "id" else digits)

    def rounded(self, value: float) -> str:
        """A number for a sentence: ``6.62 million``, without a precision that it does not have."""
        if unit_scale(self.unit) == 1:  # never "1.2 million million USD"
            for scale, names in glossary.SCALES.items():
                if scale >= 1e6 and abs(value) >= 0.9995 * scale:
                    return f"{self.number(value / scale, 2)} {names[self.language == 'id']}"
        if abs(value) >= 1e4:
            return self.number(round(value, -3 if abs(value) >= 1e5 else -2), 0)
        return self.number(value)

    def amount(self, value: float) -> str:
        """``6.62 million arrivals``."""
        return self.with_unit(self.rounded(value))

    def exact(self, value: float) -> str:
        """An amount that the user chose, with every digit that they gave."""
        scales = [s for s in glossary.SCALES if s >= 1e6 and abs(value) >= s]
        scale = scales[0] if scales and unit_scale(self.unit) == 1 else 1.0
        if round(value / scale, 3) != value / scale:
            scale = 1.0
        decimals = len(f"{value / scale:.10f}".rstrip("0").split(".")[1])
        word = f" {glossary.SCALES[scale][self.language == 'id']}" if scale > 1 else ""
        return self.number(value / scale, decimals) + word

    def with_unit(self, number: str) -> str:
        return f"{number}{'' if self.unit == '%' else ' '}{self.unit}".strip()

    def percent(self, value: float, signed: bool = False) -> str:
        return self.number(value, 1, signed) + "%" * bool(np.isfinite(value))

    def change(self, value: float) -> str:
        """A change for a table: ``+5.5%``, or a difference where percentages would mislead."""
        if not self.measure.relative:
            return self.number(value, signed=True)
        if value > _HUGE_CHANGE:
            return f"> +{self.number(_HUGE_CHANGE, 0)}%"
        return self.percent(value, signed=True)

    def change_label(self, label: str) -> str:
        return self("in_points", label=label) if self.measure.percent else label

    def size(self, value: float, relative: bool) -> str:
        """The size of a change or an error, for a sentence."""
        if relative and value > _HUGE_CHANGE:
            return self("more_than", number=f"{self.number(_HUGE_CHANGE, 0)}%")
        if relative:
            return self.percent(abs(value))
        if self.measure.percent:
            return self("points", number=self.number(abs(value)))
        return self.amount(abs(value))

    def interval(self, low: float, high: float) -> str:
        """A range for a table."""
        joint = " – " if low >= 0 else self("between", low=".", high=".")[1:-1]
        return f"{self.number(low)}{joint}{self.number(high)}"

    def chance(self, share: float) -> str:
        if share < 0.01 or share > 0.99:
            return self("under_1" if share < 0.01 else "over_99")
        return f"{100 * share:.0f}%"

    def date(self, period: pd.Period, short: bool = False, year: bool = True) -> str:
        """``August 2020``, ``Q3 2020``, ``31 August 2020``. A week goes by its last day."""
        unit = self.calendar.unit
        if unit == "year":
            return str(period.year)
        if unit == "quarter":
            roman = f"{'Tw' if short else 'triwulan'} {_QUARTERS[period.quarter - 1]}"
            name = roman if self.language == "id" else f"Q{period.quarter}"
            return f"{name} {period.qyear}" if year else name
        months = (glossary.SHORT_MONTHS if short else glossary.MONTHS)[self.language].split()
        name = months[period.month - 1]
        name = name if unit == "month" else f"{period.day} {name}"
        return f"{name} {period.year}" if year else name

    def when(self, period: pd.Period) -> str:
        """A period in a sentence, where a week must be told from a day."""
        if self.calendar.unit != "week":
            return self.date(period)
        return self("week_to", date=self.date(period))

    def span(self, first: pd.Period, last: pd.Period, short: bool = False) -> str:
        """``January to December 2020``."""
        if first == last:
            return self.date(first, short)
        same_year = first.year == last.year and first.qyear == last.qyear
        start, end = self.date(first, short, year=not same_year), self.date(last, short)
        return f"{start} – {end}" if short else self("between", low=start, high=end)


def unit_scale(unit: str) -> float:
    """1,000,000 for ``million USD`` or ``juta USD``, and 1 for a unit with no such word."""
    found = re.findall(r"[a-z]+", unit.lower())
    for scale, (english, indonesian) in glossary.SCALES.items():
        if {english, f"{english}s", indonesian, f"{indonesian}an"} & set(found):
            return scale
    return 1.0
