"""Automatic groupings of components. Each says why it put every component where it did."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.notation import Groups, format_group
from forecasting.ssa.pairs import Pair, frequency_of, pair_frequency, pairs_of
from forecasting.ssa.spectrum import (
    describe_period,
    dominant_frequencies,
    is_trend,
    name_cycle,
    periodogram,
)

_MOST_BY_DEFAULT = 20


@dataclass(frozen=True)
class Grouping:
    """Groups of components, with the reason for each component's place.

    Components that are in no group make the remainder.
    """

    groups: Groups
    reasons: tuple[Message, ...] = ()  # one for every component, in order


def name_group(ssa: Decomposition, group: Sequence[int]) -> Message:
    """Return a group's name, from its dominant period."""
    return name_cycle(group_frequency(ssa, group), len(ssa.values), calendar_of(ssa.index))


def group_frequency(ssa: Decomposition, group: Sequence[int]) -> float:
    """Return a group's dominant frequency, which is that of its pair if it is one."""
    if len(group) == 1:
        return frequency_of(ssa, group[0])
    of_pair = pair_frequency(ssa, *group) if len(group) == 2 else None
    return of_pair or float(dominant_frequencies(ssa.series_of(group)))


def default_grouping(ssa: Decomposition) -> Grouping:
    """Group the leading trend components and pairs, up to the first that is neither or small."""
    pairs = {pair.first: pair for pair in pairs_of(ssa)}
    cycles: list[tuple[int, ...]] = []
    trend: list[int] = []
    reasons: dict[int, Message] = {}
    rest = msg(
        "The default looks at the first {most_by_default} components only.",
        most_by_default=_MOST_BY_DEFAULT,
    )
    for number in range(1, min(ssa.count, _MOST_BY_DEFAULT) + 1):
        if number in reasons:
            continue
        members = pairs[number].components if number in pairs else (number,)
        if number > 1 and not _stands_out(ssa, members):
            reasons[number] = msg(
                "It is no larger than noise would make it, so the signal ends here."
            )
        elif number in pairs:
            cycles.append(members)
            reasons |= _pair_reasons(ssa, pairs[number])
            continue
        elif number == 1 or _is_slow(ssa, number):
            trend.append(number)
            reasons[number] = _slow_reason(ssa, number)
            continue
        elif ssa.frequencies[number - 1] > 0.5 - 0.5 / max(ssa.window, 12):
            cycles.append(members)
            reasons[number] = msg("It goes up and down in turn: the one cycle that needs no pair.")
            continue
        else:
            reasons[number] = msg("It is neither slow nor half of a pair, so the signal ends here.")
        rest = msg("It comes after component {number}, where the signal ends.", number=number)
        break
    return _grouping(ssa, [trend, *cycles], reasons, rest)


def harmonic_pairs(ssa: Decomposition, count: int) -> Grouping:
    """Make a group of each pair among the first `count` components, and one of the slow ones."""
    count = _checked(count, ssa.count, "count")
    pairs = [pair for pair in pairs_of(ssa) if pair.second <= count]
    reasons = {n: why for pair in pairs for n, why in _pair_reasons(ssa, pair).items()}
    alone = [number for number in range(1, count + 1) if number not in reasons]
    trend = [n for n in alone if n == 1 or (_is_slow(ssa, n) and not ssa.is_negligible(n))]
    reasons |= dict.fromkeys(
        alone, msg("No neighbour of like size and period makes a cycle with it.")
    )
    reasons |= {number: _slow_reason(ssa, number) for number in trend}
    return _grouping(ssa, [trend, *(pair.components for pair in pairs)], reasons, _beyond(count))


def frequency_bands(ssa: Decomposition, bands: int, count: int | None = None) -> Grouping:
    """Cut [0, 0.5] into equal bands; a component joins the one that holds most of its power."""
    count = _checked(ssa.count if count is None else count, ssa.count, "count")
    bands = _checked(bands, 1000, "bands")
    frequencies, power = periodogram(ssa.elementary[:count])
    band_of = np.minimum((frequencies * 2 * bands).astype(int), bands - 1)
    shares = np.array([np.bincount(band_of, row, bands) for row in power])
    home, units = shares.argmax(axis=1), calendar_of(ssa.index).nouns
    reasons = {}
    for column, band in enumerate(home):
        facts = {"share": shares[column, band], "low": 2 * bands / (band + 1), "units": units}
        reasons[column + 1] = (
            msg(
                "{share:.0%} of its power is at periods of {low:.3g} to {high:.3g} {units}.",
                high=2 * bands / band,
                **facts,
            )
            if band
            else msg(
                "{share:.0%} of its power is at periods of {low:.3g} {units} or more.", **facts
            )
        )
    return _grouping(ssa, _by_label(home), reasons, _beyond(count))


def w_linkage(ssa: Decomposition, count: int) -> Array:
    """Return SciPy's complete-linkage tree of the components, at distance 1 - |w-correlation|."""
    from scipy.cluster.hierarchy import linkage

    distance = 1 - np.abs(ssa.w_correlation(count))
    return linkage(distance[np.triu_indices(count, 1)], "complete")


def w_clusters(ssa: Decomposition, clusters: int, count: int) -> Grouping:
    """Cut the w-correlation tree of the first `count` components into `clusters` groups."""
    count = _checked(count, ssa.count, "count")
    clusters = _checked(clusters, count, "clusters")
    members = {column: [column + 1] for column in range(count)}
    joins = w_linkage(ssa, count)[: count - clusters, :2] if clusters < count else np.empty((0, 2))
    for step, (left, right) in enumerate(joins.astype(int)):
        members[count + step] = sorted(members.pop(left) + members.pop(right))
    together = np.abs(ssa.w_correlation(count)) - np.eye(count)
    reasons = {}
    for group in members.values():
        for number in group:
            row = together[number - 1]
            nearest = max(group, key=lambda other: (other != number, row[other - 1]))
            reasons[number] = (
                msg(
                    "In {group} it is closest to {nearest}: w-correlation {tie:.2f}.",
                    group=format_group(group),
                    nearest=nearest,
                    tie=row[nearest - 1],
                )
                if len(group) > 1
                else msg(
                    "It stands alone: its strongest w-correlation is {tie:.2f}.", tie=row.max()
                )
            )
    return _grouping(ssa, sorted(members.values()), reasons, _beyond(count))


def one_each(ssa: Decomposition, count: int) -> Grouping:
    """Make a group of each of the first `count` components, as Fajar (2019) does."""
    numbers = range(1, _checked(count, ssa.count, "count") + 1)
    reasons = dict.fromkeys(
        numbers, msg("Each of the first {count} components is a group.", count=count)
    )
    return _grouping(ssa, [[number] for number in numbers], reasons, _beyond(count))


def _grouping(
    ssa: Decomposition,
    found: Iterable[Sequence[int]],
    reasons: Mapping[int, Message],
    rest: Message,
) -> Grouping:
    groups = tuple(tuple(group) for group in found if group)
    why = tuple(reasons.get(number, rest) for number in range(1, ssa.count + 1))
    return Grouping(groups, why)


def _by_label(labels: Array) -> list[list[int]]:
    return [(np.flatnonzero(labels == label) + 1).tolist() for label in np.unique(labels)]


def _checked(value: int, most: int, name: str) -> int:
    if not isinstance(value, int | np.integer) or not 1 <= value <= most:
        raise InputError(
            "{name}={value!r} must be a whole number from 1 to {most}.",
            name=name,
            value=value,
            most=most,
        )
    return int(value)


def _beyond(count: int) -> Message:
    return msg("Only the first {count} components were grouped.", count=count)


def _is_slow(ssa: Decomposition, number: int) -> bool:
    """Return whether a component is clearly slower than any season, or else than the window."""
    frequency, seasons = ssa.frequencies[number - 1], calendar_of(ssa.index).cycles
    slowest = 1.5 * max(seasons) if seasons else max(ssa.window / 1.5, 9)
    return is_trend(frequency, len(ssa.values)) or frequency * slowest < 1


def _slow_reason(ssa: Decomposition, number: int) -> Message:
    if not _is_slow(ssa, number):
        return msg("It is the largest component, which is always kept.")
    return msg("It changes more slowly than any season, and is not half of a pair.")


def _pair_reasons(ssa: Decomposition, pair: Pair) -> dict[int, Message]:
    period = describe_period(pair.frequency, len(ssa.values), calendar_of(ssa.index))
    return {
        number: msg(
            "It is about as large as {other}, and the two turn together every {period}.",
            other=other,
            period=period,
        )
        for number, other in (pair.components, pair.components[::-1])
    }


def _stands_out(ssa: Decomposition, members: Sequence[int]) -> bool:
    """Return whether these components exceed what white noise as large as the rest reaches."""
    length, last = len(ssa.values), members[-1]
    side = min(ssa.window, length - ssa.window + 1)
    if ssa.is_negligible(last) or last == side:
        return False
    later = ssa.contributions[last:]
    floor = max(1 - ssa.contributions[:last].sum(), 0.0) / (side - last)
    if ssa.count == side:
        floor = min(floor, 1.5 * np.median(later))  # later cycles would raise the mean
    # Noise gives the largest of many chi-squared means, each over about length / side stretches.
    spread = np.log(side) * side / length
    return bool(ssa.contributions[members[0] - 1] > floor * (1 + np.sqrt(2 * spread) + spread))
