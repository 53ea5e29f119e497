"""Totals in a table that was read: the series to open on, and sums over a level of its tree."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import distinct
from forecasting.data.frequency import calendar_of
from forecasting.data.quantity import units
from forecasting.data.reading import words
from forecasting.data.reading.about import About
from forecasting.data.series import Array

FEWEST_VALUES = 3  # to work with
_COMPLETE = 0.95  # of the values that the fullest series has
_COVERS = 0.95  # a total is at least this share of the sum of its parts, allowing for revisions
_ROUNDING = 0.005  # a total that nothing marks as one must equal that sum within this share


@dataclass(frozen=True)
class Summed:
    table: pd.DataFrame
    about: About
    blanks: int  # cells without a value, among the parts
    totals: int  # series that were totals already, and were not added to their parts
    rates: int  # series that were left out


def rates_in(table: pd.DataFrame, about: About) -> set[str]:
    """The series that cannot be added up, such as rates, shares, prices, averages and indices."""
    calendar = calendar_of(table.index)
    said = {name: about.quantity_of(name, period=calendar.unit) for name in table.columns.tolist()}
    doubted = [name for name, quantity in said.items() if not quantity.is_addable]
    rows = zip(doubted, table[doubted].to_numpy(dtype=float).T, strict=True)
    checked = {name: said[name].given(values, calendar.per_year) for name, values in rows}
    return {name for name, each in checked.items() if not (each.is_addable or each.is_unsure)}


def main_series(table: pd.DataFrame, about: About) -> str:
    """The total, or else the largest complete series. Rates and running sums come last."""
    counts = table.count()
    names = list(counts.index[counts >= min(FEWEST_VALUES, counts.max())])
    rates = rates_in(table, about)
    names = [n for n in names if n not in rates and not words.SO_FAR.search(n)] or names
    fullest = counts[names].max()
    long = [name for name in names if 2 * counts[name] > fullest]
    totals = [n for n in long if all(map(words.EVERYTHING.fullmatch, _telling(about.path_of(n))))]
    worded = [name for name in long if words.SOME_TOTAL.search(name)]
    complete = [name for name in names if counts[name] >= _COMPLETE * fullest]
    candidates = totals or (worded if len(worded) == 1 else complete)  # several are subtotals
    with np.errstate(over="ignore"):
        return str(table[candidates].abs().sum().idxmax())


def _telling(path: tuple[str, ...]) -> list[str]:
    """The labels that say which part a series is, rather than what it measures."""
    return [label for label in path if label and not units.is_unit(label)] or [""]


def summable_levels(table: pd.DataFrame, about: About) -> list[int]:
    """The levels over which some amounts of one kind can be added up.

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


def sum_over(table: pd.DataFrame, about: About, level: int, blanks_are_zero: bool) -> Summed:
    """One series for each path that remains without `level`. Rates are left out."""
    rates = rates_in(table, about)
    groups = _groups([name for name in table if name not in rates], about, level)
    if not groups:
        raise InputError("These are rates, shares, prices or indices, which cannot be added up.")
    if not all(_are_alike(group, about, level) for group in groups.values()):
        raise InputError("These labels are different measures, which cannot be added up.")
    values = dict(zip(table.columns, table.to_numpy().T, strict=True))
    is_reported = table.notna().any(axis=1).to_numpy()
    sums, blanks, totals = [], 0, 0
    for group in groups.values():
        labels = [about.path_of(name)[level] for name in group]
        parts, passed_over = _parts(labels, np.array([values[name] for name in group]))
        with np.errstate(over="ignore"):
            sums.append(np.nansum(parts, axis=0) if blanks_are_zero else parts.sum(axis=0))
        blanks += int(np.isnan(parts[:, is_reported]).sum())
        totals += passed_over
    names = _names(list(groups))
    summed = pd.DataFrame(np.where(is_reported, sums, np.nan).T, table.index, names)
    summed = summed.dropna(axis=1, how="all")
    if summed.empty:
        raise InputError("Every sum would have a blank in every period. Count blanks as zero.")
    levels = about.levels[:level] + about.levels[level + 1 :]
    own_units = (about.units.get(group[0], "") for group in groups.values())
    about = replace(
        about,
        levels=levels,
        paths=dict(zip(names, groups, strict=True)) if levels else {},
        units={name: unit for name, unit in zip(names, own_units, strict=True) if unit},
        quantities={
            name: about.quantities[group[0]]
            for name, group in zip(names, groups.values(), strict=True)
            if group[0] in about.quantities
        },
    )
    return Summed(summed, about, blanks, totals, len(rates))


def _groups(names: list[str], about: About, level: int) -> dict[tuple[str, ...], list[str]]:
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
    return len({about.unit_key(name) for name in group}) == len(so_far) == 1


@np.errstate(over="ignore", invalid="ignore")
def _parts(labels: list[str], values: Array) -> tuple[Array, int]:
    """The rows to add up, which are the file's own total if it has one; and how many are totals."""
    if len(labels) == 1:
        return values, 0
    sizes = np.nansum(abs(values), axis=1)
    is_whole = np.array([bool(words.EVERYTHING.fullmatch(label)) for label in labels])
    is_total = is_whole | [bool(words.SOME_TOTAL.search(label)) for label in labels]
    largest = int(np.argmax(np.where(is_whole, sizes, -1) if is_whole.any() else sizes))
    others = values[~is_total & (np.arange(len(labels)) != largest)]
    is_marked = is_total[largest] or not labels[largest]
    if is_whole.any() or (len(others) and _is_sum(values[largest], others, is_marked)):
        is_total[largest] = True
        return values[[largest]], int(is_total.sum())
    return (values, 0) if is_total.all() else (values[~is_total], int(is_total.sum()))


def _is_sum(total: Array, parts: Array, is_marked: bool) -> bool:
    """A series that is marked by a word, or by having no label, need only cover its parts."""
    known = np.flatnonzero(~np.isnan(total))
    if len(known) < min(FEWEST_VALUES, len(total)):
        return False
    span = slice(known[0], known[-1] + 1)
    own, added = np.nan_to_num(total[span]), np.nansum(parts[:, span], axis=0)
    if is_marked:
        return bool((own >= _COVERS * added).all() and 2 * np.count_nonzero(added) > len(known))
    return len(parts) > 1 and bool((abs(own - added) <= _ROUNDING * abs(own)).all())


def _names(paths: list[tuple[str, ...]]) -> list[str]:
    """Projects store these, so they are never translated. Trade with no country is no total."""
    labelled = ((path[0] or "(blank)", *path[1:]) if path else ("Total",) for path in paths)
    names = [words.JOINER.join(filter(None, path)) for path in labelled]
    return names if len(set(names)) == len(names) else list(map(str, distinct(names)))
