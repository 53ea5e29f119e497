"""Automatic groupings of components."""

from dataclasses import dataclass

import numpy as np

from forecasting.data.series import calendar_of
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.notation import Groups
from forecasting.ssa.spectrum import dominant_frequencies, name_cycle, periodogram


@dataclass(frozen=True)
class Grouping:
    """Named groups. Components in none of them are noise."""

    groups: Groups
    names: tuple[str, ...]


def name_groups(ssa: Decomposition, groups: Groups) -> tuple[str, ...]:
    """A different label for each group, from its dominant period."""
    series = np.array([ssa.series_of(group) for group in groups])
    names: list[str] = []
    for frequency in dominant_frequencies(series):
        name = base = name_cycle(frequency, len(ssa.values), calendar_of(ssa.index))
        copy = 1
        while name in names:
            copy += 1
            name = f"{base} {copy}"
        names.append(name)
    return tuple(names)


def default_grouping(ssa: Decomposition) -> Grouping:
    """The trend and the pairs that come before the first component that is neither."""
    count = min(ssa.count, 20)
    frequencies = dominant_frequencies(ssa.elementary[:count])
    together = np.abs(ssa.w_correlation(count))
    trend: list[int] = []
    pairs: list[tuple[int, ...]] = []
    i = 0
    while i < count and (i == 0 or ssa.contributions[i] > 1e-20):
        close = i + 1 < count and abs(frequencies[i] - frequencies[i + 1]) < 1 / ssa.window
        if close and frequencies[i] > 0 and together[i, i + 1] > 0.8:
            pairs.append((i + 1, i + 2))
            i += 1
        elif i == 0 or frequencies[i] < 0.5 / ssa.window:
            trend.append(i + 1)
        else:
            break
        i += 1
    groups = (*([tuple(trend)] if trend else []), *pairs)
    return Grouping(groups, name_groups(ssa, groups))


def frequency_bands(ssa: Decomposition, bands: int) -> Grouping:
    """Cut [0, 0.5] into equal bands; a component joins the one that holds most of its power."""
    frequencies, power = periodogram(ssa.elementary)
    band_of = np.minimum((frequencies * 2 * bands).astype(int), bands - 1)
    home = (power @ (band_of[:, None] == np.arange(bands))).argmax(axis=1)
    groups = tuple(tuple((np.flatnonzero(home == band) + 1).tolist()) for band in np.unique(home))
    return Grouping(groups, name_groups(ssa, groups))
