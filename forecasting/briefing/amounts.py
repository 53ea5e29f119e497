"""Typed targets, limits and assumptions, checked against what their series can be.

They are read in the visitor's language, whatever the briefing's.
"""

import pandas as pd

from forecasting.briefing.measure import Measure
from forecasting.briefing.words import Words
from forecasting.core.errors import InputError
from forecasting.data.quantity import Quantity
from forecasting.data.typed_numbers import TypedNumber
from forecasting.i18n import language
from forecasting.project.briefing import Spend, Target
from forecasting.project.project import Project

_RISES, _FALLS = {"up", "grow", "growth", "naik", "tumbuh"}, {"down", "turun"}
_FAR = 20  # times; an amount that is so far from every value is in some other unit


def read_target(text: str, project: Project, terms: Target) -> Target:
    """Return `terms` with the typed amount in the series' unit, or the typed rate of growth."""
    quantity, measure = project.quantity, Measure.of(project)
    typed = TypedNumber.of(text, language(), quantity.unit)
    is_percent = "%" in typed.words and not typed.currency and typed.scale is None
    is_level = (quantity.is_percent or _is_fraction(project, project.series)) and typed.words == {
        "%"
    }
    if is_percent and not is_level and typed.words <= {"%", "yoy", *_RISES, *_FALLS}:
        if not measure.relative:
            raise InputError(
                "This series does not change in percent, so its target cannot be a rate of growth. "
                "Type the level that it should reach."
            )
        rate = -abs(typed.number) if typed.words & _FALLS else typed.number
        if rate <= -100:
            raise InputError("Nothing can fall by 100% or more. Type a smaller fall.")
        return terms.but(value=rate, growth=True)
    value = _possible(text, _amount(text, project, project.series), quantity)
    periods = 1 if measure.average else project.calendar.per_year
    if _is_too_large(value / periods, project.y) or (
        measure.relative and _is_too_small(value, project)
    ):
        raise _nowhere_near(text, Words.of(project).exact(value))
    return terms.but(value=value, growth=False)


def read_limit(text: str, project: Project, is_cap: bool) -> float:
    """Return a typed floor or cap for each period. One far from all the values is refused."""
    value = _possible(text, _amount(text, project, project.series), project.quantity)
    if is_cap:
        is_far = _is_too_small(value, project) or (value < 0 and _is_too_large(value, project.y))
    else:
        is_far = value > 0 and _is_too_large(value, project.y)
    if is_far:
        raise _nowhere_near(text, Words.of(project).exact(value))
    return value


def read_size(text: str, project: Project) -> tuple[float, bool]:
    """Return the typed size of an adjustment, and whether that is in percent of the forecast.

    A fall is negative. On a series that is itself in percent, "2%" is two points.
    """
    quantity = project.quantity
    typed = TypedNumber.of(text, language(), quantity.unit)
    is_rate = quantity.is_percent or _is_fraction(project, project.series)
    in_percent = typed.words == {"%"} and not (typed.currency or typed.scale or is_rate)
    if in_percent and quantity.floor is None:
        raise InputError(
            "This series can be negative, so a percentage of it means little. Type an amount."
        )
    size = typed.number if in_percent else _amount(text, project, project.series)
    if not size:
        raise InputError("A size of zero changes nothing. Type another.")
    # A new route may dwarf a small gate, so a part is measured against its total.
    scale = project.on(project.data.hierarchy.whole_above(project.series) or project.series).y
    if not in_percent and _is_too_large(size, scale):
        raise _nowhere_near(text, Words.of(project).exact(size))
    return size, in_percent


def read_year_figure(text: str, project: Project) -> float:
    """Return a typed total or average for a year, in the series' unit."""
    figure = read_target(text, project, Target(value=0))
    if figure.growth:
        raise InputError("Type the year's figure itself, and not its growth.")
    return figure.value


def read_driver_value(text: str, project: Project, driver: str) -> float:
    """Return a typed future value of a driver, in that driver's unit."""
    value = _possible(text, _amount(text, project, driver), project.data.quantity(driver))
    if _is_too_large(value, project.data.series(driver)):
        raise _nowhere_near(text, value)
    return value


def read_spend(text: str) -> Spend:
    """Return a typed spend per visitor, such as ``US$1,200`` or ``Rp 18 juta``."""
    typed = TypedNumber.of(text, language())
    if not typed.currency or typed.words or not 0 < typed.value < 1e15:
        raise InputError(
            "{typed!r:.60} is not an amount of money. Type it with its currency, like US$1200 or "
            "Rp 18 juta.",
            typed=text,
        )
    return Spend(amount=typed.value, currency=typed.currency)


def _amount(text: str, project: Project, series: str) -> float:
    quantity = project.data.quantity(series)
    typed = TypedNumber.of(text, language(), quantity.unit)
    return typed.in_unit_of(quantity, series, _is_fraction(project, series))


def _is_fraction(project: Project, series: str) -> bool:
    """Return whether a series seems to hold 65% as 0.65, as Excel's percent format does."""
    quantity = project.data.quantity(series)
    is_bare_level = quantity.kind == "level" and not quantity.unit
    return is_bare_level and bool(project.data.series(series).abs().max() <= 1)


def _possible(text: str, value: float, quantity: Quantity) -> float:
    """Return `value`, or raise an `InputError` if it lies outside the quantity's bounds."""
    if quantity.cap is not None and value > quantity.cap:
        raise InputError(
            "{typed!r:.60} is impossible, because this series cannot be above {cap:,.10g}. If it "
            "can, change what it measures on the Data page.",
            typed=text,
            cap=quantity.cap,
        )
    if quantity.floor is not None and value < quantity.floor:
        raise InputError(
            "{typed!r:.60} is impossible, because this series cannot be below {floor:,.10g}. If it "
            "can, change what it measures on the Data page.",
            typed=text,
            floor=quantity.floor,
        )
    return value


def _is_too_large(value: float, y: pd.Series) -> bool:
    return bool(0 < _FAR * y.abs().max() < abs(value))


def _is_too_small(value: float, project: Project) -> bool:
    """Return whether a value is tiny beside the last year of a series that is never negative."""
    recent = project.y.dropna().iloc[-project.calendar.per_year :]
    return project.quantity.floor is not None and bool(value < recent.mean() / _FAR)


def _nowhere_near(text: str, value: float | str) -> InputError:
    return InputError(
        "{typed!r:.60} was read as {value}, which is nowhere near the size of this series. Check "
        "its unit, and write any scale in words, like 7 million.",
        typed=text,
        value=value,
    )
