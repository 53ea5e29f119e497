"""Harmonic pairs: the sine and the cosine that together make one cycle."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from forecasting.core.errors import InputError
from forecasting.ssa.decomposition import Decomposition, weighted_correlation
from forecasting.ssa.roots import esprit
from forecasting.ssa.spectrum import dominant_frequencies, is_trend

_ALIKE = 0.6  # the least ratio of the two singular values
_TIED = 0.8  # the least w-correlation
_STEADY = 0.85  # the least modulus: two unrelated waves do not turn into each other
_RESOLVED = 4  # cycles that a series must show for its periodogram to place them
_REACH = 2  # another component of about the same size may come between the two


@dataclass(frozen=True)
class Pair:
    """Two components that make one cycle."""

    first: int
    second: int
    frequency: float

    @property
    def components(self) -> tuple[int, int]:
        return self.first, self.second


# Every regrouping asks for the pairs, so they are kept for as long as their decomposition is.
_FOUND: WeakKeyDictionary[Decomposition, list[Pair]] = WeakKeyDictionary()


def pair_frequency(ssa: Decomposition, first: int, second: int) -> float | None:
    """Return the frequency of the cycle that two components make, or None if they make none.

    They make one if they are alike in size and frequency, and either their series are closely
    w-correlated or moving the window on rotates the one into the other, as with a slow cycle.
    """
    columns = [first - 1, second - 1]
    smaller, larger = np.sort(ssa.singular_values[columns])
    if ssa.is_negligible(max(first, second)) or smaller < _ALIKE * larger:
        return None
    if np.ptp(ssa.frequencies[columns]) > min(1.5 / ssa.window, 0.05):
        return None
    peak = float(dominant_frequencies(ssa.series_of([first, second])))
    is_sharp = peak * len(ssa.values) >= _RESOLVED
    if is_sharp and abs(weighted_correlation(ssa.elementary[columns], ssa.weights)[0, 1]) > _TIED:
        return peak
    rotation = _rotation(ssa, first, second)
    # ESPRIT is pulled aside by whatever else the two hold, so the peak is better where it is sharp.
    return peak if rotation and is_sharp else rotation


def _rotation(ssa: Decomposition, first: int, second: int) -> float | None:
    """Return the frequency of ESPRIT's roots, if they are complex and near the unit circle."""
    try:
        root = esprit(ssa, [first, second])[0]
    except InputError:
        return None
    rotates = root.frequency < 0.5 and not is_trend(root.frequency, len(ssa.values))
    return root.frequency if rotates and root.modulus >= _STEADY else None


def pairs_of(ssa: Decomposition) -> list[Pair]:
    """Return the pairs among all the components, largest first. No component is in two."""
    if ssa not in _FOUND:
        _FOUND[ssa] = _find_pairs(ssa)
    return _FOUND[ssa]


def frequency_of(ssa: Decomposition, number: int) -> float:
    """Return a component's frequency, which is its pair's if it is half of one."""
    of_pair = (pair.frequency for pair in pairs_of(ssa) if number in pair.components)
    return next(of_pair, float(ssa.frequencies[number - 1]))


def _find_pairs(ssa: Decomposition) -> list[Pair]:
    pairs: list[Pair] = []
    taken: set[int] = set()
    for first in range(1, ssa.count):
        for second in range(first + 1, min(first + _REACH, ssa.count) + 1):
            if taken.isdisjoint((first, second)) and (found := pair_frequency(ssa, first, second)):
                pairs.append(Pair(first, second, found))
                taken.update((first, second))
    return pairs
