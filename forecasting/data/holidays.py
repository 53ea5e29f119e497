"""The dates of holidays and weekends, as days since 1970."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import date
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any

import numpy as np
from dateutil import easter
from dateutil.relativedelta import relativedelta
from numpy.typing import NDArray

from forecasting.core.errors import InputError
from forecasting.core.parallel import quiet

Days = NDArray[np.int64]
Shares = NDArray[np.float64]

_PACKAGE_YEARS = range(1901, 2101)  # those that the `holidays` package covers
_GREGORIAN_YEARS = range(1583, 4100)  # those for which `dateutil` computes Easter
_ONE_FEAST = 20  # days off this near to one another belong together
_RECENT_YEARS = 5  # from which the days off of an unlisted year are estimated
# None of the package's tables of dates ends before this year. So a moving holiday that it last
# lists earlier was abolished, and one that it last lists later is taken to have run out of dates.
_EARLIEST_END = 2025
_JOINT_LEAVE = {"ID": "government"}  # elsewhere, that category holds civil servants' own days off


@cache
def named(country: str, name: str) -> Days:
    """Return the first day of each occurrence of the holiday with exactly this English name."""
    days = _days(_listed(country, with_observed=False)[name])
    return days[np.diff(days, prepend=days[:1] - 365) > _ONE_FEAST]


@cache
def easters(orthodox: bool = False) -> Days:
    method = easter.EASTER_ORTHODOX if orthodox else easter.EASTER_WESTERN
    return _days(easter.easter(year, method) for year in _GREGORIAN_YEARS)


@cache
def every_year(month: int, day: int) -> Days:
    return _days(date(year, month, day) for year in _GREGORIAN_YEARS)


def year_of(days: Days) -> NDArray[np.int64]:
    return days.astype("datetime64[D]").astype("datetime64[Y]").astype(np.int64) + 1970


def countries() -> list[str]:
    """Return the two-letter codes of the countries whose holidays are known."""
    return sorted(_package().list_supported_countries(include_aliases=False))


def weekends(country: str, days: Days) -> NDArray[np.bool_]:
    """Return which of some consecutive days are weekend days, by the rule at the time."""
    return _by_year(_weekends_in, country, days)


def days_off(country: str, days: Days) -> Shares:
    """Return the chance that each of some consecutive days is a public holiday or joint leave.

    It is 0 or 1 in the country's `complete_years`, and 0 at a weekend.
    """
    return _by_year(_days_off_in, country, days) * ~weekends(country, days)


@cache
def complete_years(country: str) -> range:
    """Return the years for which all of a country's days off are listed."""
    ends = [_covered_years(country)[-1], *_last_years(country).values()]
    if leave := _joint_leave(country):
        ends.append(leave[-1].year)
    return range(_covered_years(country)[0], min(ends) + 1)


def _covered_years(country: str) -> range:
    calendar = _calendar(country)
    return range(
        max(calendar.start_year, _PACKAGE_YEARS[0]), min(calendar.end_year, _PACKAGE_YEARS[-1]) + 1
    )


def _by_year(of_year: Callable[[str, int], NDArray], country: str, days: Days) -> NDArray:
    """Look each day up in its year's values. The calendar repeats after 400 years."""
    years = range(year_of(days[0]), year_of(days[-1]) + 1)
    nearer = (year if year in _GREGORIAN_YEARS else _same_calendar(year) for year in years)
    values = np.concatenate([of_year(country, year) for year in nearer])
    return values[days - _days_of(years[0])[0]]


def _same_calendar(year: int) -> int:
    first = _GREGORIAN_YEARS[0] if year < _GREGORIAN_YEARS[0] else _GREGORIAN_YEARS[-400]
    return first + (year - first) % 400


@cache
def _weekends_in(country: str, year: int) -> NDArray[np.bool_]:
    days = _days_of(year).astype("datetime64[D]").tolist()
    return np.array([*map(_calendar(country).is_weekend, days)])


@cache
def _days_off_in(country: str, year: int) -> Shares:
    days, leave = _days_of(year), _joint_leave(country)
    listed = np.isin(days, _days([*leave, *_public_holidays(country)]))
    estimated = _unlisted_holidays(country, year)
    if leave and year > leave[-1].year:
        estimated += _undecreed_leave(country, year)
    counts = np.array([*map(estimated.count, days.astype("datetime64[D]").tolist())])
    return np.minimum(listed + counts / _RECENT_YEARS, 1.0)


def _unlisted_holidays(country: str, year: int) -> list[date]:
    """Estimate the holidays that have no dates for a year, by their dates in the nearest years."""
    first, dates = complete_years(country)[0], []
    for name, days in _listed(country).items():
        last = _last_years(country)[name]
        if not first <= year <= last:
            start = first if year < first else last + 1 - _RECENT_YEARS
            nearest = (day for day in days if start <= day.year < start + _RECENT_YEARS)
            dates += [day + relativedelta(year=year) for day in nearest]
    return dates


def _undecreed_leave(country: str, year: int) -> list[date]:
    """Estimate a year's joint leave from the last decreed years, moved along with its holidays.

    A day of leave stays as many working days before or after the holiday that it was nearest to.
    """
    leave, week = _joint_leave(country), np.busdaycalendar(holidays=_public_holidays(country))
    names = _listed(country, with_observed=False)
    holidays = [named(country, name).astype("datetime64[D]") for name in names]
    dates = []
    for day in (day for day in leave if day.year > leave[-1].year - _RECENT_YEARS):
        distances = [np.abs(days - np.datetime64(day)) for days in holidays]
        nearest = int(np.argmin([each.min() for each in distances]))
        # Each date of that holiday is counted from the first working day after it.
        starts = np.busday_offset(holidays[nearest], 0, "forward", busdaycal=week)
        steps = np.busday_count(starts[distances[nearest].argmin()], day, busdaycal=week)
        moved = np.busday_offset(starts, steps, busdaycal=week).tolist()
        dates += [each for each in moved if each.year == year] or [day + relativedelta(year=year)]
    return dates


@cache
def _last_years(country: str) -> dict[str, int]:
    """Return the last year in which each holiday's dates, or its absence, can be trusted."""
    end = _covered_years(country)[-1]

    def last_year(days: list[date]) -> int:
        last = days[-1].year
        recent = [day for day in days if day.year > last - _RECENT_YEARS]
        is_yearly = len({day.year for day in recent}) == _RECENT_YEARS
        moves = len({(day.month, day.day) for day in recent}) * _RECENT_YEARS > len(recent)
        return last if is_yearly and moves and last >= _EARLIEST_END else end

    return {name: last_year(days) for name, days in _listed(country).items()}


@cache
def _listed(country: str, with_observed: bool = True) -> dict[str, list[date]]:
    """Return each public holiday's days, by its name without a remark such as "(estimated)".

    An observed holiday is the day off that is given in place of one that falls at a weekend.
    """
    calendar, days = _calendar(country, _PACKAGE_YEARS), defaultdict(list)
    for day in sorted(calendar):
        for name, _, remark in (each.partition(" (") for each in calendar.get_list(day)):
            if with_observed or "observed" not in remark:
                days[name].append(day)
    return dict(days)


def _public_holidays(country: str) -> list[date]:
    return list(_calendar(country, _PACKAGE_YEARS))


@cache
def _joint_leave(country: str) -> list[date]:
    """Return the days off that Indonesia decrees each year beside its holidays (cuti bersama)."""
    category = _JOINT_LEAVE.get(country)
    return sorted(_calendar(country, _PACKAGE_YEARS, category)) if category else []


@cache
def _calendar(country: str, years: range | None = None, category: str | None = None) -> Any:
    try:
        with quiet():  # some countries warn of the years that they lack
            return _package().country_holidays(
                country, years=years, expand=False, language="en_US", categories=category
            )
    except NotImplementedError:
        raise InputError(
            "There are no holidays for the country {country!r}. Give its two letters, as in 'ID'.",
            country=country,
        ) from None


def _package() -> ModuleType:
    """Import `holidays` quietly, since some versions warn of their plans as they are imported."""
    with quiet():
        return import_module("holidays")


def _days_of(year: int) -> Days:
    edges = np.array([year - 1970, year - 1969], "datetime64[Y]").astype("datetime64[D]")
    return np.arange(*edges.astype(np.int64))


def _days(dates: Iterable[date]) -> Days:
    return np.sort(np.array([*dates], dtype="datetime64[D]").astype(np.int64))
