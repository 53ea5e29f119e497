"""What the user has set for one series of the table."""

from typing import Self

import pandas as pd
from pydantic import Field, field_validator

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.data.frequency import calendar_of
from forecasting.data.shocks.shock import Shock
from forecasting.preparation.drivers.driver import MOST_DRIVERS, Driver
from forecasting.preparation.treatment import UNTREATED, Treatment
from forecasting.project.briefing import Heading, Spend, Target
from forecasting.project.issued import LogEntry
from forecasting.project.judgement.adjustment import MAX_ADJUSTMENTS, Adjustment
from forecasting.project.workbench import Workbench

# Limits and holidays belong to one series. A shock does so or not according to its kind.
OWN_SETTINGS = ("floor", "cap", "find_cap", "closed", "holidays", "skip_holidays")
_SHOCK_LISTS = ("shocks", "shock_names")


class Span(Frozen):
    """The periods that are in use, and how many at their end are held out for testing."""

    start: str = ""  # empty for wherever each series starts
    end: str = ""  # empty for wherever each series ends
    test_length: int = Field(ge=1)
    hidden: int | None = Field(None, ge=1)  # periods kept out of view, if more than the test's

    @classmethod
    def default_for(cls, y: pd.Series) -> Self:
        """Return the whole series, tested on the usual horizon or a quarter of its values."""
        if not y.count():
            raise InputError("{name} has no values. Choose another series.", name=y.name)
        return cls(test_length=max(1, min(calendar_of(y.index).horizon, y.count() // 4)))


class SeriesSetup(Frozen):
    """One series' own settings, and the log of its forecasts."""

    series: str
    span: Span | None = None  # set only if the project's span leaves it too few values
    treatment: Treatment = UNTREATED  # its own part: see `split_treatment`
    workbench: Workbench = Workbench()
    model: str = ""  # a key of `Project.models`; empty for `Project.usual_model`
    drivers: tuple[Driver, ...] = Field((), max_length=MOST_DRIVERS)  # see `Project.with_drivers`
    title: str = ""
    notes: str = ""
    headings: tuple[Heading, ...] = ()
    target: Target | None = None
    adjustments: tuple[Adjustment, ...] = Field((), max_length=MAX_ADJUSTMENTS)
    spend: Spend | None = None
    log: tuple[LogEntry, ...] = ()  # oldest first; see `forecast_log`

    @field_validator("adjustments")
    @classmethod
    def _check_clashes(cls, adjustments: tuple[Adjustment, ...]) -> tuple[Adjustment, ...]:
        if len({each.name for each in adjustments}) < len(adjustments):
            raise InputError("Two adjustments have the same name. Give each its own.")
        years = [each.year for each in adjustments if each.kind == "year" and each.is_official]
        if len(set(years)) < len(years):
            raise InputError("That year has an official figure already. Change or remove it.")
        return adjustments


def split_treatment(treatment: Treatment) -> tuple[Treatment, Treatment]:
    """Return the part of a treatment that all series share, and the part that is one series' own.

    A pandemic or an eruption strikes every series of a table. An outlier or a cap does not.
    """

    def shocks(is_shared: bool) -> dict[str, list[Shock]]:
        return {
            name: [shock for shock in getattr(treatment, name) if shock.is_shared == is_shared]
            for name in _SHOCK_LISTS
        }

    shared = treatment.but(**shocks(is_shared=True), **_own_settings(UNTREATED))
    return shared, UNTREATED.but(**shocks(is_shared=False), **_own_settings(treatment))


def merge_treatments(shared: Treatment, own: Treatment) -> Treatment:
    """Return the whole treatment that `split_treatment` gave two parts of."""
    if own == UNTREATED:
        return shared
    shocks = {}
    for name in _SHOCK_LISTS:
        of_all, of_one = getattr(shared, name), getattr(own, name)
        both = [*of_all, *of_one]
        shocks[name] = sorted(both, key=lambda shock: shock.first) if of_all and of_one else both
    return shared.but(**shocks, **_own_settings(own))


def _own_settings(treatment: Treatment) -> dict[str, object]:
    return {name: getattr(treatment, name) for name in OWN_SETTINGS}
