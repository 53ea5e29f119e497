"""A multilayer perceptron with one hidden layer, from scikit-learn."""

import numpy as np
from pydantic import Field

from forecasting.core.parallel import quiet
from forecasting.data.series import Array
from forecasting.models.learners.lagged import Lagged, Regression, Settings


class Mlp(Lagged):
    """The back-propagation network of Waciko and Ismail (2020), on lagged values."""

    kind = "mlp"
    title = "MLP"

    nodes: int | None = Field(
        None, ge=1, le=200, title="Hidden nodes", description="More nodes fit more closely."
    )
    decay: float = Field(
        3.0, ge=0, title="Weight decay", description="Shrinks the weights, against overfitting."
    )
    networks: int = Field(
        5, ge=1, le=50, title="Networks", description="The forecast is the median of this many."
    )
    seed: int = Field(
        0, ge=0, le=2**31, title="Seed", description="The same seed gives the same networks."
    )

    def seconds(self, length: int, season: int) -> float:
        return (0.02 + 4e-5 * min(length, 1500)) * (self.networks + 6)

    def _options(self) -> list[Settings]:
        return [{"nodes": count} for count in ([self.nodes] if self.nodes else [3, 8])]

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
        first, second = (np.array([net.coefs_[layer] for net in networks]) for layer in (0, 1))
        inner, outer = (
            np.array([net.intercepts_[layer] for net in networks])[:, None] for layer in (0, 1)
        )
        return lambda rows: (np.tanh(rows @ first + inner) @ second + outer)[..., 0]
