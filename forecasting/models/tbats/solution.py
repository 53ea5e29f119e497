"""An estimated TBATS run over its series: starting states, innovations, likelihood, forecasts."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from forecasting.data.series import Array
from forecasting.models.tbats import kernels
from forecasting.models.tbats.estimate import Estimate


@dataclass(frozen=True)
class Solution:
    """An estimate with its states and errors, which a TBATS fit keeps as its `detail`."""

    estimate: Estimate
    start: Array  # two states per block, before the first value
    errors: Array  # the ARMA process, on the transformed scale
    shocks: Array  # its innovations
    rivals: tuple[Estimate, ...] = ()  # the other models that were compared

    @classmethod
    def of(cls, estimate: Estimate) -> Self:
        blocks = kernels.blocks_of(estimate.params, estimate.form.waves)
        values = kernels.transformed(estimate.sample.data, estimate.params[kernels.POWER])
        ar, ma = _lags(estimate)
        states = 2 * len(blocks)
        plain = kernels.design(values, blocks, ar[:0], ma[:0])
        rows = kernels.design(values, blocks, ar, ma)
        for row in rows[:states]:
            kernels.whiten(row, ar, ma)
        # A state that is not in the model has a row of zeros, which must not be scaled up.
        sizes = np.maximum(np.linalg.norm(rows[:-1], axis=1), 1e-30)
        seeds = np.linalg.lstsq(rows[:-1].T / sizes, rows[-1], rcond=1e-7)[0] / sizes
        seeds[sizes == 1e-30] = 0
        start = seeds[:states]
        return cls(estimate, start, plain[-1] - start @ plain[:-1], rows[-1] - seeds @ rows[:-1])

    @property
    def power(self) -> float:
        return float(self.estimate.params[kernels.POWER])

    @property
    def likelihood(self) -> float:
        """Minus twice the log-likelihood less constants, as De Livera et al. and R define it."""
        sample = self.estimate.sample
        squares = self.shocks @ self.shocks + sample.floor
        return float(len(sample) * (np.log(squares) + 2 * np.log(sample.scale)))

    @property
    def aic(self) -> float:
        return self.likelihood + 2 * self.estimate.form.size

    @property
    def fitted(self) -> Array:
        """The one-step forecasts of the series."""
        sample = self.estimate.sample
        values = kernels.transformed(sample.data, self.power)
        return sample.restore(values - self.shocks, self.power)

    def forecast(self, horizon: int) -> Array:
        """Return the forecast, which is the median, for each of the next `horizon` periods."""
        ar, ma = _lags(self.estimate)
        length = len(self.errors)
        errors, shocks = (np.pad(past, (0, horizon)) for past in (self.errors, self.shocks))
        p, q = self.estimate.form.arma
        if p or q:
            for t in range(length, length + horizon):
                errors[t] = ar[::-1] @ errors[t - p : t] + ma[::-1] @ shocks[t - q : t]
        blocks = kernels.blocks_of(self.estimate.params, self.estimate.form.waves)
        values = kernels.advance(blocks, self.start.copy(), errors)
        return self.estimate.sample.restore(values[length:], self.power)


def _lags(estimate: Estimate) -> tuple[Array, Array]:
    (p, q), end = estimate.form.arma, len(estimate.params)
    return estimate.params[end - p - q : end - q], estimate.params[end - q :]
