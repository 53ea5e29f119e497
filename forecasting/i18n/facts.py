"""A message's facts outside English, which keeps ``2019-12`` as the API and the files write it."""

import datetime
import gettext
from functools import cache
from typing import Any

import pandas as pd

from forecasting.core.messages import Renderer


class LocalRenderer(Renderer):
    """Writes a period as ``Des 2019``, ``Tw IV 2019`` or ``31 Des 2019``."""

    def __init__(
        self, language: str, translations: gettext.NullTranslations, decimal: str, group: str
    ) -> None:
        super().__init__(translations, decimal, group)
        self._months = month_names(language, short=True)
        self._quarters = short_quarters(translations)

    def format_field(self, value: Any, spec: str) -> str:
        """Write one fact. A list whose numbers have decimal commas is parted by semicolons."""
        if isinstance(value, list) and any(isinstance(it, float) and it % 1 for it in value):
            return "; ".join(self.format_field(item, spec) for item in value)
        return super().format_field(value, spec)

    def render(self, message: object) -> str:
        if isinstance(message, pd.Period):
            return self._period(message)
        return self._day(message) if type(message) is datetime.date else super().render(message)

    def _period(self, period: pd.Period) -> str:
        match period.freqstr[0]:
            case "Q":
                return f"{self._quarters[period.quarter - 1]} {period.qyear}"
            case "M":
                return f"{self._months[period.month]} {period.year}"
            case "W":
                return f"{self._day(period.asfreq('D', 'start'))}–{self._day(period)}"
            case "D" | "B":
                return self._day(period)
        return str(period)

    def _day(self, day: datetime.date | pd.Period) -> str:
        return f"{day.day} {self._months[day.month]} {day.year}"


def short_quarters(translations: gettext.NullTranslations) -> tuple[str, ...]:
    return (
        translations.pgettext("short", "Q1"),
        translations.pgettext("short", "Q2"),
        translations.pgettext("short", "Q3"),
        translations.pgettext("short", "Q4"),
    )


@cache
def month_names(language: str, short: bool) -> dict[int, str]:
    from babel.dates import get_month_names

    return dict(get_month_names("abbreviated" if short else "wide", locale=language))
