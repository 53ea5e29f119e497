"""Step 6: whole dates to the periods of one regular calendar."""

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.data.reading.dates.stamps import DAY, HALF, LOOSE, MONTH, QUARTER, WEEK, YEAR
from forecasting.data.reading.layout.grid import Ints
from forecasting.data.reading.options import (
    FREQUENCIES,
    AmbiguousError,
    NoDatesError,
    NoTableError,
    ReadOptions,
)
from forecasting.data.reading.report import Report

_ORDERS = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2), "ydm": (0, 2, 1)}
_ORDER_WORDS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_LATEST_SHORT_YEAR = 45
_WEEKDAYS = ("THU", "FRI", "SAT", "SUN", "SUN", "TUE", "WED")  # a Monday opens its week


class ImpossibleDateError(InputError):
    """The stamp at `position` is no day of the calendar."""

    def __init__(self, position: int) -> None:
        self.position = position


def days_of(stamps: Ints, grain: int, options: ReadOptions, report: Report) -> Ints:
    """The first day of each stamp, counted from 1970."""
    if grain == HALF:
        raise NoTableError("Half-yearly data is not supported. Use quarters or years.")
    if grain == DAY:
        return _settle_order(stamps, options, report)
    years, parts = with_century(stamps[:, 1]), stamps[:, 2]
    if grain == WEEK:
        fourth = _days(years, np.ones_like(parts), np.full_like(parts, 4))
        return fourth - (fourth + 3) % 7 + 7 * (parts - 1)  # ISO weeks
    months = {YEAR: np.ones_like(parts), QUARTER: 3 * parts - 2, MONTH: parts}[grain]
    return _days(years, months, np.ones_like(parts))


def with_century(years: Ints) -> Ints:
    """Two-digit years as the shortest span that ends by 2045, so 49 to 60 stay together."""
    short = years < 100
    if not short.any():
        return years
    seen = np.unique(years[short])
    last = seen[np.argmax(np.diff(seen, append=seen[0] + 100))]
    end = last + (2000 if last <= _LATEST_SHORT_YEAR else 1900)
    return np.where(short, end - (last - years) % 100, years)


def _days(years: Ints, months: Ints, days: Ints) -> Ints:
    first = ((years - 1970) * 12 + months - 1).astype("datetime64[M]")
    dates = first.astype("datetime64[D]") + (days - 1)
    wrong = (months < 1) | (months > 12) | (dates.astype("datetime64[M]") != first) | (years < 1000)
    if wrong.any():
        raise ImpossibleDateError(int(np.argmax(wrong)))
    return dates.astype(np.int64)


def _in_order(stamps: Ints, order: str) -> Ints:
    numbers = stamps[:, 1:4].copy()
    moved = (stamps[:, 4] == LOOSE) | (order == "ydm")
    numbers[moved] = numbers[moved][:, _ORDERS[order]]
    return _days(with_century(numbers[:, 0]), numbers[:, 1], numbers[:, 2])


def _settle_order(stamps: Ints, options: ReadOptions, report: Report) -> Ints:
    """Take the order of day and month that gives the fullest regular calendar."""
    if options.date_order:
        return _in_order(stamps, options.date_order)
    if not (stamps[:, 4] == LOOSE).any():
        days = _in_order(stamps, "ymd")
        swapped = (stamps[:, 2] == 1).all() and stamps[:, 3].max() == 12
        if swapped and np.ptp(stamps[:, 1]):
            raise AmbiguousError(
                "Every date lies between 1 and 12 January, so a spreadsheet has probably swapped "
                "days and months. Set date_order to ydm to swap them back, or ymd to keep them.",
                "date_order",
            )
        return days
    readings, errors = {}, []
    for order in _ORDER_WORDS:
        try:
            readings[order] = _in_order(stamps, order)
        except ImpossibleDateError as error:
            errors.append(error)
    if not readings:
        raise max(errors, key=lambda error: error.position)
    fullness = {order: _fullness(days, options) for order, days in readings.items()}
    best, *rivals = sorted(readings, key=lambda order: -fullness[order])
    for rival in rivals:
        if (
            fullness[rival] >= 0.9 * fullness[best] > 0
            and (readings[rival] != readings[best]).any()
        ):
            place = int(np.argmax(readings[rival] != readings[best]))
            one, other = (np.datetime64(int(readings[o][place]), "D") for o in (best, rival))
            raise AmbiguousError(
                f"The date {'/'.join(f'{n:02}' for n in stamps[place, 1:4])} may be {one} or "
                f"{other}, and both give a regular calendar. Set date_order to {best} "
                f"({_ORDER_WORDS[best]}) or {rival} ({_ORDER_WORDS[rival]}).",
                "date_order",
            )
    report.guess("date_order", best)
    report.note(f"Dates are written {_ORDER_WORDS[best]}.")
    return readings[best]


def _fullness(days: Ints, options: ReadOptions) -> float:
    freq = _spacing(np.unique(days))
    if not freq or (options.frequency and freq[0] != FREQUENCIES[options.frequency]):
        return 0.0
    periods = np.unique(ordinals(days, freq))
    return len(periods) / float(np.ptp(periods) + 1)


def frequency_of(days: Ints, grain: int, options: ReadOptions) -> str:
    """The pandas frequency that the dates keep."""
    distinct = np.unique(days)
    own = {YEAR: "Y", QUARTER: "Q", MONTH: "M", WEEK: "W-SUN"}.get(grain)
    if options.frequency:
        code = FREQUENCIES[options.frequency]
        if own and "YQMWD".index(code) > "YQMWD".index(own[0]):
            raise NoTableError(f"The dates are not {options.frequency}. Change the frequency.")
        return _weekly(distinct) if code == "W" else code
    if len(distinct) == 1:
        return own or "M"
    found = _spacing(distinct)
    if own and grain != MONTH:
        return own
    if found:
        return found
    first, second = distinct[:2].astype("datetime64[D]")
    raise NoDatesError(
        f"The dates ({first}, {second}, …) are not yearly, quarterly, monthly, weekly or daily. "
        "Correct them, or set frequency to place each date in its period.",
        "frequency",
    )


def _spacing(distinct: Ints) -> str | None:
    if len(distinct) < 2:
        return None
    steps, months = np.diff(distinct), np.diff(ordinals(distinct, "M"))
    if np.median(steps) >= 26:
        for code, length in (("Y", 12), ("Q", 3), ("M", 1)):
            if (months % length == 0).all() and (months == length).mean() >= 0.4:
                return code
        return None
    if (steps == 1).mean() >= 0.4:
        return "D"
    return _weekly(distinct) if (steps == 7).mean() >= 0.6 else None


def _weekly(days: Ints) -> str:
    return f"W-{_WEEKDAYS[np.bincount(days % 7).argmax()]}"


def ordinals(days: Ints, freq: str) -> Ints:
    """The number that pandas gives to the period of each day."""
    return pd.PeriodIndex.from_ordinals(days, freq="D").asfreq(freq).asi8
