"""One total that is split in two ways, such as by nationality and by gate, with no crossed series.

Each further split hangs from a twin: a total of its own, which is held equal to the first.
"""

import re
from collections.abc import Sequence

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


def as_splits(table: pd.DataFrame, names: Sequence[str]) -> list[list[str]]:
    """`names` in two lists if the first few add up to the same as the rest, and else in one."""
    values, places = table[list(names)], np.arange(len(names))
    sums = values.dropna(how="all").fillna(0).cumsum(axis=1).to_numpy()
    cut = int(np.abs(2 * sums - sums[:, -1:]).sum(axis=0).argmin()) + 1
    if 2 <= cut <= len(names) - 2:
        first = values.iloc[:, :cut].sum(axis=1, min_count=1)
        figures = Figures(pd.concat([values, first], axis=1))
        if figures.equals(len(names), places[cut:].tolist(), len(names)):
            return [list(names[:cut]), list(names[cut:])]
    return [list(names)]


def _goes_on(parts: pd.DataFrame) -> bool:
    return not blanks.has_ended(parts.to_numpy().T, blanks.year_of(parts.index)).all()


def _is_same(hierarchy: Hierarchy, total: str, other: str) -> bool:
    if named_after(other) == total and other in hierarchy.made and total not in hierarchy.made:
        return True  # it is a copy of the published total
    own = sorted(hierarchy.leaves_of[other]) if other in hierarchy.made else [other]
    return Figures(hierarchy.table[[total, *own]]).equals(0, range(1, len(own) + 1))
