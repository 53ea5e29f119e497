"""The extreme learning machine (Huang, Zhu and Siew, 2006)."""

import numpy as np
from pydantic import Field

from forecasting.data.series import Array
from forecasting.models.learners.lagged import Lagged, Regression, Settings

_TRIAL_NETWORKS = 5


class Elm(Lagged):
    """A random hidden layer with least-squares output weights.

    The textbook machine is ``ridge=0, networks=1, difference="none", transform="none"``.
    The defaults are what survives being fed its own forecasts.
    """

    kind = "elm"
    title = "ELM"

    nodes: int | None = Field(
        None, ge=1, le=500, title="Hidden nodes", description="More nodes fit more closely."
    )
    ridge: float | None = Field(
        None,
        ge=0,
        title="Regularisation",
        description="Shrinks the output weights. 0 gives the textbook Moore-Penrose solution.",
    )
    networks: int = Field(
        20, ge=1, le=200, title="Networks", description="The forecast is the median of this many."
    )
    seed: int = Field(0, ge=0, title="Seed", description="The same seed gives the same networks.")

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
