"""Keeping forecasts that add up within the floors and caps of their series."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from forecasting.data.series import Array
from forecasting.panel.reconciliation import scaled_to


class Limit(NamedTuple):
    """The least and the most that some leaves may add up to, in each column."""

    members: NDArray[np.bool_]
    lowest: Array
    highest: Array


def kept_within(leaves: Array, limits: Sequence[Limit], inside: NDArray[np.bool_]) -> Array:
    """Return the leaves within `limits`. The others `inside` make up for it, in proportion.

    The sum of the leaves `inside` changes only for a limit of its own. If that sum leaves no room,
    they pass their limits.
    """
    leaves, total = leaves.copy(), leaves[inside].sum(axis=0)
    for limit in limits:
        if np.array_equal(limit.members, inside):
            total = np.clip(total, limit.lowest, limit.highest)
    is_free = np.repeat(inside[:, None], leaves.shape[1], axis=1)
    for _ in range(len(limits) + 1):
        before = is_free.sum()
        for members, lowest, highest in sorted(limits, key=lambda each: each.members.sum()):
            own = leaves[members].sum(axis=0)
            wanted = np.clip(own, lowest, highest)
            if (is_off := ~np.isclose(own, wanted, rtol=1e-12, atol=0)).any():
                leaves[:, is_off] = scaled_to(leaves[:, is_off], members, wanted[is_off])
                is_free[np.ix_(members, is_off)] = False
        if is_free.sum() == before:
            break
        sizes = np.abs(leaves) * is_free
        room, gap = sizes.sum(axis=0), total - leaves[inside].sum(axis=0)
        leaves += sizes * np.maximum(gap / np.where(room > 0, room, np.inf), -1)
    return scaled_to(leaves, inside, total)
