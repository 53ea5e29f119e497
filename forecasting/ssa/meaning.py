"""Groups stored as what they are, so that their components can be found again on any span.

Component numbers change with every new month and every window. What stays is a component's period,
and its place by size among those of about that period.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import Annotated, Any, Final, Literal, TypeAlias

import numpy as np
from pydantic import BeforeValidator, Field, PositiveInt

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.notation import Groups, check_groups
from forecasting.ssa.pairs import frequency_of
from forecasting.ssa.seasons import seasonal_components
from forecasting.ssa.spectrum import is_trend

SEASONS: Final = "seasons"  # every seasonal component that no other group holds


class Wave(Frozen):
    """Some of the components of about one period. A cycle is the largest two."""

    period: float | None = Field(ge=2)  # None for what is too slow to have one
    ranks: tuple[PositiveInt, ...] = Field((1, 2), min_length=1)


Member: TypeAlias = int | Literal["seasons"] | Wave
Meaning: TypeAlias = tuple[Member, ...]


def is_literal(group: Iterable[Member]) -> bool:
    return all(isinstance(member, int) for member in group)


def _checked(groups: Any) -> Any:
    """Groups of numbers as `check_groups` gives them, and others with their waves validated."""
    if not isinstance(groups, list | tuple):
        return check_groups(groups)
    listed = [[group] if isinstance(group, str | dict | Wave) else group for group in groups]
    members = [member for group in listed if isinstance(group, list | tuple) for member in group]
    if listed and not any(isinstance(m, dict | Wave) or m == SEASONS for m in members):
        return check_groups(groups)
    if not all(isinstance(group, list | tuple) and group for group in listed):
        raise InputError("Every group must be a list that holds something.")
    return [[Wave.build(**m) if isinstance(m, dict) else m for m in group] for group in listed]


Meanings = Annotated[tuple[Meaning, ...], BeforeValidator(_checked)]


def harmonics(ssa: Decomposition, season: int) -> dict[int, int]:
    """For each seasonal component, how many times it turns in one season."""
    if season == 1:
        return {}
    leading = ssa.vectors[:, : 2 * season]
    columns = np.flatnonzero(seasonal_components(leading, season))
    turns = np.exp(
        -2j * np.pi * np.outer(np.arange(1, season // 2 + 1), range(ssa.window)) / season
    )
    strongest = np.abs(turns @ leading[:, columns]).argmax(axis=0) + 1
    found = zip((columns + 1).tolist(), strongest.tolist(), strict=True)
    return {number: harmonic for number, harmonic in found if not ssa.is_negligible(number)}


def find(groups: Sequence[Meaning], ssa: Decomposition, season: int) -> Groups:
    """Each group's components in a decomposition. One that has none there is empty."""
    seasonal = harmonics(ssa, season)
    found = [[member for member in group if isinstance(member, int)] for group in groups]
    if any(found):
        check_groups(list(filter(None, found)), ssa.count)
    taken = {number for numbers in found for number in numbers}

    def take(numbers: list[int], offered: Iterable[int]) -> None:
        numbers += [number for number in offered if number not in taken]
        taken.update(numbers)

    for numbers, group in zip(found, groups, strict=True):
        for wave in (member for member in group if isinstance(member, Wave)):
            near = _near(wave.period, ssa, season, seasonal)
            take(numbers, (near[rank - 1] for rank in wave.ranks if rank <= len(near)))
    for numbers, group in zip(found, groups, strict=True):
        take(numbers, seasonal if SEASONS in group else ())
    return tuple(tuple(sorted(numbers)) for numbers in found)


def describe(components: Collection[int], ssa: Decomposition, season: int) -> tuple[Wave, ...]:
    """The waves that `find` turns into exactly these components, the largest's first."""
    seasonal = harmonics(ssa, season)
    ranks: dict[float | None, list[int]] = {}
    for number in sorted(components):
        periods: list[float | None]
        if number in seasonal:
            periods = [_rounded(season / seasonal[number])]
        else:
            frequencies = (frequency_of(ssa, number), ssa.frequencies[number - 1])
            periods = [_period(f, len(ssa.values)) for f in frequencies]
            periods.append(1 / max(ssa.frequencies[number - 1], 1e-9))
        near = {period: _near(period, ssa, season, seasonal) for period in periods}
        period = next(period for period in periods if number in near[period])
        ranks.setdefault(period, []).append(near[period].index(number) + 1)
    return tuple(Wave(period=period, ranks=tuple(each)) for period, each in ranks.items())


def _near(
    period: float | None, ssa: Decomposition, season: int, seasonal: dict[int, int]
) -> list[int]:
    """The components of about a period, largest first. A season's are only of their own."""
    exact = [number for number, turns in seasonal.items() if _rounded(season / turns) == period]
    gaps = np.abs(ssa.frequencies - (1 / period if period else 0.0))
    close = np.flatnonzero(gaps <= max(1 / ssa.window, 0 if period else 1.5 / len(ssa.values))) + 1
    return exact + [number for number in close.tolist() if number not in seasonal]


def _period(frequency: float, length: int) -> float | None:
    return None if is_trend(frequency, length) else _rounded(1 / frequency)


def _rounded(period: float) -> float:
    return float(f"{period:.3g}")
