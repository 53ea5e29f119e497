"""Changes by hand to an SSA model. The user points at numbers; the model stores their meaning."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

from forecasting.core.errors import InputError
from forecasting.models.base import Spec
from forecasting.models.hybrids.split import REMAINDER, SsaSplit
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.ssa import editing
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.meaning import SEASONS, Meaning, chosen, find, keeping_pairs
from forecasting.ssa.notation import Groups, check_groups
from forecasting.ssa.pairs import pair_frequency, pairs_of

MAX_NAME = 60


@dataclass(frozen=True)
class _Group:
    meaning: Meaning
    numbers: tuple[int, ...]
    name: str
    partner: Spec


def regrouped(model: SsaHybrid, split: SsaSplit, numbers: Groups) -> SsaHybrid:
    """Return the model with other groups. A group that is much the same keeps its typed name.

    A group has the partner that most of its components had, so the parts of a split group keep
    theirs. Where groups are merged, a partner of their own comes before the model's usual one.
    A group that has no component on this span cannot be pointed at, and stays as it is.
    """
    numbers = tuple(filter(None, numbers))
    if not (numbers or model.has_trend_stage):
        raise InputError("That would leave nothing to forecast. Keep at least one group.")
    if numbers:
        numbers = check_groups(numbers, split.ssa.count)
    old = _groups(model, split)
    groups = []
    for meaning, each in zip(_meanings(split, numbers), numbers, strict=True):
        merged = _carried_on_by(each, old, numbers)
        sources = [group.partner for group in old for number in group.numbers if number in each]
        usual = max(sources, key=sources.count, default=model.partner)
        own = (group.partner for group in merged if group.partner != model.partner)
        name = next((group.name for group in merged if group.name), "")
        groups.append(_Group(meaning, each, name, next(own, usual)))
    return _holding(model, split, [*groups, *(group for group in old if not group.numbers)])


def with_settings(model: SsaHybrid, split: SsaSplit, **settings: Any) -> SsaHybrid:
    """Return the model with other settings. Groups stored as waves are first chosen anew."""
    if model.has_ranked_groups:
        model = regrouped(model, split, split.numbers)
    return model.but(**settings)


def without_group(model: SsaHybrid, split: SsaSplit, position: int) -> SsaHybrid:
    """Return the model with one group's components moved to the remainder."""
    groups = _groups(model, split)
    if groups[position].numbers:
        return regrouped(model, split, split.numbers[:position] + split.numbers[position + 1 :])
    return _holding(model, split, groups[:position] + groups[position + 1 :])


def renamed(model: SsaHybrid, split: SsaSplit, position: int, name: str) -> SsaHybrid:
    """Return the model with a group renamed. An empty name restores the automatic one."""
    name, groups = " ".join(name.split())[:MAX_NAME], _groups(model, split)
    others = (*split.names[:position], *split.names[position + 1 :], REMAINDER)
    if name in map(str, (*others, *([split.trend_name] if split.stage else []))):
        raise InputError("The name {name} is taken. Choose another.", name=name)
    groups[position] = replace(groups[position], name=name)
    return _holding(model, split, groups)


def with_partner(
    model: SsaHybrid, split: SsaSplit, position: int | None, partner: Spec
) -> SsaHybrid:
    """Return the model with a partner for one group, or for the trend if `position` is None."""
    if position is None:
        return model.but(trend_partner=None if partner == model.partner else partner)
    groups = _groups(model, split)
    groups[position] = replace(groups[position], partner=partner)
    return _holding(model, split, groups)


def with_one_partner(model: SsaHybrid, partner: Spec) -> SsaHybrid:
    return model.but(partner=partner, partners=(), trend_partner=None)


def with_trend(model: SsaHybrid, split: SsaSplit, numbers: Collection[int]) -> SsaHybrid:
    """Return the model with these components in the trend, which always holds the first."""
    assert split.stage is not None
    others = sorted(set(numbers) - {1})
    return model.but(trend_components=_meaning(split, others, split.stage.shown))


def unmixing(model: SsaHybrid, split: SsaSplit, components: Sequence[int]) -> SsaHybrid:
    """Return the model with only these components rotated apart, and regrouped."""
    season, plain = split.history.usable_season, model.but(unmix=()).split(split.history)
    touched = {*find([model.unmix], plain.ssa, season)[0], *components}
    model = model.but(unmix=_meaning(split, components, plain.ssa))
    after = model.split(split.history)
    spared = [tuple(sorted(set(group) - touched)) for group in split.numbers]
    fresh = editing.split((tuple(touched),), 0, pairs_of(after.ssa))
    if len(touched) == 2 and pair_frequency(after.ssa, *sorted(touched)):
        fresh = (tuple(sorted(touched)),)
    return regrouped(model, after, tuple(sorted([*filter(None, spared), *fresh])))


def _groups(model: SsaHybrid, split: SsaSplit) -> list[_Group]:
    names = model.names or [""] * len(split.numbers)
    return [
        _Group(meaning, numbers, name, model.partner_of(position))
        for position, (meaning, numbers, name) in enumerate(
            zip(split.meanings, split.numbers, names, strict=True)
        )
    ]


def _holding(model: SsaHybrid, split: SsaSplit, groups: Sequence[_Group]) -> SsaHybrid:
    meanings = [group.meaning for group in groups]
    if model.bands:  # a band's numbers hold for this span alone
        meanings = _meanings(split, tuple(group.numbers for group in groups))
    names, partners = [group.name for group in groups], [group.partner for group in groups]
    return model.with_groups(
        meanings,
        split,
        names=names if any(names) else (),
        partners=() if all(partner == model.partner for partner in partners) else partners,
    )


def _meaning(split: SsaSplit, components: Sequence[int], ssa: Decomposition) -> Meaning:
    """Return how the model stores some components of a decomposition."""
    return split.model.meaning_of(components, ssa, split.history.usable_season)


def _meanings(split: SsaSplit, numbers: Groups) -> list[Meaning]:
    """Return each group's stored form: "the seasons" where that is true, else its components."""
    ssa, season = split.ssa, split.history.usable_season
    meanings = [_meaning(split, group, ssa) for group in numbers]
    seasonal = [sum(number in split.seasonal for number in group) for group in numbers]
    if split.seasonal and sum(seasonal) == len(split.seasonal):
        position = seasonal.index(max(seasonal))
        group = numbers[position]
        others = [number for number in group if number not in split.seasonal]
        harmonics = {split.seasonal[number] for number in group if number in split.seasonal}
        if len(harmonics) > 1 or seasonal[position] == len(split.seasonal):
            meanings[position] = keeping_pairs((SEASONS, *chosen(others, ssa, season)), group, ssa)
    return meanings


def _carried_on_by(new: tuple[int, ...], old: Sequence[_Group], numbers: Groups) -> list[_Group]:
    """Return the old groups of which `new` holds more than any other does, largest first."""
    owners = {number: group for group in numbers for number in group}
    carried = []
    for group in sorted(old, key=lambda group: group.numbers):
        homes = [owners[number] for number in group.numbers if number in owners]
        if max(homes, key=homes.count, default=None) == new:
            carried.append(group)
    return carried
