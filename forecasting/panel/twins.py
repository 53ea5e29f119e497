"""One total that is split in two ways, such as by nationality and by gate, with no crossed series.

Each further split hangs from a twin: a total of its own, which is held equal to the first.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.panel import blanks, headings
from forecasting.panel.figures import Figures
from forecasting.panel.hierarchy import Hierarchy

_MADE = re.compile(r"(.+) \(split \d+\)", re.DOTALL)


def twin_name(total: str, number: int = 2) -> str:
    return f"{total} (split {number})"


def named_after(name: str) -> str | None:
    """The total of which `name` is a `twin_name`."""
    return found[1] if (found := _MADE.fullmatch(name)) else None


def twins_of(hierarchy: Hierarchy) -> dict[str, str]:
    """Each total that equals the largest one but shares no part with it, and that one's name."""
    table, leaves_of = hierarchy.table, hierarchy.leaves_of
    roots = [name for name in hierarchy.roots if _goes_on(table[list(leaves_of[name])])]
    if len(roots) < 2:
        return {}
    sizes = table[roots].iloc[-blanks.year_of(table.index) :].abs().mean()
    largest = [name for name in roots if sizes[name] >= sizes.max() / 2]
    largest.sort(
        key=lambda name: (
            name in hierarchy.made,
            named_after(name) is not None,
            not headings.says_everything(name),
            hierarchy.place[name],
        )
    )
    twins, taken = {}, set[str]().union(*(leaves_of[name] for name in largest[:1]))
    for name in largest[1:]:
        if not taken & leaves_of[name] and _is_same(hierarchy, largest[0], name):
            twins[name] = largest[0]
            taken |= leaves_of[name]
    return twins


class Halves(NamedTuple):
    """Two runs of series that seem to count the same things. The second may fall short."""

    whole: list[str]
    again: list[str]
    is_sure: bool  # their sums agree, or the table's subtotals mark where one ends


def halves_of(hierarchy: Hierarchy, names: Sequence[str]) -> Halves | None:
    """Where `names`, in the table's order, would count everything twice if they were added up."""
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
            figures = Figures(pd.concat([total, values[again]], axis=1))
            parts = range(1, len(again) + 1)
            if figures.equals(0, parts, len(names)):
                return Halves(whole, again, is_sure=True)
            if figures.nearly_make_up(0, parts):
                return Halves(whole, again, is_sure=cut in marked)
    return None


def _goes_on(parts: pd.DataFrame) -> bool:
    return not blanks.has_ended(parts.to_numpy().T, blanks.year_of(parts.index)).all()


def _is_same(hierarchy: Hierarchy, total: str, other: str) -> bool:
    if named_after(other) == total and other in hierarchy.made:
        return True  # it is a copy
    own = sorted(hierarchy.leaves_of[other]) if other in hierarchy.made else [other]
    return Figures(hierarchy.table[[total, *own]]).equals(0, range(1, len(own) + 1))
