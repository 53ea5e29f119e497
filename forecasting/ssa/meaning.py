"""A group's meaning is a description of its components by which they can be found on any span.

Component numbers change with every new month and every window. What stays is a component's period,
and roughly its place by size. A group made by hand holds `ChosenComponent`s. A long cycle that was
found automatically, and numbers given in Python, are held as `Wave`s.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Annotated, Any, Final, Literal, TypeAlias

import numpy as np
from pydantic import BeforeValidator, Field, PositiveInt

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.notation import Groups, check_groups
from forecasting.ssa.pairs import frequency_of, pairs_of
from forecasting.ssa.seasons import seasonal_components
from forecasting.ssa.spectrum import is_trend

SEASONS: Final = "seasons"  # every seasonal component that no other group holds
PAIRS: Final = "pairs"  # the other half of every pair of which the group holds one


class Wave(Frozen):
    """The components of about one period with these ranks by size. A cycle is the first two."""

    period: float | None = Field(ge=2)  # None for what is too slow to have one
    ranks: tuple[PositiveInt, ...] = Field((1, 2), min_length=1)


class ChosenComponent(Frozen):
    """One component of a group made by hand, as it was in the decomposition where it was chosen."""

    frequency: float = Field(ge=0, le=0.5)
    number: PositiveInt
    seasonal: bool = False


Member: TypeAlias = int | Literal["seasons", "pairs"] | Wave | ChosenComponent
Meaning: TypeAlias = tuple[Member, ...]


def is_literal(group: Iterable[Member]) -> bool:
    """Return whether a group consists of component numbers alone."""
    return all(isinstance(member, int) for member in group)


def _checked(groups: Any) -> Any:
    """Validate the setting `groups`, which may hold numbers or any other members."""
    if not isinstance(groups, list | tuple):
        return check_groups(groups)
    listed = [[group] if isinstance(group, str | dict | Wave) else group for group in groups]
    members = [member for group in listed if isinstance(group, list | tuple) for member in group]
    if listed and not any(isinstance(m, dict | Frozen) or m == SEASONS for m in members):
        return check_groups(groups)
    if not all(isinstance(group, list | tuple) and group for group in listed):
        raise InputError("Every group must be a list that holds something.")
    return [[_built(m) if isinstance(m, dict) else m for m in group] for group in listed]


def _built(fields: dict[str, Any]) -> Wave | ChosenComponent:
    return ChosenComponent.build(**fields) if "frequency" in fields else Wave.build(**fields)


Meanings = Annotated[tuple[Meaning, ...], BeforeValidator(_checked)]


def harmonics(ssa: Decomposition, season: int) -> dict[int, int]:
    """Return the seasonal components' numbers, each with the harmonic that it belongs to."""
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
    """Return each group's component numbers in a decomposition. A group with no match is empty."""
    seasonal = harmonics(ssa, season)
    found = [[member for member in group if isinstance(member, int)] for group in groups]
    if any(found):
        check_groups(list(filter(None, found)), ssa.count)
    taken = {number for numbers in found for number in numbers}

    def take(numbers: list[int], offered: Iterable[int]) -> None:
        numbers += [number for number in offered if number not in taken]
        taken.update(numbers)

    for position, number in _closest(groups, ssa, seasonal):
        take(found[position], [number])
    for numbers, group in zip(found, groups, strict=True):
        for wave in (member for member in group if isinstance(member, Wave)):
            near = _near(wave.period, ssa, season, seasonal)
            take(numbers, (near[rank - 1] for rank in wave.ranks if rank <= len(near)))
    for numbers, group in zip(found, groups, strict=True):
        take(numbers, seasonal if SEASONS in group else ())
    owners = {number: position for position, numbers in enumerate(found) for number in numbers}
    if whole := {position for position, group in enumerate(groups) if PAIRS in group}:
        for pair in pairs_of(ssa):
            if claims := [owners[n] for n in pair.components if owners.get(n) in whole]:
                owners |= dict.fromkeys(pair.components, claims[0])
    return tuple(
        tuple(number for number in sorted(owners) if owners[number] == position)
        for position in range(len(groups))
    )


def chosen(components: Collection[int], ssa: Decomposition, season: int) -> Meaning:
    """Describe components by frequency and number, so that `find` gives exactly them back."""
    seasonal = harmonics(ssa, season)
    return tuple(
        ChosenComponent(
            frequency=round(ssa.frequencies[number - 1], 6),
            number=number,
            seasonal=number in seasonal,
        )
        for number in sorted(components)
    )


def keeping_pairs(meaning: Meaning, components: Collection[int], ssa: Decomposition) -> Meaning:
    """Return `meaning` marked to keep pairs together, unless its components split one here."""
    splits = any(
        (pair.first in components) != (pair.second in components) for pair in pairs_of(ssa)
    )
    return meaning if splits or not meaning else (*meaning, PAIRS)


def _closest(
    groups: Sequence[Meaning], ssa: Decomposition, seasonal: Collection[int]
) -> Iterator[tuple[int, int]]:
    """Yield the group's position and the matching number for each `ChosenComponent` with a match.

    With N values, the distance from a component of frequency f and number n to another is::

        (N (f - f'))² + log(n / n')²

    The closest are matched first. Frequencies more than 1 / window apart never match, and a
    component that was not seasonal takes none from a group of the seasons.
    """
    members = [
        (position, member)
        for position, group in enumerate(groups)
        for member in group
        if isinstance(member, ChosenComponent)
    ]
    if not members:
        return
    numbers = np.arange(1, ssa.count + 1)
    gaps = np.abs(np.array([[member.frequency] for _, member in members]) - ssa.frequencies)
    ratios = np.array([[member.number] for _, member in members]) / numbers
    distances = (len(ssa.values) * gaps) ** 2 + np.log(ratios) ** 2
    distances[gaps > 1 / ssa.window] = np.inf
    if any(SEASONS in group for group in groups):
        others = [not member.seasonal for _, member in members]
        distances[np.outer(others, np.isin(numbers, list(seasonal)))] = np.inf
    while np.isfinite(distances.min()):
        row, column = divmod(int(distances.argmin()), ssa.count)
        distances[row] = distances[:, column] = np.inf
        yield members[row][0], column + 1


def describe(components: Collection[int], ssa: Decomposition, season: int) -> tuple[Wave, ...]:
    """Describe components by period and rank, so that `find` gives exactly them back."""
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
    """Return the components of about a period, largest first. Seasonal ones must match exactly."""
    exact = [number for number, turns in seasonal.items() if _rounded(season / turns) == period]
    gaps = np.abs(ssa.frequencies - (1 / period if period else 0.0))
    close = np.flatnonzero(gaps <= max(1 / ssa.window, 0 if period else 1.5 / len(ssa.values))) + 1
    return exact + [number for number in close.tolist() if number not in seasonal]


def _period(frequency: float, length: int) -> float | None:
    return None if is_trend(frequency, length) else _rounded(1 / frequency)


def _rounded(period: float) -> float:
    return float(f"{period:.3g}")
