"""The effects that a calendar can have, each as regressors on any periods.

A shape's columns are scaled so that their coefficients are independent and alike in size.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, partial
from threading import Condition

import numpy as np
import pandas as pd
from cachetools import LRUCache, cached
from numpy.typing import NDArray

from forecasting.core.messages import Message, Text, msg
from forecasting.data import holidays
from forecasting.data.frequency import calendar_of
from forecasting.data.holidays import Days
from forecasting.data.series import Array
from forecasting.preparation.calendar.event import Event

_ALL = ("quarter", "month", "week", "day")
_COARSE, _FINE = _ALL[:2], _ALL[2:]
_YEAR = 365.2425
_CENTRED_ON = (1983, 2098)  # the years of a feast's usual effect, as far as its dates are known


@dataclass(frozen=True, eq=False)
class Shape:
    """The form of one calendar effect: its regressors, its prior and where to look for it."""

    name: Text
    units: tuple[str, ...] = _ALL  # the frequencies at which it is looked for
    sizes: tuple[float, ...] = (0.08, 0.3, 1.0)  # how large it may be, in logs of one day's value
    extra_evidence: float = 0.0  # the log Bayes factor that it needs beyond the usual one
    least_days: int = 0  # it is looked for only in at least this many days of data

    @cached(
        LRUCache(10e6, lambda columns: min(1000 + columns.nbytes, 10e6)),
        key=lambda self, index: (self, index.dtype, index.asi8.tobytes()),
        condition=Condition(),
    )
    def columns(self, index: pd.PeriodIndex) -> Array:
        """Return the regressors, with a row for each period."""
        first, last = (index.asfreq("D", edge).asi8 for edge in ("start", "end"))
        return self._between(first, last + 1, calendar_of(index).unit)

    def baseline(self, unit: str) -> Array | float:
        """Return the regressors from which the effect's size is counted."""
        return 0.0

    def known_years(self) -> range | None:
        """Return the years whose dates are known, or None if the shape needs no dates."""
        return None

    def unknown_before(self, period: pd.Period) -> Message | None:
        """Return a note if the dates are not known as early as `period`."""
        years = self.known_years()
        if years is None or period.asfreq("D", "end").year >= years[0]:
            return None
        return msg(
            "{name}: the dates before {year} are not known, so the usual effect for the time of "
            "year was taken.",
            name=self.name,
            year=str(years[0]),
        )

    def unknown_after(self, period: pd.Period) -> Message | None:
        """Return a warning if the dates are not known as late as `period`."""
        years = self.known_years()
        if years is None or period.asfreq("D", "start").year <= years[-1]:
            return None
        return msg(
            "{name}: not all the dates after {year} are known, so the effect is spread over the "
            "likely days.",
            code="unknown-dates",
            name=self.name,
            year=str(years[-1]),
        )

    def _between(self, start: Days, stop: Days, unit: str) -> Array:
        """Return the regressors of the periods that run from the days `start` up to `stop`."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False, kw_only=True)
class Feast(Shape):
    """A rise or fall on the days around a date, of whatever smooth form the data shows.

    A period gets the mean of its days' effects. Those are largest from `core[0]` to `core[1]` days
    after the date, and fade to nothing in `reach` more days either way.
    """

    dates: Callable[[], Days]
    core: tuple[int, int]
    reach: int = 20
    smooth: float = 10.0  # the days over which the effect stays much the same
    travels: bool = False  # whether it moves through the whole year

    def baseline(self, unit: str) -> Array | float:
        """A feast that travels is counted from a period that it does not touch."""
        return -self._usual_by_month[0] if self.travels and unit in _COARSE else 0.0

    def known_years(self) -> range:
        first, last = holidays.year_of(self.dates()[[0, -1]])
        return range(first, last + 1)

    def _between(self, start: Days, stop: Days, unit: str) -> Array:
        month = start.astype("datetime64[D]").astype("datetime64[M]").astype(int)
        months = (month[:, None] + np.arange(3 if unit == "quarter" else 1)) % 12
        usual, years = self._usual_by_month[months].mean(axis=1), self.known_years()
        known = (holidays.year_of(stop - 1) >= years[0]) & (holidays.year_of(start) <= years[-1])
        columns = np.where(known[:, None], self._shares(start, stop) @ self._forms, usual)
        return columns if unit in _FINE else columns - usual

    @cached_property
    def _offsets(self) -> Days:
        return np.arange(self.core[0] - self.reach, self.core[1] + self.reach + 1)

    def _shares(self, start: Days, stop: Days) -> Array:
        """Return the share of each period (row) that lies at each offset (column) from a date."""
        before = [
            np.searchsorted(self.dates(), edge[:, None] - self._offsets) for edge in (start, stop)
        ]
        return (before[1] - before[0]) / (stop - start)[:, None]

    @cached_property
    def _forms(self) -> Array:
        """The main eigenvectors of the daily effects' prior covariance, offsets x regressors."""
        days = self._offsets
        outside = np.maximum(np.maximum(self.core[0] - days, days - self.core[1]), 0)
        size = (1 - outside / (self.reach + 1)) ** 2
        alike = np.exp(-np.abs(np.subtract.outer(days, days)) / self.smooth)
        variances, forms = np.linalg.eigh(np.outer(size, size) * alike)
        kept = variances > 0.005 * variances[-1]
        return forms[:, kept] * np.sqrt(variances[kept])

    @cached_property
    def _usual_by_month(self) -> Array:
        """The part left to the seasons: each month's mean, or the year's if the feast travels."""
        first, last = _CENTRED_ON[0], min(_CENTRED_ON[1], self.known_years()[-1])
        months = np.arange(f"{first}-01", f"{last + 1}-02", dtype="datetime64[M]")
        edges = months.astype("datetime64[D]").astype(np.int64)
        by_month = (self._shares(edges[:-1], edges[1:]) @ self._forms).reshape(
            -1, 12, self._forms.shape[1]
        )
        return (
            np.tile(by_month.mean(axis=(0, 1)), (12, 1)) if self.travels else by_month.mean(axis=0)
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class MarkedDays(Shape):
    """An equal effect on each of some days."""

    dates: Callable[[], Days]

    def _between(self, start: Days, stop: Days, unit: str) -> Array:
        inside = np.searchsorted(self.dates(), stop) - np.searchsorted(self.dates(), start)
        return (inside / (stop - start))[:, None]


@dataclass(frozen=True, eq=False, kw_only=True)
class DaysOff(Shape):
    """An equal effect on each working day that a country has off."""

    country: str

    def known_years(self) -> range:
        return holidays.complete_years(self.country)

    def _between(self, start: Days, stop: Days, unit: str) -> Array:
        days = np.arange(start.min(), stop.max())
        return _means(holidays.days_off(self.country, days), start, stop)[:, None]


@dataclass(frozen=True, eq=False, kw_only=True)
class WorkingDays(Shape):
    """The trading-day effect: how many of each day of the week a period has."""

    country: str

    def _between(self, start: Days, stop: Days, unit: str) -> Array:
        saturday = 2  # the first Saturday of 1970
        days = saturday + np.arange(7)
        counts = (stop[:, None] - days + 6) // 7 - (start[:, None] - days + 6) // 7
        extra = counts / (stop - start)[:, None] - 1 / 7
        # A longer weekend is a change of level. Only the days beyond a week's share count.
        weekends = holidays.weekends(self.country, np.arange(start.min(), stop.max() + 6))
        beyond = 7 * weekends[:-6] - np.convolve(weekends, np.ones(7, int), "valid")
        return np.column_stack([-2 / 7 * _means(beyond, start, stop), 0.7 * extra])


class LeapYear(Shape):
    """The effect of the 29th of February."""

    def _between(self, start: Days, stop: Days, unit: str) -> Array:
        marches = holidays.every_year(3, 1)
        extra = np.concatenate([[0, 0], np.cumsum(np.diff(marches) - 365.25)])
        inside = (
            extra[np.searchsorted(marches, stop, "right")]
            - extra[np.searchsorted(marches, start, "right")]
        )
        return (inside / (stop - start))[:, None]


class TimeOfYear(Shape):
    """The yearly cycle of daily data, whose season is the week."""

    def _between(self, start: Days, stop: Days, unit: str) -> Array:
        harmonics = np.arange(1, 13)
        angles = 2 * np.pi / _YEAR * np.outer(start, harmonics)
        return np.hstack([np.cos(angles), np.sin(angles)]) / np.tile(harmonics**1.5, 2)


def _means(daily: NDArray, start: Days, stop: Days) -> Array:
    """Return each period's mean of some daily values, which begin on the earliest `start`."""
    sums = np.pad(np.cumsum(daily), (1, 0))
    return (sums[stop - start.min()] - sums[start - start.min()]) / (stop - start)


@cache
def _working_days(country: str) -> Shape:
    return WorkingDays(msg("Working days"), _COARSE, (0.1, 0.35), country=country)


_LEBARAN = partial(holidays.named, "ID", "Eid al-Fitr")

WORKING_DAYS, PUBLIC_HOLIDAYS = "working-days", "public-holidays"

# The keys are stored in project files.
SHAPES: dict[str, Shape] = {
    "lebaran": Feast(msg("Lebaran"), dates=_LEBARAN, core=(-3, 6), travels=True),
    "ramadan": Feast(
        msg("Ramadan"), dates=_LEBARAN, core=(-29, -4), reach=2, smooth=100, travels=True
    ),
    "lunar-new-year": Feast(
        msg("Lunar New Year"),
        dates=partial(holidays.named, "CN", "Chinese New Year"),
        core=(-5, 8),
        reach=28,
    ),
    "easter": Feast(msg("Easter"), dates=holidays.easters, core=(-7, 2)),
    "whitsun": Feast(
        msg("Whitsun"),
        dates=lambda: holidays.easters() + 49,
        core=(-10, 3),
        reach=12,
        extra_evidence=1.5,
    ),
    "orthodox-easter": Feast(
        msg("Orthodox Easter"),
        dates=partial(holidays.easters, True),
        core=(-3, 2),
        reach=7,
        extra_evidence=3,
    ),
    "nyepi": Feast(
        msg("Nyepi"),
        dates=partial(holidays.named, "ID", "Day of Silence"),
        core=(0, 0),
        reach=4,
        smooth=2,
        extra_evidence=3.5,
        sizes=(0.3, 1.0, 3.0),
    ),
    "eid-al-adha": Feast(
        msg("Eid al-Adha"),
        dates=partial(holidays.named, "ID", "Eid al-Adha"),
        core=(-1, 2),
        extra_evidence=2.5,
        reach=7,
        travels=True,
    ),
    "new-year": Feast(
        msg("Christmas and New Year"),
        _FINE,
        dates=partial(holidays.every_year, 12, 25),
        core=(-1, 7),
        reach=7,
        smooth=3,
    ),
    WORKING_DAYS: _working_days("ID"),
    "leap-year": LeapYear(msg("Leap years"), _COARSE, (1.0,), extra_evidence=-1),
    "time-of-year": TimeOfYear(msg("Time of year"), ("day",), least_days=500),
}
HOLIDAYS = (*SHAPES, PUBLIC_HOLIDAYS)


@cache
def shapes_in(country: str) -> dict[str, Shape]:
    """Return every effect of the calendar, with a country's own weekend and days off."""
    name = msg("Public holidays ({country})", country=country)
    days_off = DaysOff(name, _FINE, extra_evidence=1.5, country=country)
    return SHAPES | {WORKING_DAYS: _working_days(country), PUBLIC_HOLIDAYS: days_off}


def own_event(event: Event) -> Shape:
    """Return an event's shape. Its prior is wide, since a few days may lift a whole month."""
    found = msg("The event of {dates} and so on", dates=event.name)
    return MarkedDays(
        found if event.is_found else event.name, sizes=(0.1, 0.4, 1.5, 6.0), dates=event.days
    )
