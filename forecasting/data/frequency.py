"""The five frequencies, and the season that follows from each."""

from dataclasses import dataclass

import pandas as pd

from forecasting.core.errors import InputError


@dataclass(frozen=True)
class Calendar:
    """The facts of one frequency."""

    unit: str  # one period, in the singular
    adjective: str
    season: int  # the whole number of periods after which the pattern repeats
    cycles: tuple[float, ...]  # every seasonal period, exactly
    per_year: int
    horizon: int  # the usual number of periods to forecast


CALENDARS = {
    "Y": Calendar("year", "yearly", 1, (), 1, 4),
    "Q": Calendar("quarter", "quarterly", 4, (4,), 4, 4),
    "M": Calendar("month", "monthly", 12, (12,), 12, 12),
    "W": Calendar("week", "weekly", 52, (365.25 / 7,), 52, 13),
    "D": Calendar("day", "daily", 7, (7, 365.25), 365, 28),
}


def calendar_of(index: pd.PeriodIndex) -> Calendar:
    """The calendar of a yearly, quarterly, monthly, weekly or daily index."""
    code = index.freqstr.split("-")[0]
    if code not in CALENDARS:
        raise InputError(
            f"The frequency {index.freqstr!r} is not supported. "
            "Use yearly, quarterly, monthly, weekly or daily data."
        )
    return CALENDARS[code]
