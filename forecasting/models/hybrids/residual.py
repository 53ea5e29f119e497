"""The residual hybrid: fit a base model, forecast what it misses with a partner, and add."""

from typing import Self

import numpy as np
from pydantic import Field

from forecasting.core.errors import InputError
from forecasting.core.messages import N_, msg
from forecasting.models.base import AnySpec, Fit, Spec, padded
from forecasting.models.hybrids.basic import treatment_for, treatment_notes
from forecasting.models.hybrids.parts import Part, add_fits
from forecasting.preparation.history import History
from forecasting.preparation.pipeline import Prepared
from forecasting.preparation.seasonal_index import SeasonalIndex
from forecasting.preparation.treatment import Treatment

BASE, RESIDUALS = msg("Base model"), msg("Residuals")


class ResidualHybrid(Spec):
    """A base model, plus a partner that forecasts the base model's residuals.

    The series is taken as y(t) = L(t) + N(t). The base gives L. The partner is fitted to the
    residuals e(t) = y(t) - L(t), and the forecast is the sum of the two forecasts.

    Settings:
        base: The model of the series.
        partner: The model of its residuals.
        seasonal_index: Whether y is first divided by its seasonal index, and the forecast
            multiplied by it.

    Sources: Zhang (2003). It gives SSA-WFTS (Clarissa et al.), and SARIMA-ELM and SARIMA-MLP
    (Waciko and Ismail, 2020).
    """

    kind = "residual-hybrid"
    title = N_("Residual hybrid")

    base: AnySpec = Field(title=N_("Base model"), description=N_("Fitted to the series."))
    partner: AnySpec = Field(
        title=N_("Partner"), description=N_("Fitted to the base model's residuals.")
    )
    seasonal_index: bool = Field(
        False,
        title=N_("Divide by the seasonal index"),
        description=N_("The index is each month's mean over the overall mean."),
    )

    def seconds(self, length: int, season: int) -> float:
        return self.base.seconds(length, season) + self.partner.seconds(length, season)

    def prepare(self, history: History) -> Prepared:
        prepared = super().prepare(history)
        if not self.seasonal_index:
            return prepared
        index = SeasonalIndex.of(prepared.history.values, prepared.history.usable_season)
        return prepared.then(index)

    def _fit(self, history: History) -> Fit:
        base = Part(BASE, self.base, history).fit()
        # A shock that the base has bridged is no error of its own.
        residuals = padded(base.prepared.treated.series.to_numpy(), len(history)) - base.fitted
        unknown = np.flatnonzero(~np.isfinite(residuals))
        residuals = residuals[unknown[-1] + 1 :] if len(unknown) else residuals
        if not len(residuals):
            raise InputError("The base model leaves no residuals to learn from. Use a longer span.")
        partner = Part(RESIDUALS, self.partner, history.part(residuals)).fit()
        notes = treatment_notes(self.base, self.treatment)
        return add_fits({BASE: base, RESIDUALS: partner}, notes=notes)

    @property
    def _treatment(self) -> Treatment:
        return treatment_for(self.base, self.treatment)

    def _written_out(self, fit: Fit) -> Self:
        return self.but(base=fit.parts[BASE].resolved, partner=fit.parts[RESIDUALS].resolved)

    def _anchored(self, history: History) -> Self:
        return self.but(base=self.base.anchored_part(history))
