"""Looking a series over: what is unusual in it, and which holidays it follows."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from forecasting.core.cache import Memo
from forecasting.data.frequency import calendar_of
from forecasting.data.limits import is_sparse, never_open, places
from forecasting.data.quantity import may_be_negative
from forecasting.data.series import Array, fingerprint
from forecasting.data.shocks.detection import detect_shocks
from forecasting.data.shocks.finding import Finding, covered, undecided
from forecasting.data.shocks.shock import Shock
from forecasting.data.shocks.strays import strays
from forecasting.preparation.calendar.effects import CalendarEffects
from forecasting.preparation.recovery import unsettled
from forecasting.preparation.scale import measured, mild_scale
from forecasting.preparation.treatment import Treatment

_NEAR_ZERO = 0.15


@dataclass(frozen=True)
class Survey:
    """Made from nothing but the values that it is given."""

    findings: tuple[Finding, ...]  # in time order, without those that the user has decided about
    holidays: tuple[str, ...]  # the keys of those found, besides any that were asked for
    closed: tuple[int, ...]

    @classmethod
    def of(cls, y: pd.Series, treatment: Treatment) -> "Survey":
        asked = treatment.but(
            fill="seasonal", find_shocks=False, shock_names=(), last=None, floor=None, cap=None
        )
        survey = _SURVEYS.get((fingerprint(y), str(y.name), asked), lambda: cls._made(y, asked))
        findings = (finding.named_by(treatment.shock_names) for finding in survey.findings)
        return replace(survey, findings=tuple(findings))

    @classmethod
    def _made(cls, y: pd.Series, asked: Treatment) -> Self:
        closed, has_ratios = never_open(y, zeros_too=True), not may_be_negative(y)
        y = y.mask(np.isin(places(y.index), (*closed, *asked.closed)))
        findings = detect_shocks(y, asked.shocks)
        shocks = [*asked.shocks, *(finding.shock for finding in findings)]
        # What is left of a collapse that the user has decided about is no outlier.
        unasked = [each.shock for each in detect_shocks(y)] if asked.shocks else []
        spoken_for = [*shocks, *unasked]
        # One that they keep is still set aside here, or nothing else would stand out beside it.
        kept = covered((shock for shock in shocks if shock.action == "keep"), y.index)
        aside = [s for s in unasked if s.action == "recover" and kept[s.covers(y.index)].any()]
        y, breaks = ordinary(y, [*shocks, *aside])
        if y.count() < 2:  # treating them would leave nothing to forecast from
            findings = [replace(finding, is_sure=False) for finding in findings]
        if y.count() < 4 or y.min() == y.max() or is_sparse(y.to_numpy()):
            return cls(tuple(findings), (), closed)
        # One that is to be skipped is measured too, or its neighbour would stand in for it.
        shapes = (asked.offered if asked.find_holidays else {}) | asked.required
        effects = CalendarEffects.of(y, breaks, shapes, asked.required, has_ratios)
        adjusted = effects.forward(y.to_numpy(), -len(y))
        has_ratios = has_ratios and not _is_linear(adjusted, calendar_of(y.index).season)
        values, in_logs = measured(adjusted, has_ratios)
        findings += undecided(strays(values, y.index, breaks, in_logs), spoken_for, y.index)
        findings.sort(key=lambda finding: finding.shock.first)
        found = tuple(
            key for key in effects.effects if key not in (*asked.required, *asked.skip_holidays)
        )
        return cls(tuple(findings), found, closed)

    def written_out(self, treatment: Treatment) -> Treatment:
        """`treatment` with what it was to find."""
        changes: dict[str, object] = {}
        if treatment.find_shocks:
            changes["shocks"] = (*treatment.shocks, *(f.shock for f in self.findings if f.is_sure))
            changes["closed"] = treatment.closed or self.closed
        if treatment.find_holidays:
            changes["holidays"] = (*treatment.holidays, *self.holidays)
        return treatment.but(**changes)


_SURVEYS: Memo[Survey] = Memo(capacity=2000)


def _is_linear(values: Array, season: int) -> bool:
    """Whether they come near zero along a straight line, which in logs would look like a plunge."""
    if np.nanmin(values) > _NEAR_ZERO * np.nanmax(values) or mild_scale(values, season) != "none":
        return False
    changes = values[season:] - values[:-season]
    return bool(abs(np.nanmedian(changes)) > abs(np.nanmean(changes)) / 2)  # and not in one step


def ordinary(y: pd.Series, shocks: list[Shock]) -> tuple[pd.Series, tuple[int, ...]]:
    """`y` with NaN wherever it was not itself, and the positions at which its level may jump."""
    values, breaks = y.to_numpy(copy=True), []
    for shock in shocks:
        inside = np.flatnonzero(shock.covers(y.index))
        if not len(inside) or shock.action == "keep":
            continue
        start, stop = int(inside[0]), int(inside[-1]) + 1
        if shock.action == "recover":
            stop += unsettled(len(inside), calendar_of(y.index))
        if shock.action != "shift":
            values[0 if shock.action == "start-after" else start : stop] = np.nan
        if shock.action in ("recover", "shift"):
            breaks.append(start)
    return pd.Series(values, y.index, name=y.name), tuple(breaks)
