"""The residual hybrid: fit a base model, forecast what it misses with a partner, and add."""

from dataclasses import replace
from typing import Self

import numpy as np
from pydantic import Field

from forecasting.core.errors import InputError
from forecasting.models.base import AnySpec, Fit, Spec
from forecasting.models.hybrids.parts import Part, added
from forecasting.preparation.history import History
from forecasting.preparation.seasonal_index import seasonal_index

BASE, RESIDUALS = "Base model", "Residuals"


class ResidualHybrid(Spec):
    """SSA-WFTS (Clarissa et al.), SARIMA-ELM and SARIMA-MLP (Waciko and Ismail, 2020)."""

    kind = "residual-hybrid"
    title = "Residual hybrid"

    base: AnySpec = Field(title="Base model", description="Fitted to the series.")
    partner: AnySpec = Field(title="Partner", description="Fitted to the base model's residuals.")
    seasonal_index: bool = Field(
        False,
        title="Divide by the seasonal index",
        description="The index is each month's mean over the overall mean.",
    )

    def seconds(self, length: int, season: int) -> float:
        return self.base.seconds(length, season) + self.partner.seconds(length, season)

    def _fit(self, history: History) -> Fit:
        if not self.seasonal_index:
            return self._fit_both(history)
        index = seasonal_index(history.values, history.usable_season)
        if index is None:
            fit = self._fit_both(history)
            note = "The seasonal index was left out: it needs a positive mean in every season."
            return replace(fit, notes=(note, *fit.notes))
        length = len(history)
        fit = self._fit_both(history.having(history.values / np.resize(index, length)))
        return replace(
            fit,
            predict=lambda h: fit.predict(h) * np.resize(index, length + h)[length:],
            fitted=fit.fitted * np.resize(index, length),
        )

    def _fit_both(self, history: History) -> Fit:
        base = Part(BASE, self.base, history).fit()
        residuals = history.values - base.fitted
        unknown = np.flatnonzero(~np.isfinite(residuals))
        residuals = residuals[unknown[-1] + 1 :] if len(unknown) else residuals
        if not len(residuals):
            raise InputError("The base model leaves no residuals to learn from. Use a longer span.")
        partner = Part(RESIDUALS, self.partner, history.part(residuals)).fit()
        return added({BASE: base, RESIDUALS: partner})

    def _anchored(self, history: History) -> Self:
        index = seasonal_index(history.values, history.usable_season)
        if self.seasonal_index and index is not None:
            history = history.having(history.values / np.resize(index, len(history)))
        return self.but(base=self.base.anchored_part(history))
