"""Which series of a table can be added up, and which one to open on."""

import numpy as np
import pandas as pd

from forecasting.data.frequency import calendar_of
from forecasting.data.quantity import units
from forecasting.data.reading import words
from forecasting.data.reading.about import About

FEWEST_VALUES = 3  # to work with
_COMPLETE = 0.95  # of the values that the fullest series has


def rates_in(table: pd.DataFrame, about: About) -> set[str]:
    """Return the series that cannot be added up, such as rates, prices and indices."""
    calendar = calendar_of(table.index)
    said = {name: about.quantity_of(name, period=calendar.unit) for name in table.columns.tolist()}
    suspected = [name for name, quantity in said.items() if not quantity.is_addable]
    rows = zip(suspected, table[suspected].to_numpy(dtype=float).T, strict=True)
    checked = {name: said[name].given(values, calendar.per_year) for name, values in rows}
    return {name for name, each in checked.items() if not (each.is_addable or each.is_unsure)}


def main_series(table: pd.DataFrame, about: About) -> str:
    """Return the series to open on: the total, or else the largest complete one.

    Rates, running sums and any Other come last. In trade, the value of exports comes first.
    """
    counts = table.count()
    names = list(counts.index[counts >= min(FEWEST_VALUES, counts.max())])
    rates = rates_in(table, about)
    names = [n for n in names if n not in rates and not words.SO_FAR.search(n)] or names
    names = [n for n in names if not words.REST.search(n)] or names
    names = _export_values(names, about)
    fullest = counts[names].max()
    long = [name for name in names if 2 * counts[name] > fullest]
    totals = [
        n for n in long if all(map(words.EVERYTHING.fullmatch, _part_labels(about.path_of(n))))
    ]
    worded = [name for name in long if words.SOME_TOTAL.search(name)]
    complete = [name for name in names if counts[name] >= _COMPLETE * fullest]
    candidates = totals or (worded if len(worded) == 1 else complete)  # several are subtotals
    with np.errstate(over="ignore"):
        return str(table[candidates].abs().sum().idxmax())


def _export_values(names: list[str], about: About) -> list[str]:
    """Keep exports where there are other flows of trade, and values where there are weights."""
    texts = {
        name: " ".join((name, *about.path_of(name), about.units.get(name, ""))) for name in names
    }
    for wanted, other in ((words.EXPORTS, words.OTHER_FLOWS), (words.WORTH, words.WEIGHT)):
        rest = [name for name in names if not other.search(texts[name])]
        if len(rest) < len(names):
            names = [name for name in rest if wanted.search(texts[name])] or names
    return names


def _part_labels(path: tuple[str, ...]) -> list[str]:
    """Return the labels that say which part a series is, rather than what it measures."""
    return [label for label in path if label and not units.is_unit(label)] or [""]
