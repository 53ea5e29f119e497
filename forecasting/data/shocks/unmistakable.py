"""Which of the suspected shocks are clear enough to be treated without asking."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from forecasting.data.frequency import calendar_of
from forecasting.data.shocks.detection import Finding, detect_shocks, undecided
from forecasting.data.shocks.shock import SUSPECT_ZEROS, Shock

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
