"""Support vector regression on a series' own past, from scikit-learn."""

from pydantic import Field

from forecasting.data.series import Array
from forecasting.models.learners.lagged import Lagged, Regression, Settings


class Svr(Lagged):
    """Epsilon-SVR with a Gaussian kernel, on lagged values scaled to unit variance."""

    kind = "svr"
    title = "SVR"

    c: float | None = Field(
        None, gt=0, le=1e4, title="C", description="The cost of an error. More fits more closely."
    )
    bandwidth: float | None = Field(
        None, gt=0, title="Bandwidth σ²", description="Per input. A wider kernel is smoother."
    )
    epsilon: float = Field(
        0.1, ge=0, title="Epsilon", description="Errors smaller than this are ignored."
    )

    def seconds(self, length: int, season: int) -> float:
        return 0.1 + 1e-6 * min(length, 1500) ** 2

    def _options(self) -> list[Settings]:
        costs = [self.c] if self.c else [0.3, 10.0]
        widths = [self.bandwidth] if self.bandwidth else [4.0, 1.0]
        return [{"c": cost, "bandwidth": width} for cost in costs for width in widths]

    def _train(self, inputs: Array, targets: Array, settings: Settings, trial: bool) -> Regression:
        from sklearn.svm import SVR

        gamma = 1 / (2 * settings["bandwidth"] * inputs.shape[1])
        machine = SVR(C=settings["c"], gamma=gamma, epsilon=self.epsilon).fit(inputs, targets)
        return lambda rows: machine.predict(rows[0])[None]
