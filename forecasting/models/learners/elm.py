"""The extreme learning machine."""

import numpy as np
from pydantic import Field

from forecasting.core.messages import N_
from forecasting.data.series import Array
from forecasting.models.learners.lagged import Lagged, Regression, Settings

_TRIAL_NETWORKS = 5


class Elm(Lagged):
    """An extreme learning machine: a random hidden layer with least-squares output weights.

    The inputs x and targets z are those of `Lagged`. With a row of H for each example::

        H[t, j] = tanh(w[j]'x[t] + b[j])
        β = (H'H + ridge I)^-1 H'z,   or H⁺z (Moore-Penrose) if ridge is 0
        f(x) = Σ β[j] tanh(w[j]'x + b[j])

    w and b are drawn uniformly from -1 to 1 and never trained. w is divided by the square root of
    the number of lags, so that more lags do not saturate the tanh.

    The defaults are what survives being fed its own forecasts: the median of 20 networks, with 30
    nodes (or 10) and a ridge of 8 (or 0.03). The textbook machine is
    ``ridge=0, networks=1, difference="none", transform="none"``.

    Settings:
        nodes: The size of the hidden layer.
        ridge: The penalty on the output weights.
        networks: The number of networks, of whose forecasts the median is taken.
        seed: The seed of the random weights.
        lags, difference: See `Lagged`.

    Source: Huang, Zhu and Siew (2006), "Extreme learning machine: theory and applications",
    Neurocomputing 70, 489-501.

    >>> import pandas as pd
    >>> y = pd.Series([1, 2, 4] * 8, pd.period_range("2000", periods=24, freq="Y"))
    >>> textbook = Elm(lags=2, nodes=5, ridge=0, networks=1, difference="none", transform="none")
    >>> textbook.fit(y).forecast(4).round(2).tolist()
    [1.0, 2.0, 4.0, 1.0]
    """

    kind = "elm"
    title = N_("ELM")

    nodes: int | None = Field(
        None, ge=1, le=500, title=N_("Hidden nodes"), description=N_("More nodes fit more closely.")
    )
    ridge: float | None = Field(
        None,
        ge=0,
        title=N_("Regularisation"),
        description=N_("Shrinks the output weights. 0 gives the textbook Moore-Penrose solution."),
    )
    networks: int = Field(
        20,
        ge=1,
        le=200,
        title=N_("Networks"),
        description=N_("The forecast is the median of this many."),
    )
    seed: int = Field(
        0, ge=0, title=N_("Seed"), description=N_("The same seed gives the same networks.")
    )

    def seconds(self, length: int, season: int) -> float:
        return 0.02 + 4e-6 * length * self.networks

    def _options(self) -> list[Settings]:
        nodes = [self.nodes] if self.nodes else [30, 10]
        ridges = [8.0, 0.03] if self.ridge is None else [self.ridge]
        return [{"nodes": count, "ridge": ridge} for ridge in ridges for count in nodes]

    def _train(self, inputs: Array, targets: Array, settings: Settings, trial: bool) -> Regression:
        networks = min(self.networks, _TRIAL_NETWORKS) if trial else self.networks
        width, nodes, ridge = inputs.shape[1], settings["nodes"], settings["ridge"]
        random = np.random.default_rng(self.seed)
        weights = random.uniform(-1, 1, (networks, width, nodes)) / np.sqrt(width)
        biases = random.uniform(-1, 1, (networks, 1, nodes))
        hidden = np.tanh(inputs @ weights + biases)
        if ridge:
            flipped = hidden.transpose(0, 2, 1)
            gram = flipped @ hidden + ridge * np.eye(nodes)
            output = np.linalg.solve(gram, flipped @ targets[:, None])
        else:
            output = np.linalg.pinv(hidden) @ targets[:, None]
        return lambda rows: (np.tanh(rows @ weights + biases) @ output)[..., 0]
