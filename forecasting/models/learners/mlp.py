"""A multilayer perceptron with one hidden layer, from scikit-learn."""

import numpy as np
from pydantic import Field

from forecasting.core.messages import N_
from forecasting.core.parallel import quiet
from forecasting.data.series import Array
from forecasting.models.learners.lagged import Lagged, Regression, Settings

_HIDDEN, _OUTPUT = range(2)  # scikit-learn's layers


class Mlp(Lagged):
    """A multilayer perceptron with one hidden layer, all of whose weights are trained.

    The inputs x and targets z are those of `Lagged`::

        f(x) = c + Σ v[j] tanh(w[j]'x + b[j])
        minimise  Σ (z[t] - f(x[t]))² + decay (Σ |w[j]|² + Σ v[j]²)

    Back-propagation gives the gradient, for at most 60 steps of L-BFGS from a random start.

    The default is the median of 5 networks, with 3 nodes (or 8) and a decay of 3.

    Settings:
        nodes: The size of the hidden layer.
        decay: The penalty on the weights.
        networks: The number of networks, of whose forecasts the median is taken.
        seed: The seed of the starting weights.
        lags, difference: See `Lagged`.

    Source: Waciko and Ismail (2020), International Journal of Statistics and Applied Mathematics
    5(2), 1-8, equation 2. They fit it to the residuals of SARIMA.

    >>> import pandas as pd
    >>> y = pd.Series([1, 2, 4] * 8, pd.period_range("2000", periods=24, freq="Y"))
    >>> network = Mlp(lags=2, nodes=3, decay=0.001, difference="none")
    >>> network.fit(y).forecast(4).round(1).tolist()
    [1.0, 2.0, 4.0, 1.0]
    """

    kind = "mlp"
    title = N_("MLP")

    nodes: int | None = Field(
        None, ge=1, le=200, title=N_("Hidden nodes"), description=N_("More nodes fit more closely.")
    )
    decay: float = Field(
        3.0,
        ge=0,
        title=N_("Weight decay"),
        description=N_("Shrinks the weights, against overfitting."),
    )
    networks: int = Field(
        5,
        ge=1,
        le=50,
        title=N_("Networks"),
        description=N_("The forecast is the median of this many."),
    )
    seed: int = Field(
        0,
        ge=0,
        le=2**31,
        title=N_("Seed"),
        description=N_("The same seed gives the same networks."),
    )

    def seconds(self, length: int, season: int) -> float:
        return (0.02 + 4e-5 * min(length, 1500)) * (self.networks + 6)

    def _options(self) -> list[Settings]:
        nodes = [self.nodes] if self.nodes else [3, 8]
        return [{"nodes": count} for count in nodes]

    def _train(self, inputs: Array, targets: Array, settings: Settings, trial: bool) -> Regression:
        from sklearn.neural_network import MLPRegressor

        with quiet():
            networks = [
                MLPRegressor(
                    hidden_layer_sizes=(settings["nodes"],),
                    activation="tanh",
                    solver="lbfgs",
                    alpha=self.decay,
                    max_iter=60,
                    random_state=self.seed + number,
                ).fit(inputs, targets)
                for number in range(1 if trial else self.networks)
            ]
        # Stacked, so that one product runs every network: `predict` costs more in checks than sums.
        w = np.array([net.coefs_[_HIDDEN] for net in networks])
        b = np.array([net.intercepts_[_HIDDEN] for net in networks])[:, None]
        v = np.array([net.coefs_[_OUTPUT] for net in networks])
        c = np.array([net.intercepts_[_OUTPUT] for net in networks])[:, None]
        return lambda rows: (np.tanh(rows @ w + b) @ v + c)[..., 0]
