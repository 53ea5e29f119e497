"""Carrying a grouping to another span of the series, where the numbers may have changed."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.errors import InputError
from forecasting.data.series import Array
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.notation import Groups

POOR_MATCH = 0.7


@dataclass(frozen=True)
class Match:
    """The groups' component numbers in another decomposition, and how well they match."""

    groups: Groups
    quality: tuple[float, ...]  # per group, from 0 (unrelated subspaces) to 1 (the same)


def basis_of(ssa: Decomposition, groups: Groups) -> Array:
    """Return the grouped components' eigenvectors, in the groups' order: window x components."""
    return ssa.subspace([number for group in groups for number in group]).vectors


def match_groups(groups: Groups, basis: Array, ssa: Decomposition) -> Match:
    """Give each group the components of `ssa` that lie most nearly in its old subspace.

    Args:
        groups: The grouping as it was chosen.
        basis: `basis_of` that grouping, on the decomposition on which it was chosen.
        ssa: A decomposition of another span, with the same window.
    """
    sizes = [len(group) for group in groups]
    if sum(sizes) > ssa.count:
        raise InputError(
            "The grouping has {needed} components, and this span gives only {count}. Use a "
            "shorter window or a longer span.",
            needed=sum(sizes),
            count=ssa.count,
        )
    owner = np.repeat(np.arange(len(groups)), sizes)
    squared_cosines = (basis.T @ ssa.vectors) ** 2
    overlap = np.array([squared_cosines[owner == g].sum(axis=0) for g in range(len(groups))])
    chosen = _assign(overlap[owner])
    members = [np.sort(chosen[owner == g]) for g in range(len(groups))]
    return Match(
        tuple(tuple((columns + 1).tolist()) for columns in members),
        tuple(float(overlap[g, columns].mean()) for g, columns in enumerate(members)),
    )


def _assign(gain: Array) -> Array:
    from scipy.optimize import linear_sum_assignment

    return linear_sum_assignment(gain, maximize=True)[1]
