"""The series that one adjustment can reach: a grand total and all its parts."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from forecasting.data.series import Array
from forecasting.panel.hierarchy import Hierarchy
from forecasting.panel.reconciliation import scaled_to
from forecasting.project.judgement.adjustment import SeriesAdjustment

Members: TypeAlias = NDArray[np.bool_]  # which of a family's leaves a series holds


@dataclass(frozen=True)
class Family:
    """A grand total with each of its groupings. A series in no total is its own only leaf.

    Adjustments change the leaves, and every other series is a sum of those, so all still add up.
    """

    top: str
    groupings: tuple[Hierarchy, ...] = ()  # such as by country and by gate; they share only `top`

    @cached_property
    def leaves(self) -> list[str]:
        return [leaf for tree in self.groupings for leaf in tree.leaves] or [self.top]

    @cached_property
    def names(self) -> list[str]:
        """The total and all its parts."""
        parts = (name for tree in self.groupings for name in tree.names if name != self.top)
        return [self.top, *parts]

    @cached_property
    def wholes(self) -> list[Members]:
        """The leaves of each grouping, which add up to the total."""
        return [self._mask(leaves) for leaves in [t.leaves for t in self.groupings] or [[self.top]]]

    def members(self, name: str) -> Members:
        """Return the leaves that add up to a series."""
        if name == self.top:
            return self.wholes[0]
        return self._mask(next(t.leaves_of[name] for t in self.groupings if name in t.place))

    def other_wholes(self, members: Members) -> list[Members]:
        """Return the leaves of each grouping to which some `members` do not belong."""
        return [whole for whole in self.wholes if not whole[members].any()]

    def holds(self, outer: str, inner: str) -> bool:
        """Return whether all of one series lies within another, or is that other."""
        return outer == self.top or bool(self.members(outer)[self.members(inner)].all())

    def reaches(self, adjusted: str, name: str) -> bool:
        """Return whether an adjustment on one series moves another. It leaves its siblings."""
        changed, members = self.members(adjusted), self.members(name)
        return any(members[moved].any() for moved in (changed, *self.other_wholes(changed)))

    def with_sum(self, leaves: Array, members: Members, wanted: Array) -> Array:
        """Return leaves x periods with the `members` changed in proportion, to add up to `wanted`.

        Each other grouping of the total changes by as much.
        """
        added = wanted - leaves[members].sum(axis=0)
        leaves = scaled_to(leaves, members, wanted)
        for whole in self.other_wholes(members):
            leaves = scaled_to(leaves, whole, leaves[whole].sum(axis=0) + added)
        return leaves

    def in_order(self, adjustments: Iterable[SeriesAdjustment]) -> list[SeriesAdjustment]:
        """Return adjustments in the order in which they are made, however they were entered.

        Percentages come before amounts, and years' figures last; parts come before their totals.
        A what-if is laid over all that is official.
        """

        def place(each: SeriesAdjustment) -> tuple[object, ...]:
            series, it = each
            level = series == self.top, self.members(series).sum()
            return not it.is_official, it.kind == "year", not it.in_percent, level, series, it.start

        return sorted(adjustments, key=place)

    @cached_property
    def _places(self) -> dict[str, int]:
        return {leaf: place for place, leaf in enumerate(self.leaves)}

    def _mask(self, leaves: Iterable[str]) -> Members:
        mask = np.zeros(len(self.leaves), dtype=bool)
        mask[[self._places[leaf] for leaf in leaves]] = True
        return mask
