"""The effects that a calendar can have, each as regressors on any periods.

A shape's columns are scaled so that their coefficients are independent and alike in size.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, partial

import numpy as np
import pandas as pd

from forecasting.core.cache import Memo
from forecasting.core.messages import Text, msg
from forecasting.data import holidays
from forecasting.data.frequency import calendar_of
from forecasting.data.holidays import Days
from forecasting.data.series import Array
from forecasting.preparation.calendar.event import Event

_ALL = ("quarter", "month", "week", "day")
_COARSE, _FINE = _ALL[:2], _ALL[2:]
_YEAR = 365.2425
_CENTRED_ON = ("1983-01-01", "2098-12-31")  # every holiday's dates are known
_COLUMNS: Memo[Array] = Memo(capacity=10e6, weigh=lambda columns: 1000 + columns.nbytes)


@dataclass(frozen=True, eq=False)
class Shape:
    name: Text
    units: tuple[str, ...] = _ALL  # the frequencies at which it is looked for
    sizes: tuple[float, ...] = (0.08, 0.3, 1.0)  # how large it may be, in logs of one day's value
    doubt: float = 0.0  # how much more evidence it needs than the others, as a log Bayes factor
    least_days: int = 0  # of data, to look for it

    def columns(self, index: pd.PeriodIndex) -> Array:
        """Periods x regressors."""

        def compute() -> Array:
            first, last = (index.asfreq("D", edge).asi8 for edge in ("start", "end"))
            return self._between(first, last + 1, calendar_of(index).unit)

        return _COLUMNS.get((self, index.dtype, index.asi8.tobytes()), compute)

    def without(self, unit: str) -> Array | float:
        """The regressors from which the effect's size is counted."""
        return 0.0

    def _between(self, start: Days, stop: Days, unit: str) -> Array:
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

    def without(self, unit: str) -> Array | float:
        """One that travels is counted from a period that it does not touch."""
        return -self._usual_by_month[0] if self.travels and unit in _COARSE else 0.0

    def _between(self, start: Days, stop: Days, unit: str) -> Array:
        columns = self._shares(start, stop) @ self._forms
        if unit in _FINE:
            return columns
        usual = self._usual_by_month
        month = start.astype("datetime64[D]").astype("datetime64[M]").astype(int)
        months = (month[:, None] + np.arange(3 if unit == "quarter" else 1)) % 12
        known = (stop > self.dates()[0] - 90) & (start < self.dates()[-1] + 90)
        return (columns - usual[months].mean(axis=1)) * known[:, None]

    @cached_property
    def _offsets(self) -> Days:
        return np.arange(self.core[0] - self.reach, self.core[1] + self.reach + 1)

    def _shares(self, start: Days, stop: Days) -> Array:
        """Periods x offsets: the share of a period that lies so many days after the date."""
        before = [
            np.searchsorted(self.dates(), edge[:, None] - self._offsets) for edge in (start, stop)
        ]
        return (before[1] - before[0]) / (stop - start)[:, None]

    @cached_property
    def _forms(self) -> Array:
        """Offsets x regressors: the main eigenvectors of the effects' covariance."""
        days = self._offsets
        outside = np.maximum(np.maximum(self.core[0] - days, days - self.core[1]), 0)
        size = (1 - outside / (self.reach + 1)) ** 2
        alike = np.exp(-np.abs(np.subtract.outer(days, days)) / self.smooth)
        variances, forms = np.linalg.eigh(np.outer(size, size) * alike)
        kept = variances > 0.005 * variances[-1]
        return forms[:, kept] * np.sqrt(variances[kept])

    @cached_property
    def _usual_by_month(self) -> Array:
        """What is left to the seasons: a month's mean, or the year's for one that travels."""
        months = np.arange(*np.array(_CENTRED_ON, "datetime64[M]") + np.array([0, 2]))
        edges = months.astype("datetime64[D]").astype(np.int64)
        by_month = (self._shares(edges[:-1], edges[1:]) @ self._forms).reshape(
            -1, 12, self._forms.shape[1]
        )
        return (
            np.tile(by_month.mean(axis=(0, 1)), (12, 1)) if self.travels else by_month.mean(axis=0)
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class MarkedDays(Shape):
    """One and the same effect on each of some days."""

    dates: Callable[[], Days]

    def _between(self, start: Days, stop: Days, unit: str) -> Array:
        inside = np.searchsorted(self.dates(), stop) - np.searchsorted(self.dates(), start)
        return (inside / (stop - start))[:, None]


class WorkingDays(Shape):
    """How many of each day of the week a period has: above all, how many are not weekends."""

    def _between(self, start: Days, stop: Days, unit: str) -> Array:
        saturday = 2  # the first of 1970
        days = saturday + np.arange(7)
        counts = (stop[:, None] - days + 6) // 7 - (start[:, None] - days + 6) // 7
        extra = counts / (stop - start)[:, None] - 1 / 7
        return np.column_stack([-2 * extra[:, :2].sum(axis=1), 0.7 * extra])


class LeapYear(Shape):
    """The 29th of February."""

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


_LEBARAN = partial(holidays.named, "ID", "Eid al-Fitr")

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
        msg("Whitsun"), dates=lambda: holidays.easters() + 49, core=(-10, 3), reach=12, doubt=1.5
    ),
    "orthodox-easter": Feast(
        msg("Orthodox Easter"),
        dates=partial(holidays.easters, True),
        core=(-3, 2),
        reach=7,
        doubt=3,
    ),
    "nyepi": Feast(
        msg("Nyepi"),
        dates=partial(holidays.named, "ID", "Day of Silence"),
        core=(0, 0),
        reach=4,
        smooth=2,
        doubt=3.5,
        sizes=(0.3, 1.0, 3.0),
    ),
    "eid-al-adha": Feast(
        msg("Eid al-Adha"),
        dates=partial(holidays.named, "ID", "Eid al-Adha"),
        core=(-1, 2),
        doubt=2.5,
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
    "working-days": WorkingDays(msg("Working days"), _COARSE, (0.1, 0.35)),
    "leap-year": LeapYear(msg("Leap years"), _COARSE, (1.0,), doubt=-1),
    "time-of-year": TimeOfYear(msg("Time of year"), ("day",), least_days=500),
}
PUBLIC_HOLIDAYS = "public-holidays"
HOLIDAYS = (*SHAPES, PUBLIC_HOLIDAYS)


@cache
def public_holidays(country: str) -> Shape:
    """Those that fall on a working day."""

    def dates() -> Days:
        days = holidays.days_off(country)
        return days[np.is_busday(days.astype("datetime64[D]"))]

    name = msg("Public holidays ({country})", country=country)
    return MarkedDays(name, _FINE, doubt=1.5, dates=dates)


def own_event(event: Event) -> Shape:
    """A short event may lift a whole month, so its days can be far from the usual."""
    return MarkedDays(event.name, sizes=(0.1, 0.4, 1.5, 6.0), dates=event.days)
