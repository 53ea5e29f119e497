"""One candidate's coefficients and score, from the compiled likelihood."""

import math
from dataclasses import dataclass

import numpy as np

from forecasting.data.series import Array
from forecasting.models.sarima import likelihood
from forecasting.models.sarima.orders import Terms

ROUGH, FINE = 0.02, 1e-5  # in twice the log-likelihood; AICc differences under 1 mean little
# Errors below this share of the series' spread are rounding, and must not decide between models.
_NOISE_FLOOR = 1e-7


@dataclass(frozen=True)
class ArmaEstimate:
    """A seasonal ARMA model at the maximum of its likelihood."""

    terms: Terms
    free: Array  # see `likelihood`
    mean: float
    deviance: float  # -2 log-likelihood
    aicc: float

    @property
    def factors(self) -> list[Array]:
        """The AR, MA, seasonal AR and seasonal MA polynomials, lag 0 first."""
        factors, start = [], 0
        for count in self.terms.orders:
            factors.append(likelihood.factor(self.free, start, count))
            start += count
        return factors

    def start_for(self, terms: Terms) -> Array:
        """Return these parameters as the start for other terms, with any new ones at zero."""
        start = np.zeros(sum(terms))
        source = target = 0
        for had, wanted in zip(self.terms, terms, strict=True):
            shared = min(had, wanted)
            start[target : target + shared] = self.free[source : source + shared]
            source, target = source + had, target + wanted
        # Far out on the tanh there is no slope to lead back.
        return np.clip(start, -2.5, 2.5)


def estimate(
    values: Array, terms: Terms, season: int, start: Array | None = None, tolerance: float = ROUGH
) -> ArmaEstimate:
    """Fit a stationary model to differenced `values`, which must not all be zero.

    With k estimates, the variance among them, AICc is -2 log L + 2kn / (n - k - 1).
    """
    centre = float(values.mean()) if terms.constant else 0.0
    spread = float(np.abs(values - centre).max()) or 1.0
    free = np.zeros(sum(terms)) if start is None else start.copy()
    counts = np.array(terms, dtype=np.int64)
    squares = likelihood.maximise((values - centre) / spread, free, counts, season, tolerance)
    n, k = len(values), sum(terms) + 1
    variance = max(squares / n, _NOISE_FLOOR**2)
    deviance = n * (math.log(2 * math.pi * variance) + 2 * math.log(spread) + 1)
    penalty = 2 * k * n / (n - k - 1) if n > k + 1 else math.inf
    mean = centre + spread * free[-1] if terms.constant else 0.0
    return ArmaEstimate(terms, free, mean, deviance, deviance + penalty)
