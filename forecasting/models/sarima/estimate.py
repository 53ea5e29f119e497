"""One candidate's coefficients and score, from the compiled likelihood."""

import math
from dataclasses import dataclass, replace

import numpy as np

from forecasting.data.series import Array
from forecasting.models.sarima import likelihood
from forecasting.models.sarima.orders import Terms

ROUGH, FINE = 0.02, 1e-5  # in twice the log-likelihood; AICc differences under 1 mean little
# Errors below this share of the series' spread are rounding, and must not decide between models.
_NOISE_FLOOR = 1e-7
_HESSIAN_STEP = 1e-3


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

    @property
    def coefficients(self) -> dict[tuple[str, int], float]:
        """The coefficients by field of `Terms` and by lag, as in ``("ar", 1)``."""
        kinds = (("ar", -1), ("ma", 1), ("seasonal_ar", -1), ("seasonal_ma", 1))
        return {
            (kind, lag): sign * float(value)
            for (kind, sign), factor in zip(kinds, self.factors, strict=True)
            for lag, value in enumerate(factor[1:], start=1)
        }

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
    centre, spread = _scaling(values, terms)
    free = np.zeros(sum(terms)) if start is None else start.copy()
    counts = np.array(terms, dtype=np.int64)
    squares = likelihood.maximise((values - centre) / spread, free, counts, season, tolerance)
    n, k = len(values), sum(terms) + 1
    variance = max(squares / n, _NOISE_FLOOR**2)
    deviance = n * (math.log(2 * math.pi * variance) + 2 * math.log(spread) + 1)
    penalty = 2 * k * n / (n - k - 1) if n > k + 1 else math.inf
    mean = centre + spread * free[-1] if terms.constant else 0.0
    return ArmaEstimate(terms, free, mean, deviance, deviance + penalty)


def standard_errors(values: Array, found: ArmaEstimate, season: int) -> Array:
    """Return the standard errors of the coefficients of `found`, and then that of any mean.

    They come from the curvature of the likelihood in the free parameters, by the delta method.
    They are NaN if the estimate is not at a proper maximum.
    """
    from statsmodels.tools.numdiff import approx_fprime, approx_hess

    centre, spread = _scaling(values, found.terms)
    scaled, counts = (values - centre) / spread, np.array(found.terms, dtype=np.int64)

    def minus_log_likelihood(free: Array) -> float:
        squares = likelihood.run_filter(scaled, free, counts, season, np.empty(len(values)))[0]
        return len(values) * math.log(squares) / 2

    def reported(free: Array) -> Array:
        mean = [spread * free[-1]] if found.terms.constant else []
        return np.array([*replace(found, free=free).coefficients.values(), *mean])

    count = len(found.free)
    with np.errstate(invalid="ignore"):
        curvature = approx_hess(found.free, minus_log_likelihood, _HESSIAN_STEP)
    if not np.isfinite(curvature).all() or np.linalg.eigvalsh(curvature).min() <= 0:
        return np.full(count, np.nan)
    slopes = approx_fprime(found.free, reported, centered=True).reshape(count, count)
    return np.sqrt(np.diag(slopes @ np.linalg.solve(curvature, slopes.T)))


def _scaling(values: Array, terms: Terms) -> tuple[float, float]:
    """Return the centre and the spread of the values on which the likelihood is computed."""
    centre = float(values.mean()) if terms.constant else 0.0
    return centre, float(np.abs(values - centre).max()) or 1.0
