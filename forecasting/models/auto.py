"""The recommended model: shocks handled unasked, then a trimmed mean of unlike members."""

from dataclasses import replace

import numpy as np
import pandas as pd
from pydantic import Field

from forecasting.data.series import Array, calendar_of
from forecasting.data.shock_detection import Finding, detect_shocks
from forecasting.models.auto_members import members_for
from forecasting.models.base import Fit, Spec
from forecasting.models.combination import Combination
from forecasting.models.history import History
from forecasting.models.treatment import Treated, Treatment

_LONGEST_SHOCK_YEARS = 5  # a fall that has lasted longer is the new normal


class Auto(Spec):
    """A robust combination of SSA hybrids and classical models."""

    kind = "auto"
    title = "Recommended blend"

    find_shocks: bool = Field(
        True,
        title="Treat shocks unasked",
        description="Bridge collapses and suspect zeros that you have not treated yourself.",
    )
    use_ssa: bool = Field(
        True, title="Use the SSA members", description="Turn them off to see what SSA adds."
    )

    def seconds(self, length: int, season: int) -> float:
        return 0.08 + 1e-4 * length * (1 + season / 25)

    def _treat(self, y: pd.Series) -> Treated:
        """Bridge the shocks that are over. One still going on is only recorded: see `_fit`."""
        findings = self._findings(y)
        over = [finding.shock for finding in findings if not finding.ongoing]
        treated = self.treatment.but(shocks=(*self.treatment.shocks, *over)).apply(y)
        going_on = [finding.shock.but(action="keep") for finding in findings if finding.ongoing]
        return replace(treated, shocks=(*treated.shocks, *going_on))

    def _fit(self, history: History) -> Fit:
        y = pd.Series(history.values, index=history.index)
        findings = self._findings(y) if history.is_original else []
        if not findings:
            return self._combine(history)
        normal = Treatment(shocks=tuple(finding.shock for finding in findings)).apply(y)
        fit = self._combine(history.having(normal.series.to_numpy()))
        if not findings[-1].ongoing:
            return replace(fit, notes=(*normal.notes, *fit.notes))
        return _inside_shock(fit, y, normal, findings[-1])

    def _combine(self, history: History) -> Fit:
        members = members_for(history, self.use_ssa)
        blend = Combination(members=tuple(members.values()), names=tuple(members), method="trimmed")
        return blend.fit_part(history)

    def _findings(self, y: pd.Series) -> list[Finding]:
        """Detected shocks, but for those that the user has already decided about."""
        if not self.find_shocks:
            return []
        decided = np.zeros(len(y), dtype=bool)
        for shock in self.treatment.shocks:
            decided |= shock.covers(y.index)
        longest = pd.Timedelta(days=366 * _LONGEST_SHOCK_YEARS)
        return [
            finding
            for finding in detect_shocks(y)
            if not (inside := finding.shock.covers(y.index))[decided].any()
            and y.index[inside][-1].end_time - y.index[inside][0].start_time <= longest
        ]


def _inside_shock(fit: Fit, y: pd.Series, normal: Treated, finding: Finding) -> Fit:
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
