"""Each driver's lag and coefficient, with a range that allows for the search over lags.

Every lag is a model with a posterior probability, and the range is that of their mixture (Hoeting
and others, 1999). A coefficient whose range holds zero is replaced by its posterior mean, under
even odds that there is no effect at all.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from forecasting.data.series import Array
from forecasting.preparation.drivers.arima import ArimaRegression, Arma, residuals

_LEAST_FREEDOM = 8  # beyond the coefficients; with fewer, nothing is measured
# Each estimated coefficient of the errors adds 2/n to a variance (Kackar and Harville, 1984), and
# the usual formula falls short by as much again. There are three.
_EXTRA_VARIANCE = 3 * 4
# The range of a driver whose lag was searched for reaches zero unless the Bayes factor is over 3.
_POSITIVE_EVIDENCE = np.log(3)
_NEGLIGIBLE = 1e-4  # a lag this improbable is dropped, which frees the periods that it needed
_ROUNDING = 1e-9  # of a regressor whose values have a standard deviation of 1


class Coefficient(NamedTuple):
    """One driver's estimate. The defaults are those of a driver that cannot be measured."""

    lag: int = 0
    value: float = 0.0  # shrunk towards zero unless it is clear
    lower: float = -np.inf  # of the 95% range
    upper: float = np.inf
    error: float = 0.0  # the root mean square error of `value`

    @property
    def is_clear(self) -> bool:
        return self.lower > 0 or self.upper < 0

    @property
    def is_measured(self) -> bool:
        return bool(np.isfinite(self.lower))


def estimate_drivers(
    values: Array,
    season: int,
    breaks: tuple[int, ...],
    drivers: Sequence[pd.Series],
    lags: Sequence[Sequence[int]],
    calendar: Array,
) -> list[Coefficient]:
    """Regress a series on its drivers and its calendar together, and choose each driver's lag.

    Args:
        values: The series, with NaN in gaps and shocks.
        season: The seasonal period, or 1 for none.
        breaks: The positions at which the level may jump.
        drivers: Each driver on the same periods, with NaN for gaps.
        lags: The lags to try, for each driver.
        calendar: A column for each calendar effect.
    """
    searches = [
        _LagSearch.of(x, each, values, season) for x, each in zip(drivers, lags, strict=True)
    ]
    arma = Arma()
    # The lags and the errors' coefficients depend on each other, so they are found in turn.
    for turn in range(3):
        unknown = np.any([search.unknown for search in searches], axis=0)
        regression = ArimaRegression(np.where(unknown, np.nan, values), season, breaks)
        freedom = regression.freedom - calendar.shape[1] - len(drivers)
        if freedom < _LEAST_FREEDOM:
            return [Coefficient(each[0]) for each in lags]
        if turn:
            chosen = (search.columns[:, search.best] for search in searches)
            arma = regression.likeliest(np.column_stack([calendar, *chosen]), arma)
        holidays, target = regression.whitened(calendar, arma)
        columns = [regression.whitened(search.columns, arma)[0] for search in searches]
        taken = {n: columns[n][:, s.best] for n, s in enumerate(searches) if turn}
        joint = []
        for n, search in enumerate(searches):
            taken.pop(n, None)
            others = np.column_stack([holidays, *taken.values()])
            joint.append(_Posterior.of(target, columns[n], others, search, freedom))
            search.weights = joint[n].weights
            taken[n] = columns[n][:, search.best]
        if turn == 1:
            for search in searches:
                search.drop_improbable()
    # Two drivers that move alike are both unclear. Once one is shrunk, the other has the effect.
    found = {}
    for n in sorted(taken, key=lambda n: joint[n].log_bayes_factor):
        search, column = searches[n], taken.pop(n)
        others = np.column_stack([holidays, *taken.values()])
        given = _Posterior.of(target, columns[n], others, search, freedom)
        lower, upper = joint[n].quantile(0.025), joint[n].quantile(0.975)
        if len(lags[n]) > 1 and joint[n].log_bayes_factor < _POSITIVE_EVIDENCE:
            lower, upper = min(lower, 0), max(upper, 0)
        value, error = given.unshrunk(search.best) if lower > 0 or upper < 0 else given.shrunk()
        target = target - value * column
        sizes = np.array([value, min(lower, value), max(upper, value), error]) / search.unit
        found[n] = Coefficient(int(search.lags[search.best]), *sizes.tolist())
    return [found[n] for n in range(len(searches))]


@dataclass
class _LagSearch:
    """The lags of one driver that are still in question. Each array has an entry for each."""

    driver: pd.Series  # in multiples of `unit`
    unit: float
    prior_size: float  # the standard deviation of the coefficient's prior
    lags: Array
    priors: Array  # their probabilities, which fall with the lag
    weights: Array  # their posterior probabilities

    @classmethod
    def of(cls, driver: pd.Series, lags: Sequence[int], values: Array, season: int) -> Self:
        """Start a search. The prior's size would let the driver explain all the series' growth."""
        unit = float(driver.std()) or 1.0
        driver = (driver - driver.mean()) / unit
        growth = pd.DataFrame({"series": values, "driver": driver}).diff(season).dropna()
        of_series, of_driver = np.sqrt((growth**2).sum())
        priors = 1 / (1 + np.array(lags))
        priors /= priors.sum()
        return cls(driver, unit, of_series / (of_driver or 1.0), np.array(lags), priors, priors)

    @property
    def best(self) -> int:
        return int(self.weights.argmax())

    @property
    def columns(self) -> Array:
        """The driver at each lag, with its gaps bridged so that all lags share one sample."""
        bridged = self.driver.interpolate(limit_direction="both").to_numpy()
        return bridged[np.maximum(np.subtract.outer(np.arange(len(bridged)), self.lags), 0)]

    @property
    def unknown(self) -> Array:
        """Which periods lack the driver at the best lag, or come too early for the longest."""
        start = self.driver.notna().argmax() + self.lags.max()
        is_gap = self.driver.shift(self.lags[self.best]).isna().to_numpy()
        return is_gap | (np.arange(len(is_gap)) < start)

    def drop_improbable(self) -> None:
        kept = self.weights > _NEGLIGIBLE
        self.lags, self.priors, self.weights = (
            self.lags[kept],
            self.priors[kept],
            self.weights[kept],
        )


@dataclass(frozen=True)
class _Posterior:
    """What the data says of one coefficient. Each array has an entry for each lag."""

    estimates: Array  # by generalised least squares
    errors: Array  # their standard errors, which are infinite where the driver says nothing
    prior_size: float
    weights: Array
    log_bayes_factor: float  # of an effect at some lag, against none
    freedom: int

    @classmethod
    def of(
        cls, target: Array, columns: Array, others: Array, search: _LagSearch, freedom: int
    ) -> Self:
        """Regress a whitened series on each of a driver's lags in turn, beside some others."""
        target, columns = residuals(target, others), residuals(columns, others)
        squares, total = (columns**2).sum(axis=0), max(target @ target, 1e-300)
        varies = squares > _ROUNDING**2 * len(target)
        squares = np.where(varies, squares, 1.0)
        estimates = np.where(varies, target @ columns / squares, 0.0)
        explained = np.minimum(estimates**2 * squares / total, 1 - 1e-15)
        noise = total * (1 - explained) / freedom * (1 + _EXTRA_VARIANCE / freedom)
        errors = np.where(varies, np.sqrt(noise / squares), np.inf)
        gain = (search.prior_size / errors) ** 2
        fit = freedom * np.log1p(-explained * gain / (1 + gain))
        evidence = np.log(search.priors) - (np.log1p(gain) + fit) / 2
        factor = float(np.logaddexp.reduce(evidence))
        return cls(estimates, errors, search.prior_size, np.exp(evidence - factor), factor, freedom)

    def quantile(self, share: float) -> float:
        """Return a quantile of the mixture of each lag's Student's t."""
        from scipy.optimize import brentq
        from scipy.special import stdtr, stdtrit

        varies = np.isfinite(self.errors)
        if self.weights[varies].sum() < 0.5:
            return np.inf if share > 0.5 else -np.inf
        centres, errors, weights = self.estimates[varies], self.errors[varies], self.weights[varies]

        def excess(value: float) -> float:
            below = stdtr(self.freedom, (value - centres) / errors)
            return float(np.average(below, weights=weights)) - share

        each = centres + errors * stdtrit(self.freedom, share)
        return brentq(
            excess, (each - errors).min(), (each + errors).max(), xtol=1e-9 * errors.min()
        )

    def unshrunk(self, place: int) -> tuple[float, float]:
        """Return the estimate at one lag, and its standard error."""
        return self.estimates[place], self.errors[place]

    def shrunk(self) -> tuple[float, float]:
        """Return the posterior mean and standard deviation, over every lag and over no effect."""
        kept = 1 - 1 / (1 + (self.prior_size / self.errors) ** 2)
        means, variances = kept * self.estimates, (1 - kept) * self.prior_size**2
        weights = self.weights * np.exp(-np.logaddexp(0, -self.log_bayes_factor))
        mean = weights @ means
        second_moment = weights @ np.where(kept > 0, means**2 + variances, 0)
        return mean, np.sqrt(max(second_moment - mean**2, 0))
