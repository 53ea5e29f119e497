"""A search, from the numbers alone, for the series that may add up to a given one."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from forecasting.data.series import Array
from forecasting.panel.sum_checks import SumChecks

_MOST_PERIODS = 400
_CANDIDATES_PER_PERIOD = 4  # beyond which the weights are not determined
_MOST_SIGNED, _MOST_CHANGES = 60, 40
_MOST_PATTERNS, _FEWEST_ALIKE = 4, 12  # of blanks, and the periods that must share one
_NEARLY_WHOLE = 0.3  # the share of the total that may come with weights far from 0 and 1


def likely_subsets(
    checks: SumChecks,
    total: int,
    others: Sequence[int],
    likely: Sequence[int] = (),
    is_exact: bool = True,
) -> Iterator[tuple[list[int], int]]:
    """Yield subsets of `others` that are worth checking, each with the number of candidates.

    Non-negative least squares gives a true part a weight near 1, and any other one near 0. Before
    that, the `likely` ones are tried, with whatever brings them closer. A sum that need not be
    exact is not brought closer, since any small series would help to fill its gap.
    """
    candidates = np.array(others, dtype=int)
    candidates = candidates[checks.sizes[candidates] > 0]
    rows = np.flatnonzero(checks.zeroed[total])[-_MOST_PERIODS:]
    if len(rows) < 3:
        return
    if not (checks.signed.any() and len(candidates) <= _MOST_SIGNED):
        candidates = candidates[checks.holds(total, checks.zeroed[candidates])]
    if (start := np.isin(candidates, likely)).sum() > 1:
        picked = _improved(checks.zeroed[candidates][:, rows], checks.zeroed[total, rows], start)
        if len(picked):
            yield candidates[picked].tolist(), len(candidates)
    if not 0 < len(candidates) <= _CANDIDATES_PER_PERIOD * len(rows):
        return
    for chosen in _periods(checks.blank[candidates][:, rows], rows):
        own = checks.zeroed[total, chosen]
        scale = np.maximum(np.abs(own), 0.1 * checks.sizes[total])
        parts, whole = checks.zeroed[candidates][:, chosen] / scale, own / scale
        if len(picked := _picked(parts, whole, is_exact)):
            yield candidates[picked].tolist(), len(candidates)
        # With more series than periods only a short list is determined: try that of the outsiders.
        if len(candidates) > len(chosen) and len(
            out := _picked(parts, parts.sum(axis=0) - whole, is_exact)
        ):
            yield np.delete(candidates, out).tolist(), len(candidates)


def _periods(blank: NDArray[np.bool_], rows: np.ndarray) -> Iterator[np.ndarray]:
    """Yield all of `rows`, and then subsets of them in which perhaps no true part is blank.

    A total often includes an estimate for a blank part, and other series would stand in for that.
    """
    yield rows
    patterns = Counter(column.tobytes() for column in blank.T)
    for pattern, _ in patterns.most_common(_MOST_PATTERNS):
        alike = rows[~blank[~np.frombuffer(pattern, dtype=bool)].any(axis=0)]
        if max(len(blank) / 2, _FEWEST_ALIKE) <= len(alike) < len(rows):
            yield alike


def _picked(parts: Array, total: Array, is_exact: bool) -> np.ndarray:
    """Return the rows of `parts` whose sum comes closest to `total`, or none if none is close."""
    from scipy.optimize import nnls

    norms = np.maximum(np.linalg.norm(parts, axis=1), 1e-300)
    design, kept = (parts / norms[:, None]).T, np.arange(len(total))
    for _ in range(2):  # the second time without the periods that fit worst, which may be slips
        try:
            solution = nnls(design[kept], total[kept], maxiter=10 * len(parts) + 50)[0]
        except (RuntimeError, ValueError):  # SciPy 1.13 raises the second if no part is left
            return np.array([], dtype=int)
        misses = np.abs(design @ solution - total)
        if misses.max() < 1e-9 or np.median(misses) > 0.02:
            break
        kept = np.flatnonzero(misses <= np.quantile(misses, 0.85))
    weights = solution / norms
    inside = weights > 0.5
    if np.abs(weights - inside) @ norms > _NEARLY_WHOLE * np.linalg.norm(total):
        return np.array([], dtype=int)
    return _improved(parts, total, inside) if is_exact else np.flatnonzero(inside & (weights < 2))


def _improved(parts: Array, total: Array, inside: NDArray[np.bool_]) -> np.ndarray:
    """Add or drop one row at a time while that brings the sum closer to `total`.

    A row that is small beside the rounding may have been given any weight.
    """
    inside, left = inside.copy(), total - parts[inside].sum(axis=0)
    for _ in range(min(len(parts), _MOST_CHANGES)):
        trials = left + np.where(inside, 1, -1)[:, None] * parts
        distances = np.sqrt(np.abs(trials)).sum(axis=1)
        best = int(distances.argmin())
        if distances[best] >= np.sqrt(np.abs(left)).sum():
            break
        inside[best], left = ~inside[best], trials[best]
    return np.flatnonzero(inside)
