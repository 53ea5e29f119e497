"""The ways to change a grouping by hand. Each takes groups and gives new ones."""

from collections.abc import Collection, Iterable, Sequence

from forecasting.ssa.notation import Groups
from forecasting.ssa.pairs import Pair


def with_new_group(groups: Groups, components: Collection[int]) -> Groups:
    """Return the groups with these components moved into a new one."""
    if set(components) in map(set, groups):
        return groups
    return _tidy([*_less(groups, components), components])


def added_to(groups: Groups, position: int, components: Collection[int]) -> Groups:
    """Return the groups with these components moved into the one at `position`.

    Moving all of another group merges the two.
    """
    changed = _less(groups, components)
    changed[position].update(components)
    return _tidy(changed)


def sent_to_remainder(groups: Groups, components: Collection[int]) -> Groups:
    return _tidy(_less(groups, components))


def split(groups: Groups, position: int, pairs: Sequence[Pair]) -> Groups:
    """Return the groups with one cut into its pairs and single components, or a pair in two."""
    group = set(groups[position])
    whole = [pair.components for pair in pairs if set(pair.components) < group]
    singles = [(number,) for number in group.difference(*whole)]
    return _tidy([*groups[:position], *sorted([*whole, *singles]), *groups[position + 1 :]])


def _less(groups: Groups, components: Collection[int]) -> list[set[int]]:
    return [set(group).difference(components) for group in groups]


def _tidy(groups: Iterable[Collection[int]]) -> Groups:
    return tuple(tuple(sorted(group)) for group in groups if group)
