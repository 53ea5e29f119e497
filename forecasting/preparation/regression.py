"""The one regression of a series on its drivers, holidays and events, outside its shocks.

The drivers are measured with the calendar's effects beside them, and taken out first. The calendar
is then measured on what they leave, so that neither passes for the other.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.data.limits import places_in_season
from forecasting.data.shocks.detection import without_shocks
from forecasting.data.shocks.finding import FoundShock
from forecasting.preparation.calendar.effects import CalendarEffects
from forecasting.preparation.drivers.effects import DriverEffects
from forecasting.preparation.drivers.paths import DriverPaths
from forecasting.preparation.history import History
from forecasting.preparation.survey import Survey
from forecasting.preparation.treatment import Treatment


def measure_drivers(
    y: pd.Series, given: History, treatment: Treatment, paths: DriverPaths
) -> DriverEffects:
    """Measure the drivers of a treatment, in the same way for every model.

    Shocks and holidays are looked for even if the model leaves them in, because one collapse would
    otherwise decide the estimate.

    Args:
        y: The series, with NaN in its gaps.
        given: The history that it comes from.
        treatment: The drivers, and the shocks and holidays that are already decided.
        paths: The drivers' values.
    """
    if not given.is_original:
        return _regress(y, treatment, paths, given.has_ratios)
    looking = treatment.but(find_shocks=True, find_holidays=True)
    survey = Survey.of(y, looking)
    # An outlier or a shift may be a driver's doing, so at first they are left in.
    first = replace(survey, findings=_major(survey)).added_to(looking)
    effects = _regress(y, first, paths, given.has_ratios)
    second = survey_beside(effects, y, looking).added_to(looking)
    return effects if second == first else _regress(y, second, paths, given.has_ratios)


def survey_beside(effects: DriverEffects | None, y: pd.Series, treatment: Treatment) -> Survey:
    """Survey a series for what its drivers do not explain. A collapse stays a collapse."""
    survey = Survey.of(y, treatment)
    if effects is None or not effects.is_any_clear:
        return survey
    major = _major(survey)
    rest = y.copy()
    rest[:] = effects.forward(y.to_numpy(), -len(y))
    decided = treatment.but(shocks=[*treatment.shocks, *(each.shock for each in major)])
    again = Survey.of(rest, decided)
    findings = sorted((*major, *again.findings), key=lambda each: each.shock.first)
    return replace(again, findings=tuple(findings))


def _major(survey: Survey) -> tuple[FoundShock, ...]:
    minor = ("outlier", "incomplete", "shift", "surge")
    return tuple(each for each in survey.findings if each.is_sure and each.shock.kind not in minor)


def _regress(
    y: pd.Series, treatment: Treatment, paths: DriverPaths, are_amounts: bool
) -> DriverEffects:
    y = y.mask(np.isin(places_in_season(y.index), treatment.closed))
    usual, breaks = without_shocks(y, treatment.shocks)
    usual = usual if usual.count() > 2 else y
    holidays = np.empty((len(y), 0))
    if required := treatment.required:
        calendar = CalendarEffects.of(usual, breaks, required, required, are_amounts)
        holidays = np.column_stack([holidays, *(e.on(y.index) for e in calendar.effects.values())])
    return DriverEffects.of(usual, breaks, treatment.drivers, paths, holidays, are_amounts)
