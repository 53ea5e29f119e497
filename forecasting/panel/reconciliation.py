"""Minimum-trace reconciliation (Wickramasuriya, Athanasopoulos and Hyndman, 2019).

With forecasts ŷ, error covariance W and constraints C y = r, the reconciled forecasts are

    ŷ - W Cᵀ (C W Cᵀ)⁻¹ (C ŷ - r).

W is a diagonal plus a matrix of low rank, so Woodbury's identity leaves one sparse system and one
small dense one. Arrays have a row for each of the hierarchy's `names`, unless they hold leaves.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from forecasting.data.series import Array
from forecasting.panel.covariance import Covariance
from forecasting.panel.hierarchy import Hierarchy

_MOST_PIVOTS, _BLOCK_TRIES = 200, 3


class Projection:
    """The projection onto forecasts that add up, in which the series at `fixed` have set values."""

    def __init__(
        self, hierarchy: Hierarchy, covariance: Covariance, fixed: Sequence[int] = ()
    ) -> None:
        from scipy import sparse
        from scipy.sparse.linalg import splu

        self._covariance, self._totals = covariance, hierarchy.constraints.shape[0]
        self._deviations = covariance.deviations[:, None]
        picks = sparse.identity(len(hierarchy.names), format="csr")[list(fixed)]
        self._rows = sparse.vstack([hierarchy.constraints, picks], format="csr")
        # Each constraint in units of its own error, so that small markets keep their precision.
        weighted = self._rows @ sparse.diags(covariance.deviations / covariance.deviations.max())
        self._norms = np.sqrt(np.asarray(weighted.multiply(weighted).sum(axis=1))).reshape(-1, 1)
        self._scaled = sparse.diags(1 / self._norms[:, 0]) @ weighted
        self._norms = self._norms * covariance.deviations.max()
        inner = self._scaled @ sparse.diags(covariance.own) @ self._scaled.T
        inner = inner + 1e-15 * sparse.identity(inner.shape[0])
        self._solve = splu(
            sparse.csc_matrix(inner), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True}
        ).solve
        self._low = self._scaled @ covariance.shared
        self._solved = self._solve(self._low) if self._low.size else self._low
        self._core = np.linalg.inv(np.eye(self._low.shape[1]) + self._low.T @ self._solved)

    def __call__(self, forecasts: Array, values: Array | float = 0) -> tuple[Array, Array]:
        """Return the reconciled columns, and the Lagrange multiplier of each fixed series.

        A positive multiplier means that the series is held up, and a negative one that it is held
        down.
        """
        gaps = self._rows @ forecasts
        gaps[self._totals :] -= values
        multipliers = self._solve(gaps / self._norms)
        multipliers -= self._solved @ (self._core @ (self._low.T @ multipliers))
        shift = self._covariance.own[:, None] * (self._scaled.T @ multipliers)
        shift += self._covariance.shared @ (self._low.T @ multipliers)
        return forecasts - self._deviations * shift, -multipliers[self._totals :]


def minimum_trace(
    hierarchy: Hierarchy,
    forecasts: Array,
    covariance: Covariance,
    amounts: NDArray[np.bool_] | None = None,
) -> Array:
    """Return the reconciled leaves, with a column for each column of `forecasts`.

    `amounts` marks the leaves that cannot be negative. The result is the best such forecast, found
    by block principal pivoting (Wickramasuriya, Turlach and Hyndman, 2020).
    """
    leaves = np.array([hierarchy.place[name] for name in hierarchy.leaves])
    result = Projection(hierarchy, covariance)(forecasts)[0][leaves]
    if amounts is None:
        return result
    for step in np.flatnonzero((result[amounts] < 0).any(axis=0)):
        column = forecasts[:, [step]]
        at_zero, wrong = np.zeros(len(leaves), dtype=bool), amounts & (result[:, step] < 0)
        fewest, tries = len(leaves) + 1, 0
        for _ in range(_MOST_PIVOTS):
            tries = _BLOCK_TRIES if wrong.sum() < fewest else tries - 1
            fewest = min(fewest, int(wrong.sum()))
            # Changing one at a time is slow, but cannot go round in a circle.
            changed = np.flatnonzero(wrong) if tries > 0 else np.flatnonzero(wrong)[-1:]
            at_zero[changed] = ~at_zero[changed]
            moved, multipliers = Projection(hierarchy, covariance, leaves[at_zero].tolist())(column)
            result[:, step] = np.where(at_zero, 0, moved[leaves, 0])
            wrong = amounts & (result[:, step] < -1e-12 * np.abs(column).max())
            wrong[at_zero] = multipliers[:, 0] < -1e-10
            if not wrong.any():
                break
    return np.where(amounts[:, None], np.maximum(result, 0), result)


def scaled_to(leaves: Array, inside: NDArray[np.bool_], total: Array) -> Array:
    """Return the leaves with those `inside` scaled in proportion, to add up to `total`."""
    own, result = leaves[inside], leaves.copy()
    sizes = np.abs(own) + ~own.any(axis=0)
    shares, gap = sizes / sizes.sum(axis=0), total - own.sum(axis=0)
    result[inside] = shares * total if (own >= 0).all() else own + shares * gap
    return result
