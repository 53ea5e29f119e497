"""The search for shocks, in two stages.

Major shocks stand out by themselves. Outliers and shifts are looked for in what those leave,
once its holidays have been taken out. `preparation.survey` runs the two stages.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from forecasting.data.frequency import calendar_of
from forecasting.data.limits import is_sparse
from forecasting.data.quantity import may_be_negative
from forecasting.data.series import Array
from forecasting.data.shocks import covid
from forecasting.data.shocks.absences import find_false_zeros, find_late_start, find_unpublished
from forecasting.data.shocks.collapses import find_collapses
from forecasting.data.shocks.finding import FoundShock, covered, undecided
from forecasting.data.shocks.level_shifts import find_changes_of_unit
from forecasting.data.shocks.outliers import find_outliers
from forecasting.data.shocks.recovery_curve import unsettled_periods
from forecasting.data.shocks.recurrences import find_seasonal_shift, repeating_events
from forecasting.data.shocks.shock import Shock


@dataclass(frozen=True, eq=False)
class ShockSearch:
    """The state of the search after its first stage."""

    major: tuple[FoundShock, ...]
    ordinary: pd.Series  # the series, with NaN in every major shock and in the user's own
    breaks: tuple[int, ...]  # the positions at which its level may jump
    explained: tuple[Shock, ...]  # no outlier is reported inside these

    @classmethod
    def of(cls, y: pd.Series, decided: tuple[Shock, ...]) -> Self:
        """Run the first stage. The user has `decided` about some shocks, which are not reported."""
        major = find_major_shocks(y, decided)
        shocks = [*decided, *(found.shock for found in major)]
        # What is left of a collapse that the user has decided about is no outlier.
        automatic = [found.shock for found in find_major_shocks(y)] if decided else []
        # A collapse that they keep is still set aside, or nothing else would stand out beside it.
        is_kept = covered((shock for shock in shocks if shock.action == "keep"), y.index)
        kept = [s for s in automatic if s.action == "recover" and is_kept[s.covers(y.index)].any()]
        ordinary, breaks = without_shocks(y, [*shocks, *kept])
        if not ordinary.count():  # treating them would leave nothing to forecast from
            major = [replace(found, is_sure=False) for found in major]
        return cls(tuple(major), ordinary, breaks, (*shocks, *automatic))

    @property
    def can_go_on(self) -> bool:
        """Whether the ordinary values are enough to find outliers and holidays in."""
        y = self.ordinary
        return y.count() >= 4 and y.min() < y.max() and not is_sparse(y.to_numpy())

    def with_outliers(self, adjusted: Array, in_logs: bool) -> tuple[FoundShock, ...]:
        """Run the second stage, and return the shocks of both in time order.

        Args:
            adjusted: The ordinary values without their calendar effects.
            in_logs: Whether logs have been taken of them.
        """
        index, found = self.ordinary.index, list(self.major)
        if seasons := find_seasonal_shift(adjusted, index, in_logs):
            shift, jumps = seasons
            adjusted = adjusted + jumps
            if not any(shock.kind == "seasons" for shock in self.explained):
                found.append(shift)
        outliers = find_outliers(adjusted, index, self.breaks, in_logs)
        found += undecided(outliers, self.explained, index)
        return tuple(sorted(found, key=lambda each: each.shock.first))


def find_major_shocks(y: pd.Series, decided: tuple[Shock, ...] = ()) -> list[FoundShock]:
    """Return the shocks of the first stage that are not `decided`, in time order."""
    found, unpublished = [], find_unpublished(y)
    if unpublished and (found := undecided([unpublished], decided, y.index)):
        y = y[~unpublished.shock.covers(y.index)]
    if (late := find_late_start(y)) and undecided([late], decided, y.index):
        found.append(late)
        y = y.iloc[late.shock.covers(y.index).nonzero()[0][-1] + 1 :]
    if y.min() >= 0 and y.max() > 0 and not may_be_negative(y):
        for shift, factor in find_changes_of_unit(y):
            found += undecided([shift], decided, y.index)
            y = y.where(shift.shock.covers(y.index).cumsum() > 0, y * factor)
        zeros = find_false_zeros(y)
        y = y.mask(covered((each.shock for each in zeros), y.index))
        found += undecided(zeros + _collapses_unless_sparse(y), decided, y.index)
    return sorted(found, key=lambda each: each.shock.first)


def _collapses_unless_sparse(y: pd.Series) -> list[FoundShock]:
    """A sparse series has no collapses, unless only a shut border's zeros make it look sparse."""
    if not is_sparse(y.to_numpy()):
        return _collapses_unless_recurring(y)
    before = y[y.index.year <= covid.LAST_NORMAL_YEAR].dropna()
    if len(before) < calendar_of(y.index).per_year or not before.all():
        return []
    collapses = find_collapses(y)
    rest = y[~covered((each.shock for each in collapses), y.index)]
    return [] if is_sparse(rest.to_numpy()) else collapses


def _collapses_unless_recurring(y: pd.Series) -> list[FoundShock]:
    """A fall that comes back at the same time of year belongs to an event or to new seasons."""
    found = find_collapses(y)
    if all(each.shock.kind != "fall" for each in found):
        return found
    usual = without_shocks(y, (each.shock for each in found if each.shock.kind != "fall"))[0]
    logs = np.log(usual.where(usual > 0).to_numpy())
    adjusted = repeating_events(logs, y.index, in_logs=True)[1]
    if shift := find_seasonal_shift(adjusted, y.index, in_logs=True):
        adjusted += shift[1]
    changes = np.nan_to_num(adjusted - logs)
    return find_collapses(y * np.exp(changes)) if changes.any() else found


def without_shocks(y: pd.Series, shocks: Iterable[Shock]) -> tuple[pd.Series, tuple[int, ...]]:
    """Return `y` with NaN in the shocks, and the positions at which its level may jump.

    The first months of a recovery are NaN too. Shocks that are kept are left as they are.
    """
    values, breaks = y.to_numpy(copy=True), []
    for shock in shocks:
        inside = np.flatnonzero(shock.covers(y.index))
        if not len(inside) or shock.action == "keep":
            continue
        start, stop = int(inside[0]), int(inside[-1]) + 1
        if shock.action == "recover":
            stop += unsettled_periods(len(inside), calendar_of(y.index))
        if shock.action != "shift":
            values[0 if shock.action == "start-after" else start : stop] = np.nan
        if shock.action in ("recover", "shift") and not shock.moves_seasons:
            breaks.append(start)
    return pd.Series(values, y.index, name=y.name), tuple(breaks)
