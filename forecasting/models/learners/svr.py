"""Support vector regression on a series' own past, from scikit-learn."""

from pydantic import Field

from forecasting.core.messages import N_
from forecasting.data.series import Array
from forecasting.models.learners.lagged import Lagged, Regression, Settings


class Svr(Lagged):
    """Epsilon-SVR with a Gaussian kernel, on lagged values scaled to unit variance.

    The inputs x and targets z are those of `Lagged`, with p lags::

        f(x) = b + Σ a[t] K(x[t], x)
        K(u, v) = exp(-|u - v|² / (2 p s²))
        minimise  ½ Σ Σ a[t] a[r] K(x[t], x[r]) + C Σ max(0, |z[t] - f(x[t])| - ε)

    The setting `bandwidth` is s², a variance per lag, so one value suits any number of lags. It is
    not the σ² of the SVR with drivers, whose kernel is exp(-|u - v|² / σ²) on inputs scaled from
    0 to 1: see `drivers.tuning.Machine`.

    By default C is 0.3 (or 10), s² is 4 (or 1) and ε is 0.1.

    Settings:
        c: The cost of an error, C.
        bandwidth: The kernel's variance per lag, s².
        epsilon: The size of error that is ignored, ε.
        lags, difference: See `Lagged`.

    Source: Vapnik (1995), "The Nature of Statistical Learning Theory".

    >>> import pandas as pd
    >>> y = pd.Series([1, 2, 4] * 8, pd.period_range("2000", periods=24, freq="Y"))
    >>> machine = Svr(lags=2, c=10, bandwidth=1, epsilon=0.001, difference="none")
    >>> machine.fit(y).forecast(4).round(1).tolist()
    [1.0, 2.0, 4.0, 1.0]
    """

    kind = "svr"
    title = N_("SVR")

    c: float | None = Field(
        None,
        gt=0,
        le=1e4,
        title=N_("C"),
        description=N_("The cost of an error. More fits more closely."),
    )
    bandwidth: float | None = Field(
        None,
        gt=0,
        title=N_("Bandwidth per lag s²"),
        description=N_(
            "The kernel is exp(−distance² / (2 × number of lags × s²)), on values scaled to unit "
            "variance. A wider kernel is smoother."
        ),
    )
    epsilon: float = Field(
        0.1, ge=0, title=N_("Epsilon"), description=N_("Errors smaller than this are ignored.")
    )

    def seconds(self, length: int, season: int) -> float:
        return 0.1 + 1e-6 * min(length, 1500) ** 2

    def _options(self) -> list[Settings]:
        costs = [self.c] if self.c else [0.3, 10.0]
        variances = [self.bandwidth] if self.bandwidth else [4.0, 1.0]
        return [{"c": cost, "bandwidth": variance} for cost in costs for variance in variances]

    def _train(self, inputs: Array, targets: Array, settings: Settings, trial: bool) -> Regression:
        from sklearn.svm import SVR

        variance_per_lag, lags = settings["bandwidth"], inputs.shape[1]
        gamma = 1 / (2 * variance_per_lag * lags)
        machine = SVR(C=settings["c"], gamma=gamma, epsilon=self.epsilon).fit(inputs, targets)
        return lambda rows: machine.predict(rows[0])[None]
