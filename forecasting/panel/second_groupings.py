"""A total that is grouped in two ways, such as by nationality and by gate, with no crossed series.

The second grouping hangs from a total of its own, the second total, which is held equal to the
first.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.panel import blanks, headings
from forecasting.panel.hierarchy import Hierarchy
from forecasting.panel.sum_checks import SumChecks

_MADE = re.compile(r"(.+) \(split \d+\)", re.DOTALL)


def second_total_name(total: str, number: int = 2) -> str:
    return f"{total} (split {number})"


def first_total_of(name: str) -> str | None:
    """Return the total from which `second_total_name` made this name, if it did."""
    return found[1] if (found := _MADE.fullmatch(name)) else None


def copied_total(name: str, parts: Collection[str], columns: Collection[str]) -> str | None:
    """Return the total that `name` copies, if it is a second total that the table lacks."""
    total = None if name in columns else first_total_of(name)
    return total if total in parts or total in columns else None


def totals_in_order(parts: Mapping[str, Sequence[str]], columns: Collection[str]) -> list[str]:
    """Return the totals, each after its parts and after any total that it copies.

    Raises:
        graphlib.CycleError: If a total is inside itself.
    """
    needs = {
        name: [*each, *filter(None, [copied_total(name, parts, columns)])]
        for name, each in parts.items()
    }
    return [name for name in TopologicalSorter(needs).static_order() if name in parts]


def find_second_groupings(hierarchy: Hierarchy) -> dict[str, str]:
    """Map each total that equals the largest one, but shares no part with it, to that one."""
    table, leaves_of = hierarchy.table, hierarchy.leaves_of
    roots = [name for name in hierarchy.roots if _goes_on(table[list(leaves_of[name])])]
    if len(roots) < 2:
        return {}
    sizes = table[roots].iloc[-blanks.year_of(table.index) :].abs().mean()
    largest = [name for name in roots if sizes[name] >= sizes.max() / 2]
    largest.sort(
        key=lambda name: (
            name in hierarchy.made,
            first_total_of(name) is not None,
            not headings.says_everything(name),
            hierarchy.place[name],
        )
    )
    second_groupings, taken = {}, set[str]().union(*(leaves_of[name] for name in largest[:1]))
    for name in largest[1:]:
        if not taken & leaves_of[name] and _is_same(hierarchy, largest[0], name):
            second_groupings[name] = largest[0]
            taken |= leaves_of[name]
    return second_groupings


class DoubleCount(NamedTuple):
    """Two runs of series that seem to count the same things. The second may fall short."""

    whole: list[str]
    again: list[str]
    is_sure: bool  # their sums agree, or the table's subtotals mark where one ends


def find_double_count(hierarchy: Hierarchy, names: Sequence[str]) -> DoubleCount | None:
    """Return how `names` would count everything twice if they were added up, if they would."""
    values = hierarchy.table[list(names)]
    sums = values.dropna(how="all").fillna(0).cumsum(axis=1).to_numpy()
    middle = int(np.abs(2 * sums - sums[:, -1:]).sum(axis=0).argmin()) + 1
    is_total = [name in hierarchy.parts for name in names]
    edges = (np.flatnonzero(np.diff(is_total)) + 1).tolist()
    marked = edges if len(edges) == 1 else []
    for cut in (cut for cut in (*marked, middle) if 2 <= cut <= len(names) - 2):
        runs = list(names[:cut]), list(names[cut:])
        for whole, again in (runs, runs[::-1]):
            total = values[whole].sum(axis=1, min_count=1)
            checks = SumChecks(pd.concat([total, values[again]], axis=1))
            parts = range(1, len(again) + 1)
            if checks.equals(0, parts, len(names)):
                return DoubleCount(whole, again, is_sure=True)
            if checks.nearly_make_up(0, parts):
                return DoubleCount(whole, again, is_sure=cut in marked)
    return None


def _goes_on(parts: pd.DataFrame) -> bool:
    """Return whether any of the parts may still be published."""
    return bool(parts.iloc[-blanks.LONGEST_DELAY * blanks.year_of(parts.index) :].count().any())


def _is_same(hierarchy: Hierarchy, total: str, other: str) -> bool:
    if first_total_of(other) == total and other in hierarchy.made:
        return True  # it is a copy
    own = sorted(hierarchy.leaves_of[other]) if other in hierarchy.made else [other]
    return SumChecks(hierarchy.table[[total, *own]]).equals(0, range(1, len(own) + 1))
