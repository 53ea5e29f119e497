"""The findings that need no model of the series: late starts, false zeros and collapses."""

import pandas as pd

from forecasting.data.frequency import calendar_of
from forecasting.data.limits import is_sparse
from forecasting.data.quantity import may_be_negative
from forecasting.data.shocks.absences import false_zeros, late_start
from forecasting.data.shocks.collapses import collapses
from forecasting.data.shocks.finding import Finding, covered, undecided
from forecasting.data.shocks.shock import COVID_YEAR, Shock


def detect_shocks(y: pd.Series, decided: tuple[Shock, ...] = ()) -> list[Finding]:
    """In time order, and without those that the user has decided about."""
    found = []
    if (late := late_start(y)) and undecided([late], decided, y.index):
        found.append(late)
        y = y.iloc[late.shock.covers(y.index).nonzero()[0][-1] + 1 :]
    if y.min() >= 0 and y.max() > 0 and not may_be_negative(y):
        zeros = false_zeros(y)
        y = y.mask(covered((finding.shock for finding in zeros), y.index))
        found += undecided(zeros + _falls(y), decided, y.index)
    return sorted(found, key=lambda finding: finding.shock.first)


def _falls(y: pd.Series) -> list[Finding]:
    """A sparse series has none, unless only a closed border's trickle makes it look sparse."""
    if not is_sparse(y.to_numpy()):
        return collapses(y)
    before = y[y.index.year < COVID_YEAR].dropna()
    if len(before) < calendar_of(y.index).per_year or not before.all():
        return []
    falls = collapses(y)
    return [] if is_sparse(y[~covered((f.shock for f in falls), y.index)].to_numpy()) else falls
