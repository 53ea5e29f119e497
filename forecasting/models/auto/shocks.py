"""Which shocks the recommended model treats unasked, and how it forecasts from inside one."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.data.shocks.detection import SUSPECT_ZEROS, Finding, detect_shocks, undecided
from forecasting.data.shocks.shock import Shock
from forecasting.models.base import Fit
from forecasting.preparation.treatment import Treated

# Shares of the lowest value that the same period had in the three years before.
_DIP, _COLLAPSE = 0.7, 0.3
_FRESH_YEARS, _COLLAPSE_YEARS, _LONGEST_YEARS = 0.6, 0.25, 5


def shocks_to_treat(y: pd.Series, decided: Sequence[Shock]) -> list[Finding]:
    """The unmistakable shocks, but for those that the user has already decided about."""
    findings = undecided(detect_shocks(y), decided, y.index)
    return [finding for finding in findings if _is_unmistakable(y, finding)]


def _is_unmistakable(y: pd.Series, finding: Finding) -> bool:
    """A long collapse, or a fresh dip that a forecast would otherwise start from.

    On validation splits, bridging lesser falls did harm: many are the end of a boom, or recur.
    And one that has lasted many years is the new normal.
    """
    if finding.shock.label == SUSPECT_ZEROS:
        return True
    calendar, values = calendar_of(y.index), y.to_numpy()
    inside = np.flatnonzero(finding.shock.covers(y.index))
    season, years = calendar.season, len(inside) / calendar.per_year
    before = values[: inside[0]][-season * min(3, inside[0] // season) :].reshape(-1, season)
    floor = np.resize(np.fmin.reduce(before), len(inside))
    if finding.ongoing and years <= _FRESH_YEARS:
        return bool((values[inside] < _DIP * floor).any())
    collapsed = int((values[inside] < _COLLAPSE * floor).sum())
    return years <= _LONGEST_YEARS and collapsed >= max(2, _COLLAPSE_YEARS * calendar.per_year)


def inside_shock(fit: Fit, y: pd.Series, normal: Treated, finding: Finding) -> Fit:
    """Scale a forecast of normal times down to where the series is, and let the gap close.

    A fresh dip is expected to be half gone after as long again as it has lasted. The more years
    a slump has lasted, the likelier it is to be the new level, and the slower the gap closes.
    """
    inside = finding.shock.covers(y.index)
    duration = int(inside.sum())
    recent = -min(3, -(-duration // 4))
    usual = normal.series.iloc[recent:].sum()
    share = min(1.0, float(y.iloc[recent:].sum() / usual)) if usual > 0 else 1.0
    half_life = duration * (1 + duration / calendar_of(y.index).per_year)

    def predict(horizon: int) -> Array:
        shortfall = (1 - share) * half_life / (half_life + np.arange(1, horizon + 1))
        return fit.predict(horizon) * (1 - shortfall)

    note = (
        f"The series stands at {share:.0%} of its level before {finding.shock.describe()}. The "
        "forecast starts from there, and closes the gap gradually."
    )
    return replace(
        fit,
        predict=predict,
        fitted=np.where(inside, np.nan, fit.fitted),
        notes=(note, *fit.notes),
        warnings=(*normal.warnings, *fit.warnings),
    )
