"""The dates of holidays, as days since 1970."""

from collections.abc import Iterable
from datetime import date
from functools import cache
from importlib import import_module
from types import ModuleType

import numpy as np
from dateutil import easter
from numpy.typing import NDArray

from forecasting.core.errors import InputError
from forecasting.core.parallel import quiet

Days = NDArray[np.int64]

YEARS = range(1953, 2100)  # those for which the `holidays` package knows the lunar dates
_ONE_FEAST = 20  # days off this near to one another belong together


@cache
def named(country: str, name: str) -> Days:
    """The first day of each year's holiday whose English name starts with `name`."""
    days = _days(day for day, names in _table(country).items() if _holds(names, name))
    return days[np.diff(days, prepend=days[:1] - 365) > _ONE_FEAST]


@cache
def easters(orthodox: bool = False) -> Days:
    method = easter.EASTER_ORTHODOX if orthodox else easter.EASTER_WESTERN
    return _days(easter.easter(year, method) for year in YEARS)


@cache
def every_year(month: int, day: int) -> Days:
    return _days(f"{year}-{month:02}-{day:02}" for year in YEARS)


@cache
def days_off(country: str) -> Days:
    """All of a country's public holidays."""
    return _days(_table(country))


def countries() -> list[str]:
    """The two-letter codes that `days_off` takes."""
    return sorted(_package().list_supported_countries(include_aliases=False))


@cache
def _table(country: str) -> dict[date, str]:
    try:
        return dict(_package().country_holidays(country, years=YEARS, language="en_US"))
    except NotImplementedError:
        raise InputError(
            "There are no holidays for the country {country!r}. Give its two letters, as in 'ID'.",
            country=country,
        ) from None


def _package() -> ModuleType:
    """Some versions announce their plans in a warning as they are imported."""
    with quiet():
        return import_module("holidays")


def _holds(names: str, wanted: str) -> bool:
    return any(name.startswith(wanted) for name in names.split("; "))


def _days(dates: Iterable[date | str]) -> Days:
    return np.sort(np.array([*dates], dtype="datetime64[D]").astype(np.int64))
