"""Sums over one label of the headings, such as the port. They are a level of the hierarchy."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import distinct
from forecasting.data.quantity import Unit
from forecasting.data.reading import words
from forecasting.data.reading.about import About
from forecasting.data.reading.totals import FEWEST_VALUES, rates_in
from forecasting.panel import blanks, headings
from forecasting.panel.hierarchy import TOTAL, UNLABELLED, Hierarchy
from forecasting.panel.sum_checks import REVISION

Path = tuple[str, ...]


@dataclass(frozen=True)
class SummedTable:
    """A table of sums, with counts of what was left out of them."""

    table: pd.DataFrame
    about: About
    blanks: int  # cells without a value, among the parts
    overlapping: int  # series that would have been counted twice, as a total and its parts are
    rates: int  # series that cannot be added up


def summable_levels(table: pd.DataFrame, about: About) -> list[int]:
    """Return the levels of the headings over which some amounts of one kind can be added up.

    That is not so for regions over their countries, where only the unlabelled rows would meet.
    """
    rates = rates_in(table, about)
    amounts = [name for name in table.columns.tolist() if name not in rates]
    groupings = (_groups(amounts, about, level) for level in range(len(about.levels)))
    return [
        level
        for level, groups in enumerate(groupings)
        if any(len(group) > 1 and (any(rest) or not rest) for rest, group in groups.items())
        and all(_are_alike(group, about, level) for group in groups.values())
    ]


def sum_over(
    table: pd.DataFrame, about: About, known: Hierarchy, level: int, blanks_are_zero: bool
) -> SummedTable:
    """Add up the series that differ only in their label at one level. Rates are left out.

    Args:
        known: The table's hierarchy, so that no total is added to its own parts.
        level: A place in `about.levels`.
        blanks_are_zero: Whether a blank cell is zero, or else unknown.
    """
    rates = rates_in(table, about)
    groups = _groups([name for name in table if name not in rates], about, level)
    if not groups:
        raise InputError("These are rates, shares, prices or indices, which cannot be added up.")
    if not all(_are_alike(group, about, level) for group in groups.values()):
        raise InputError("These labels are different measures, which cannot be added up.")
    names = _names(list(groups))
    parts = {
        name: _without_overlap(table[group], about, known, level)
        for name, group in zip(names, groups.values(), strict=True)
    }
    added = table[[name for each in parts.values() for name in each]]
    sums = _sums(added, parts, blanks_are_zero).dropna(axis=1, how="all")
    if sums.empty:
        raise InputError("Every sum would have a blank in every period. Count blanks as zero.")
    overlapping = table.shape[1] - len(rates) - added.shape[1]
    levels = about.levels[:level] + about.levels[level + 1 :]
    firsts = {name: group[0] for name, group in zip(names, groups.values(), strict=True)}
    about = replace(
        about,
        levels=levels,
        paths=dict(zip(names, groups, strict=True)) if levels else {},
        units={name: about.units[first] for name, first in firsts.items() if first in about.units},
        quantities={
            name: max(map(about.quantity_of, group), key=lambda quantity: bool(quantity.unit))
            for name, group in zip(names, groups.values(), strict=True)
        },
    )
    blank_cells = int(added.dropna(how="all").isna().to_numpy().sum())
    return SummedTable(sums, about, blank_cells, overlapping, len(rates))


def _sums(table: pd.DataFrame, parts: dict[str, list[str]], blanks_are_zero: bool) -> pd.DataFrame:
    rows, year = table.to_numpy(dtype=float).T, blanks.year_of(table.index)
    rows = blanks.as_zeros(rows) if blanks_are_zero else rows
    ended = blanks.is_behind(rows, year, year)
    places = {name: table.columns.get_indexer(each) for name, each in parts.items()}
    sums = {name: blanks.added(rows[each], ended[each], year) for name, each in places.items()}
    return pd.DataFrame(sums, table.index)


def _groups(names: list[str], about: About, level: int) -> dict[Path, list[str]]:
    groups = defaultdict(list)
    for name in names:
        path = about.path_of(name)
        groups[path[:level] + path[level + 1 :]].append(name)
    return groups


def _are_alike(group: list[str], about: About, level: int) -> bool:
    """Dollars are not added to kilograms, nor a month to its year so far."""
    if len(group) == 1:
        return True
    so_far = {bool(words.SO_FAR.search(about.path_of(name)[level])) for name in group}
    stated = {bool(about.unit_of(name)) for name in group}
    known = {about.unit_key(name) for name in group} - {Unit()}  # one may have been typed for all
    return len(known) <= len(stated) == len(so_far) == 1


def _without_overlap(group: pd.DataFrame, about: About, known: Hierarchy, level: int) -> list[str]:
    """Return the series of a group that count everything in it once.

    A total stands for its parts. A subtotal whose parts were not found is left out, to be safe.
    """
    labels = {name: about.path_of(name)[level] for name in group}
    if len(labels) == 1:
        return list(labels)
    if whole := [name for name, label in labels.items() if headings.says_everything(label)]:
        return whole[:1]
    covered = set().union(*(known.below(name) for name in labels if name in known.parts))
    kept = [name for name in labels if name not in covered]
    worded = [name for name in kept if headings.says_total(labels[name])]
    # A very short table gives the hierarchy too little evidence, even for an exact sum.
    values = group[kept].fillna(0)
    largest = values.abs().sum().idxmax()
    own, rest = values[largest], values.drop(columns=largest).sum(axis=1)
    is_exact = len(kept) > 2 and np.count_nonzero(own) >= FEWEST_VALUES and np.allclose(own, rest)
    if is_exact or (worded == [largest] and (own >= (1 - REVISION) * rest).all()):
        return [largest]
    return [name for name in kept if name in known.parts or name not in worded] or kept


def _names(paths: list[Path]) -> list[str]:
    """Projects store these names, so they are never translated."""
    labelled = ((path[0] or UNLABELLED, *path[1:]) if path else (TOTAL,) for path in paths)
    names = [words.JOINER.join(filter(None, path)) for path in labelled]
    return names if len(set(names)) == len(names) else list(map(str, distinct(names)))
