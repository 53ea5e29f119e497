"""The recommended model: shocks handled unasked, then a trimmed mean of unlike members."""

from dataclasses import replace

import numpy as np
import pandas as pd
from pydantic import Field

from forecasting.data.shocks.detection import Finding
from forecasting.models.auto.members import members_for
from forecasting.models.auto.shocks import inside_shock, shocks_to_treat
from forecasting.models.base import Fit, Spec
from forecasting.models.combination import Combination
from forecasting.preparation.history import History
from forecasting.preparation.treatment import Treated, Treatment

_LONGEST = 2000  # older values add time, not accuracy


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
        return 0.06 + 2e-5 * length + 1e-4 * min(length, _LONGEST) * (1 + season / 25)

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
        return inside_shock(fit, y, normal, findings[-1])

    def _combine(self, history: History) -> Fit:
        recent = history.tail(_LONGEST)
        members = members_for(recent, self.use_ssa)
        blend = Combination(members=tuple(members.values()), names=tuple(members), method="trimmed")
        fit = blend.fit_part(recent)
        unused = len(history) - len(recent)
        notes = [f"Only the last {_LONGEST:,} values were used."] if unused else []
        fitted = np.pad(fit.fitted, (unused, 0), constant_values=np.nan)
        return replace(fit, fitted=fitted, notes=(*notes, *fit.notes))

    def _findings(self, y: pd.Series) -> list[Finding]:
        return shocks_to_treat(y, self.treatment.shocks) if self.find_shocks else []
