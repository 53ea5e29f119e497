"""Putting whole dates in the periods of one regular calendar."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import msg
from forecasting.data.frequency import CALENDARS
from forecasting.data.reading.dates.stamps import (
    DAY,
    HALF,
    LOOSE,
    MONTH,
    QUARTER,
    WEEK,
    YEAR,
    Stamps,
)
from forecasting.data.reading.layout.grid import Ints, distinct
from forecasting.data.reading.options import (
    FREQUENCIES,
    AmbiguousError,
    NoTableError,
    ReadOptions,
    UnclearTableError,
)
from forecasting.data.reading.report import ReadingReport

_ORDER_WORDS = {"dmy": msg("day first"), "mdy": msg("month first"), "ymd": msg("year first")}
_LATEST_SHORT_YEAR = 45
_WEEKDAYS = ("THU", "FRI", "SAT", "SUN", "MON", "TUE", "WED")  # from 1 January 1970
_AS_FULL = 0.9  # another order of day and month is a rival if its calendar is this share as full
_SHORTEST_MONTH = 26  # days, as between last working days
_STEPS_OF_ONE, _STEPS_OF_A_WEEK = 0.4, 0.6  # the share of steps that shows a frequency


class ImpossibleDateError(InputError):
    """The stamp at `position` is no day of the calendar."""

    @property
    def position(self) -> int:
        return self.message.facts["position"]


def days_of(stamps: Stamps, grain: int, options: ReadOptions, report: ReadingReport) -> Ints:
    """Return the first day of each stamp, counted from 1970."""
    if grain == HALF:
        raise NoTableError(msg("Half-yearly data is not supported. Use quarters or years."))
    if grain == DAY:
        return _settle_order(stamps, options, report)
    years, parts = with_century(stamps.year), stamps.part
    if grain == WEEK:
        fourth = _days(years, np.ones_like(parts), np.full_like(parts, 4))
        first_monday = fourth - (fourth + 3) % 7  # ISO week 1 is the one that holds 4 January
        return first_monday + 7 * (parts - 1)
    months = {YEAR: np.ones_like(parts), QUARTER: 3 * parts - 2, MONTH: parts}[grain]
    return _days(years, months, np.ones_like(parts))


def with_century(years: Ints) -> Ints:
    """Return two-digit years as the shortest span that ends by 2045, so 49 to 60 stay together."""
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
        raise ImpossibleDateError(
            msg("Date {position} is not a real date.", position=int(np.argmax(wrong)))
        )
    return dates.astype(np.int64)


def _in_order(stamps: Stamps, order: str) -> Ints:
    written = dict(zip(order, (stamps.year, stamps.part, stamps.day), strict=True))
    moved = (stamps.style == LOOSE) | (order == "ydm")
    years = np.where(moved, written["y"], stamps.year)
    months = np.where(moved, written["m"], stamps.part)
    days = np.where(moved, written["d"], stamps.day)
    return _days(with_century(years), months, days)


def _settle_order(stamps: Stamps, options: ReadOptions, report: ReadingReport) -> Ints:
    """Take the order of day and month that gives the fullest regular calendar."""
    if options.date_order:
        return _in_order(stamps, options.date_order)
    if not (stamps.style == LOOSE).any():
        days = _in_order(stamps, "ymd")
        swapped = (stamps.part == 1).all() and stamps.day.max() == 12
        if swapped and np.ptp(stamps.year):
            raise AmbiguousError(
                msg(
                    "Every date lies between 1 and 12 January, so a spreadsheet has probably "
                    "swapped days and months."
                ),
                msg("Set date_order to ydm to swap them back, or ymd to keep them."),
                "date_order",
            )
        return days
    readings, errors = {}, []
    for order in _ORDER_WORDS:
        try:
            readings[order] = _in_order(stamps, order)
        except ImpossibleDateError as error:
            errors.append(error)
    fullness = {order: _fullness(days, options) for order, days in readings.items()}
    if errors and max(fullness.values(), default=0) < _AS_FULL:
        for days in _in_both_orders(stamps):
            if _fullness(days, options) == 1 and np.diff(distinct(days)).min() > 1:
                report.note(msg("Some dates are written day first, and others month first."))
                return days
    if not readings:
        raise max(errors, key=lambda error: error.position)
    best, *rivals = sorted(readings, key=lambda order: -fullness[order])
    for rival in rivals:
        differs = readings[rival] != readings[best]
        if fullness[best] > 0 and fullness[rival] >= _AS_FULL * fullness[best] and differs.any():
            place = int(np.argmax(differs))
            written = f"{stamps.year[place]:02}/{stamps.part[place]:02}/{stamps.day[place]:02}"
            one, other = (np.datetime64(int(readings[o][place]), "D") for o in (best, rival))
            cause = msg(
                "The date {written} may be {one} or {other}, and both give a regular calendar.",
                written=written,
                one=one,
                other=other,
            )
            advice = msg(
                "Set date_order to {best} ({best_meaning}) or {rival} ({rival_meaning}).",
                best=best,
                best_meaning=_ORDER_WORDS[best],
                rival=rival,
                rival_meaning=_ORDER_WORDS[rival],
            )
            raise AmbiguousError(cause, advice, "date_order")
    report.guess("date_order", best)
    report.note(msg("Dates are written {order}.", order=_ORDER_WORDS[best]))
    return readings[best]


def _in_both_orders(stamps: Stamps) -> Iterator[Ints]:
    """Yield the days as read in each order, but for those that are dates only in the other."""
    for order, months in (("dmy", stamps.part), ("mdy", stamps.year)):
        own, is_other = stamps.copy(), (stamps.style == LOOSE) & (months > 12)
        own.year[is_other], own.part[is_other] = stamps.part[is_other], stamps.year[is_other]
        with suppress(ImpossibleDateError):
            yield _in_order(own, order)


def _fullness(days: Ints, options: ReadOptions) -> float:
    """Return the share of its periods that a calendar fills, halved if two dates share a period."""
    freq = _spacing(dates := distinct(days))
    if not freq or (options.frequency and freq[0] != FREQUENCIES[options.frequency]):
        return 0.0
    periods = distinct(ordinals(days, freq))
    return len(periods) / float(np.ptp(periods) + 1) / (1 + (len(periods) < len(dates)))


def frequency_of(days: Ints, grain: int, options: ReadOptions) -> str:
    """Return the pandas frequency that the dates keep."""
    dates = distinct(days)
    own = {YEAR: "Y", QUARTER: "Q", MONTH: "M", WEEK: "W-SUN"}.get(grain)
    if options.frequency:
        code = FREQUENCIES[options.frequency]
        if own and "YQMWD".index(code) > "YQMWD".index(own[0]):
            asked = CALENDARS[code].adjective
            raise NoTableError(msg("The dates are not {asked}. Change the frequency.", asked=asked))
        return _weekly(dates) if code == "W" else code
    if len(dates) == 1:
        return own or "M"
    found = _spacing(dates)
    if own and grain != MONTH:
        return own
    if found:
        return found
    first, second = dates[:2].astype("datetime64[D]")
    raise UnclearTableError(
        msg(
            "The dates ({first}, {second}, …) are not yearly, quarterly, monthly, weekly or daily.",
            first=first,
            second=second,
        ),
        msg("Correct them, or set frequency to place each date in its period."),
        "frequency",
        remedy=msg("Correct them."),
    )


def _spacing(dates: Ints) -> str | None:
    if len(dates) < 2:
        return None
    steps, months = np.diff(dates), np.diff(ordinals(dates, "M"))
    if np.median(steps) >= _SHORTEST_MONTH:
        for code, length in (("Y", 12), ("Q", 3), ("M", 1)):
            if (months % length == 0).all() and (months == length).mean() >= _STEPS_OF_ONE:
                return code
        return None
    if (steps == 1).mean() >= _STEPS_OF_ONE:
        return "D"
    return _weekly(dates) if (steps == 7).mean() >= _STEPS_OF_A_WEEK else None


def _weekly(days: Ints) -> str:
    """Return the weeks of some days, where a Monday opens its week and any other day closes it."""
    return week_ending(days).replace("MON", "SUN")


def week_ending(days: Ints) -> str:
    """Return the frequency of the weeks that end on the commonest weekday of some days."""
    return f"W-{_WEEKDAYS[np.bincount(days % 7).argmax()]}"


def ordinals(days: Ints, freq: str) -> Ints:
    """Return the number that pandas gives to the period of each day."""
    return pd.PeriodIndex.from_ordinals(days, freq="D").asfreq(freq).asi8
