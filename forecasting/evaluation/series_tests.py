"""Statistical tests on one complete series, each with its meaning in a plain sentence."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, msg, nmsg
from forecasting.core.parallel import quiet
from forecasting.data.series import Array
from forecasting.evaluation.significance import LEVEL
from forecasting.ssa import review

QU_TRIMMING, QU_CRITICAL = 0.05, 1.155  # the 5% point at this trimming, from Qu (2011)
_KPSS_CRITICAL = 0.463
_STATIONARITY = {
    True: (msg("Stationary"), msg("The series tends to come back to a fixed level.")),
    False: (msg("Not stationary"), msg("The series does not keep to a fixed level.")),
}


@dataclass(frozen=True)
class Diagnosis:
    """The outcome of one test, at the 5% level."""

    statistic: float
    p_value: float | None  # None where only a critical value is published
    rejected: bool
    verdict: Message  # two or three words
    meaning: Message
    setting: Message  # how the test was run


def dickey_fuller(series: ArrayLike) -> Diagnosis:
    """Test for a unit root against a constant, by the augmented test with lags chosen by AIC."""
    from statsmodels.tsa.stattools import adfuller

    values = _standardised(series, 12)
    # The default would leave a short series with almost no degrees of freedom.
    most = min(int(12 * (len(values) / 100) ** 0.25), len(values) // 4)
    with quiet():
        statistic, p_value, lags, *_ = adfuller(values, most)
    rejected = bool(p_value < LEVEL)
    setting = msg("constant, {lags} lags", lags=lags)
    return Diagnosis(statistic, p_value, rejected, *_STATIONARITY[rejected], setting)


def kpss(series: ArrayLike) -> Diagnosis:
    """Test stationarity about a level, with floor(4 (n/100)^¼) lags, as R's tseries does."""
    from statsmodels.tsa import stattools

    values = _standardised(series, 12)
    lags = int(4 * (len(values) / 100) ** 0.25)
    with quiet():
        statistic = float(stattools.kpss(values, nlags=lags)[0])
    rejected = statistic > _KPSS_CRITICAL
    setting = msg(
        "constant, {lags} lags, 5% critical value {critical}", lags=lags, critical=_KPSS_CRITICAL
    )
    return Diagnosis(statistic, None, rejected, *_STATIONARITY[not rejected], setting)


def phillips_perron(series: ArrayLike) -> Diagnosis:
    """Test for a unit root against a constant and a trend.

    Regress y[t] on a constant, t and y[t-1], over n rows. With τ the t statistic for a coefficient
    of 1 on y[t-1], and u the residuals::

        s² = Σ u[t]² / n
        λ² = s² + (2 / n) Σ (1 - k / (L + 1)) Σ u[t] u[t-k],   k = 1..L,   L = floor(4 (n/100)^¼)
        M  = (1 - 1/n²) Σ (y[t] - its straight line)² / n²
        Z  = τ s / λ - (λ² - s²) / (2 λ √M)

    A low Z rejects the unit root. The p-value is MacKinnon's approximation, from statsmodels.

    The correction uses the spread of the series itself about its trend, as R's urca does. The
    `arch` package uses that of the lagged series, and differs by up to 0.04 on ten years of months.

    Source: Phillips and Perron (1988), "Testing for a unit root in time series regression",
    Biometrika 75.
    """
    from statsmodels.regression.linear_model import OLS
    from statsmodels.tsa.adfvalues import mackinnonp

    values = _standardised(series, 15)
    count = len(values) - 1
    line = np.column_stack([np.ones(count), np.arange(count) / count])
    regressors = np.column_stack([line, values[:-1]])
    short_run = _residual_squares(regressors, values[1:])[0] / count
    fit = OLS(np.diff(values), regressors).fit()
    lags = int(4 * (count / 100) ** 0.25)
    long_run = short_run + 2 / count * sum(
        (1 - lag / (lags + 1)) * (fit.resid[lag:] @ fit.resid[:-lag]) for lag in range(1, lags + 1)
    )
    spread = _residual_squares(line, values[1:])[0] * (1 - count**-2.0) / count**2
    correction = (long_run - short_run) / (2 * np.sqrt(long_run * spread))
    statistic = float(np.sqrt(short_run / long_run) * fit.tvalues[-1] - correction)
    p_value = float(mackinnonp(statistic, "ct"))
    rejected = p_value < LEVEL
    if rejected:
        verdict = msg("Returns to its trend")
        meaning = msg("After a shock the series tends to come back to a straight line.")
    else:
        verdict = msg("May wander")
        meaning = msg(
            "There is no sign that the series comes back to a straight line, so a shock may "
            "shift it for good."
        )
    setting = msg("constant and trend, {lags} lags", lags=lags)
    return Diagnosis(statistic, p_value, rejected, verdict, meaning, setting)


def qu(series: ArrayLike) -> Diagnosis:
    """Test true long memory against level shifts or a trend that imitate it.

    With I[j] the periodogram at the lowest m = floor(1 + n^0.7) frequencies λ[j] = 2πj / n, and d
    the local Whittle estimate of the memory::

        v[j] = log λ[j] - the mean of log λ
        r[j] = I[j] λ[j]^2d, over its mean
        W = the largest |Σ v[j] (r[j] - 1)| / √(Σ v²), summing over j = 1..k, for k from 0.05 m to m

    W above 1.155 rejects true long memory. The series is not prewhitened.

    Source: Qu (2011), "A test against spurious long memory", Journal of Business and Economic
    Statistics 29, 423-438.
    """
    from scipy.optimize import minimize_scalar

    values = _standardised(series, 30)
    count = int(1 + len(values) ** 0.7)
    power = np.abs(np.fft.rfft(values)[1 : count + 1]) ** 2
    if power.sum() < 1e-12:
        raise InputError("The series has no slow movement to test.")
    logs = np.log(2 * np.pi * np.arange(1, count + 1) / len(values))
    centred = logs - logs.mean()
    # The local Whittle estimate of the memory d. The textbook divides by `count`; two fewer
    # reproduces the results of R's LongMemoryTS, and lowers d by about 0.03.
    memory = minimize_scalar(
        lambda d: np.log(power @ np.exp(2 * d * logs)) - 2 * d * logs.sum() / (count - 2),
        bounds=(-0.5, 2.5),
        method="bounded",
    ).x
    whitened = power * np.exp(2 * memory * centred)
    sums = np.cumsum(centred * (whitened / whitened.mean() - 1))
    kept = sums[max(int(QU_TRIMMING * count), 1) - 1 :]
    statistic = float(np.abs(kept).max() / np.sqrt(centred @ centred))
    rejected = statistic > QU_CRITICAL
    if rejected:
        verdict = msg("Breaks or trend")
        meaning = msg(
            "What looks like a long memory is better explained by level shifts or a trend."
        )
    elif memory > 1 / np.sqrt(count):  # two standard errors
        verdict = msg("Long memory")
        meaning = msg(
            "The past has a lasting influence, with no sign that level shifts merely imitate it."
        )
    else:
        verdict = msg("Short memory")
        meaning = msg("There is no sign that the distant past influences the series.")
    setting = msg(
        "d = {memory:.3f} from {count} frequencies, 5% critical value {critical}",
        memory=memory,
        count=count,
        critical=QU_CRITICAL,
    )
    return Diagnosis(statistic, None, rejected, verdict, meaning, setting)


def tsay(series: ArrayLike, order: int = 1) -> Diagnosis:
    """Test whether products of the last `order` values improve an autoregression.

    Regress y[t] on a constant and its last p = `order` values, over n rows, and again with their
    k = p (p + 1) / 2 squares and products added. With S0 and S1 the two residual sums of squares::

        F = [(S0 - S1) / k] / [S1 / (n - p - k - 1)]

    A high F rejects the linear rule. The default order, 1, is that of the SSA-TBATS paper.

    Source: Tsay (1986), "Nonlinearity tests for time series", Biometrika 73.
    """
    from scipy.stats import f

    first, second = np.triu_indices(order)
    values = _standardised(series, 2 * order + len(first) + 10)
    rows = np.lib.stride_tricks.sliding_window_view(values, order + 1)
    past, target = rows[:, :-1], rows[:, -1]
    linear = np.column_stack([np.ones(len(past)), past])
    plain, rank = _residual_squares(linear, target)
    curved, full_rank = _residual_squares(
        np.column_stack([linear, past[:, first] * past[:, second]]), target
    )
    extra, left = full_rank - rank, len(target) - full_rank
    if not extra:
        raise InputError("The series takes too few different values to show a curve.")
    statistic = max(plain - curved, 0.0) / extra / (curved / left)
    p_value = float(f.sf(statistic, extra, left))
    rejected = p_value < LEVEL
    if rejected:
        verdict = msg("Nonlinear")
        meaning = nmsg(
            "A curved rule on the last value fits better than a straight one.",
            "A curved rule on the last {count} values fits better than a straight one.",
            order,
        )
    else:
        verdict = msg("No sign of a curve")
        meaning = nmsg(
            "A straight rule on the last value fits about as well as a curved one.",
            "A straight rule on the last {count} values fits about as well as a curved one.",
            order,
        )
    setting = msg("order {order}", order=order)
    return Diagnosis(statistic, p_value, rejected, verdict, meaning, setting)


def ljung_box(series: ArrayLike, season: int, estimated: int = 0) -> Diagnosis:
    """Test a model's errors for autocorrelation, as `review.ljung_box` tests a remainder.

    Each `estimated` coefficient costs a degree of freedom.
    """
    lags = review.ljung_box_lags(np.size(series), season, estimated)
    statistic, p_value = review.ljung_box(_standardised(series, lags + 2), lags, estimated)
    rejected = p_value < LEVEL
    if rejected:
        verdict = msg("Pattern left")
        meaning = msg("The errors still hold a pattern, so other orders may do better.")
    else:
        verdict = msg("Like noise")
        meaning = msg("The errors show no pattern that the model has missed.")
    setting = msg("{lags} lags, {freedom} degrees of freedom", lags=lags, freedom=lags - estimated)
    return Diagnosis(statistic, p_value, rejected, verdict, meaning, setting)


def jarque_bera(series: ArrayLike) -> Diagnosis:
    """Test a model's errors for normality, by their skewness and kurtosis."""
    from statsmodels.stats import stattools

    statistic, p_value, skewness, kurtosis = stattools.jarque_bera(_standardised(series, 8))
    rejected = bool(p_value < LEVEL)
    if rejected:
        verdict = msg("Not normal")
        meaning = msg("The errors are more skewed or heavy-tailed than normal ones would be.")
    else:
        verdict = msg("Like normal")
        meaning = msg("The errors could have come from a normal distribution.")
    setting = msg(
        "skewness {skewness:.2f}, kurtosis {kurtosis:.2f}", skewness=skewness, kurtosis=kurtosis
    )
    return Diagnosis(statistic, p_value, rejected, verdict, meaning, setting)


def correlations(series: ArrayLike, season: int) -> pd.DataFrame:
    """Return the ACF and PACF by lag, from 1 to three seasons or 24, within half of the series."""
    from statsmodels.tsa.stattools import acf, levinson_durbin

    values = _standardised(series, 6)
    lags = min(max(3 * season, 24), len(values) // 2 - 1)
    plain = acf(values, nlags=lags, fft=True)
    partial = levinson_durbin(plain, lags, isacov=True)[2]
    return pd.DataFrame({"ACF": plain, "PACF": partial}).iloc[1:]


def _standardised(series: ArrayLike, least: int) -> Array:
    values = np.asarray(series, dtype=float)
    if not np.isfinite(values).all():
        raise InputError("The series has gaps. Fill them first.")
    if len(values) < least:
        raise InputError(
            "It needs at least {least} values and has {count}.", least=least, count=len(values)
        )
    if np.ptp(values) <= 1e-12 * np.abs(values).max():
        raise InputError("The series is constant.")
    values = values / np.abs(values).max()
    return (values - values.mean()) / values.std()


def _residual_squares(inputs: Array, target: Array) -> tuple[float, int]:
    """Return the residual sum of squares of a regression, and its rank."""
    weights, _, rank, _ = np.linalg.lstsq(inputs, target, rcond=1e-10)
    squares = float(np.sum((target - inputs @ weights) ** 2))
    if squares < 1e-16 * len(target):
        raise InputError("The series follows an exact rule, with no noise to test against.")
    return squares, int(rank)
