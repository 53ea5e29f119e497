"""A series as its seasons and trend are measured: without its calendar effects and shocks."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.data.frequency import calendar_of
from forecasting.data.limits import is_sparse, places_in_season
from forecasting.data.series import Array
from forecasting.data.shocks.detection import without_shocks
from forecasting.data.shocks.finding import covered
from forecasting.data.shocks.recovery_curve import unsettled_periods
from forecasting.preparation.calendar.effects import CalendarEffects
from forecasting.preparation.calendar.shapes import WORKING_DAYS, Shape
from forecasting.preparation.history import History
from forecasting.preparation.pipeline import prepare
from forecasting.preparation.scale import LogScale
from forecasting.preparation.step import Step
from forecasting.preparation.treatment import Treatment

Flags = NDArray[np.bool_]
# X-13 tests for these by AICc. A forecast asks for far more evidence than that.
_COMMON_EFFECTS, _EVIDENCE_WAIVED = (WORKING_DAYS, "leap-year", "easter"), 3.0
_BRIEF = 3  # periods; the trend passes over a bridged shock that lasts no longer


@dataclass(frozen=True, eq=False)
class UsualValues:
    """One series without its calendar effects, and the periods that say nothing of its seasons."""

    history: History
    treatment: Treatment  # with all that was found written into it
    effects: CalendarEffects | None
    values: Array  # the published ones without the calendar effects
    closed: Flags  # the places in the season that are always zero or blank
    shocked: Flags  # the periods in any shock
    unsettled: Flags  # those in a collapse or a long shock, or in the first months of a recovery
    shifts: Flags  # those at which a new level begins

    @classmethod
    def of(cls, y: pd.Series, treatment: Treatment) -> Self:
        """Find the shocks and holidays of a checked series, and take the holidays out."""
        history = History.of(y)
        prepared = prepare(history, treatment)
        done, effects = prepared.treatment, prepared.step(CalendarEffects)
        unsettled, shifts = np.zeros((2, len(y)), dtype=bool)
        for shock in done.shocks:
            inside = np.flatnonzero(shock.covers(y.index))
            if shock.action == "shift":
                shifts[inside[0]] = True
            elif shock.action == "recover":
                after = unsettled_periods(len(inside), calendar_of(y.index))
                unsettled[inside[0] : inside[-1] + 1 + after] = True
            elif shock.action == "start-after" or (shock.is_shared and len(inside) > _BRIEF):
                unsettled[inside] = True
        return cls(
            history,
            done,
            effects,
            (effects or Step()).forward(history.values, -len(y)),
            np.isin(places_in_season(y.index), done.closed),
            covered((shock for shock in done.shocks if shock.action != "shift"), y.index),
            unsettled,
            shifts,
        )

    def with_common_effects(self) -> Self:
        """Return the series without those of `_COMMON_EFFECTS` that are as likely as not, too."""
        done, history = self.treatment, self.history
        keys = [key for key in _COMMON_EFFECTS if key not in done.skip_holidays]
        shapes = {key: _on_less_evidence(done.offered[key]) for key in keys} | done.required
        y, breaks = without_shocks(history.series.mask(self.closed), done.shocks)
        if y.count() < 2 * history.season or is_sparse(y.to_numpy()):
            return self
        effects = CalendarEffects.of(y, breaks, shapes, done.required, history.has_ratios)
        return replace(self, effects=effects, values=effects.forward(history.values, -len(y)))

    @property
    def is_ordinary(self) -> Flags:
        """The periods that the seasons are measured on. A short series needs its recovery too."""
        usable = ~(np.isnan(self.values) | self.closed | self.shocked)
        settled = usable & ~self.unsettled
        return settled if np.sum(settled | self.closed) >= 2 * self.history.season else usable

    @property
    def jumps(self) -> Flags:
        """The periods whose level need not follow from the one before."""
        return self.shifts | self.unsettled | np.pad(self.unsettled[:-1], (1, 0))

    @property
    def scales(self) -> list[Step]:
        """The scales on which the seasons may add to the level: logs, the unit itself, or both.

        Seasons must shrink with a series that collapses, so such a series has only logs.
        """
        ordinary = self.values[self.is_ordinary]
        is_amount = self.history.has_ratios and np.nanmin(self.values) >= 0 and ordinary.any()
        if not is_amount or is_sparse(ordinary):
            return [Step()]
        logs = LogScale.of(ordinary)
        return [logs] if self.unsettled.any() else [logs, Step()]

    def ordinary(self, values: Array, scale: Step) -> Array:
        """Return some values of these periods on a scale, with NaN where they are not ordinary."""
        return scale.forward(np.where(self.is_ordinary, values, np.nan))


@cache
def _on_less_evidence(shape: Shape) -> Shape:
    return replace(shape, extra_evidence=-_EVIDENCE_WAIVED)
