"""Changes by hand to an SSA model. The user points at numbers; a steady model stores meanings."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from forecasting.core.errors import InputError
from forecasting.models.base import Spec
from forecasting.models.hybrids.component import ComponentHybrid
from forecasting.models.hybrids.settings import REMAINDER
from forecasting.models.hybrids.split import Split
from forecasting.ssa import editing
from forecasting.ssa.meaning import SEASONS, Meaning, describe, find
from forecasting.ssa.notation import Groups, check_groups
from forecasting.ssa.pairs import pair_frequency, pairs_of

MAX_NAME = 60


@dataclass(frozen=True)
class _Group:
    meaning: Meaning
    numbers: tuple[int, ...]
    name: str
    partner: Spec


def regrouped(model: ComponentHybrid, split: Split, numbers: Groups) -> ComponentHybrid:
    """With other groups. One that is much the same keeps its partner, and any typed name.

    A group that has no component on this span cannot be pointed at, and stays as it is.
    """
    numbers = tuple(filter(None, numbers))
    if not (numbers or model.has_trend_stage):
        raise InputError("That would leave nothing to forecast. Keep at least one group.")
    if numbers:
        numbers = check_groups(numbers, split.ssa.count)
    old = _groups(model, split)
    heirs = _heirs(old, numbers)
    groups = [
        replace(heirs.get(at, _Group((), (), "", model.partner)), meaning=meaning, numbers=each)
        for at, (meaning, each) in enumerate(
            zip(_meanings(split, numbers, heirs), numbers, strict=True)
        )
    ]
    return _holding(model, split, [*groups, *(group for group in old if not group.numbers)])


def without_group(model: ComponentHybrid, split: Split, position: int) -> ComponentHybrid:
    """Its components join the remainder."""
    groups = _groups(model, split)
    if groups[position].numbers:
        return regrouped(model, split, split.numbers[:position] + split.numbers[position + 1 :])
    return _holding(model, split, groups[:position] + groups[position + 1 :])


def renamed(model: ComponentHybrid, split: Split, position: int, name: str) -> ComponentHybrid:
    """An empty name gives the group back the one that says what it is."""
    name, groups = " ".join(name.split())[:MAX_NAME], _groups(model, split)
    others = (*split.names[:position], *split.names[position + 1 :], REMAINDER)
    if name in map(str, (*others, *([split.trend_name] if split.stage else []))):
        raise InputError("The name {name} is taken. Choose another.", name=name)
    groups[position] = replace(groups[position], name=name)
    return _holding(model, split, groups)


def with_partner(
    model: ComponentHybrid, split: Split, position: int | None, partner: Spec
) -> ComponentHybrid:
    """With a partner for one group, or for the trend stage if `position` is None."""
    if position is None:
        return model.but(trend_partner=None if partner == model.partner else partner)
    groups = _groups(model, split)
    groups[position] = replace(groups[position], partner=partner)
    return _holding(model, split, groups)


def with_one_partner(model: ComponentHybrid, partner: Spec) -> ComponentHybrid:
    return model.but(partner=partner, partners=(), trend_partner=None)


def with_trend(model: ComponentHybrid, split: Split, numbers: Collection[int]) -> ComponentHybrid:
    """With these components of the first stage in the trend. The first is always there."""
    assert split.stage is not None
    others = sorted(set(numbers) - {1})
    season = split.history.usable_season
    meaning = describe(others, split.stage.shown, season) if model.is_steady else others
    return model.but(trend_components=meaning)


def unmixing(model: ComponentHybrid, split: Split, components: Sequence[int]) -> ComponentHybrid:
    """With these components rotated apart, and no others. All that change are regrouped."""
    season, plain = split.history.usable_season, Split.of(model.but(unmix=()), split.history)
    touched = {*find([model.unmix], plain.ssa, season)[0], *components}
    meaning = describe(components, plain.ssa, season) if model.is_steady else components
    model = model.but(unmix=meaning)
    after = Split.of(model, split.history)
    spared = [tuple(sorted(set(group) - touched)) for group in split.numbers]
    fresh = editing.split((tuple(touched),), 0, pairs_of(after.ssa))
    if len(touched) == 2 and pair_frequency(after.ssa, *sorted(touched)):
        fresh = (tuple(sorted(touched)),)
    return regrouped(model, after, tuple(sorted([*filter(None, spared), *fresh])))


def _groups(model: ComponentHybrid, split: Split) -> list[_Group]:
    names = model.names or [""] * len(split.numbers)
    return [
        _Group(meaning, numbers, name, model.partner_of(position))
        for position, (meaning, numbers, name) in enumerate(
            zip(split.meanings, split.numbers, names, strict=True)
        )
    ]


def _holding(model: ComponentHybrid, split: Split, groups: Sequence[_Group]) -> ComponentHybrid:
    meanings = [group.meaning for group in groups]
    if model.is_steady and model.bands:  # a band's numbers hold for this span alone
        meanings = _meanings(split, tuple(group.numbers for group in groups), {})
    names, partners = [group.name for group in groups], [group.partner for group in groups]
    return model.but(
        groups=meanings,
        names=names if any(names) else (),
        partners=() if all(partner == model.partner for partner in partners) else partners,
        window=model.window if model.is_steady else split.ssa.window,
        bands=None,
        basis=None,
    )


def _meanings(split: Split, numbers: Groups, heirs: dict[int, _Group]) -> list[Meaning]:
    """What each group is: "the seasons" wherever that is true, and else a list of waves."""
    if not split.model.is_steady:
        return list(numbers)
    ssa, season = split.ssa, split.history.usable_season
    meanings: list[Meaning] = [describe(group, ssa, season) for group in numbers]
    for position, heir in heirs.items():
        if heir.numbers == numbers[position] and not {SEASONS, *heir.numbers} & {*heir.meaning}:
            meanings[position] = heir.meaning
    seasonal = [sum(number in split.seasonal for number in group) for group in numbers]
    if split.seasonal and sum(seasonal) == len(split.seasonal):
        position = seasonal.index(max(seasonal))
        others = [number for number in numbers[position] if number not in split.seasonal]
        harmonics = {split.seasonal[n] for n in numbers[position] if n in split.seasonal}
        if len(harmonics) > 1 or seasonal[position] == len(split.seasonal):
            meanings[position] = (SEASONS, *describe(others, ssa, season))
    return meanings


def _heirs(old: Sequence[_Group], numbers: Groups) -> dict[int, _Group]:
    """For a position in `numbers`, the old group that it carries on.

    An old group lives on in whichever new one holds most of it. Where two old ones meet, the one
    with the larger component does.
    """
    owner = {number: position for position, group in enumerate(numbers) for number in group}
    heirs: dict[int, _Group] = {}
    for group in sorted(old, key=lambda group: group.numbers):
        if homes := [owner[number] for number in group.numbers if number in owner]:
            heirs.setdefault(max(homes, key=homes.count), group)
    return heirs
