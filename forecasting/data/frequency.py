"""The five frequencies, and the season that follows from each."""

from dataclasses import dataclass

import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, msg, nmsg


@dataclass(frozen=True)
class Calendar:
    """The facts of one frequency."""

    unit: str  # an identifier: to show it, use `noun`, `nouns` or `count`
    season: int  # the whole number of periods after which the pattern repeats
    cycles: tuple[float, ...]  # every seasonal period, exactly
    per_year: int
    horizon: int  # the usual number of periods to forecast

    @property
    def cycle(self) -> float:
        """The exact length of the season, such as 52.18 weeks."""
        return self.cycles[0] if self.cycles else 1

    @property
    def adjective(self) -> Message:
        return _ADJECTIVES[self.unit]

    @property
    def noun(self) -> Message:
        """The name of one period, such as ``month``."""
        return self._noun(1)

    @property
    def nouns(self) -> Message:
        """The name of several periods, such as ``months``."""
        return self._noun(2)

    @property
    def repeating(self) -> Message:
        """What seasonal naive does, in words."""
        return msg("repeating last week") if self.unit == "day" else msg("repeating last year")

    def warnings_for(self, length: int) -> tuple[Message, ...]:
        """Return any warning about a forecast that rests on only `length` periods."""
        if self.season == 1 or length >= self.per_year:
            return ()
        return (
            msg("The data holds less than a year, so the forecast knows nothing of the seasons."),
        )

    def count(self, periods: int) -> Message:
        """Put a number of periods into words, as in ``12 months``."""
        return msg("{count:,} {periods}", count=periods, periods=self._noun(periods))

    def _noun(self, count: int) -> Message:
        return {
            "year": nmsg("year", "years", count),
            "quarter": nmsg("quarter", "quarters", count),
            "month": nmsg("month", "months", count),
            "week": nmsg("week", "weeks", count),
            "day": nmsg("day", "days", count),
        }[self.unit]


_ADJECTIVES = {
    "year": msg("yearly"),
    "quarter": msg("quarterly"),
    "month": msg("monthly"),
    "week": msg("weekly"),
    "day": msg("daily"),
}


CALENDARS = {
    "Y": Calendar("year", 1, (), 1, 4),
    "Q": Calendar("quarter", 4, (4,), 4, 4),
    "M": Calendar("month", 12, (12,), 12, 12),
    "W": Calendar("week", 52, (365.25 / 7,), 52, 13),
    "D": Calendar("day", 7, (7, 365.25), 365, 28),
}


def calendar_of(index: pd.PeriodIndex) -> Calendar:
    """Return the calendar of a yearly, quarterly, monthly, weekly or daily index."""
    code = index.freqstr.split("-")[0]
    if code not in CALENDARS:
        raise InputError(
            "The frequency {freqstr!r} is not supported. Use yearly, quarterly, monthly, weekly or "
            "daily data.",
            freqstr=index.freqstr,
        )
    return CALENDARS[code]
