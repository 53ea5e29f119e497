"""Which column of a new file continues which series of the project."""

from collections import Counter
from collections.abc import Callable, Iterable

import pandas as pd

from forecasting.data.quantity import split_unit

_FEWEST_EQUAL = 3  # values that two series must share to be known for one without their names
_LATEST_PERIODS = 60  # in which such values are looked for


def matches(old: pd.DataFrame, new: pd.DataFrame) -> dict[str, str]:
    """Map each column of `new` that continues a series of `old` to the name of that series.

    A column is known by its name, then by its name without case, spacing and unit, and last by
    its values.
    """
    found: dict[str, str] = {}
    for key in (str, _plain, lambda name: _plain(split_unit(name)[0])):
        columns = _by_key(new.columns.difference(list(found)), key)
        series = _by_key(old.columns.difference(list(found.values())), key)
        found |= {columns[each]: series[each] for each in columns.keys() & series.keys()}
    found |= _by_values(old.drop(columns=list(found.values())), new.drop(columns=list(found)))
    return {column: found[column] for column in new.columns if column in found}


def _plain(name: str) -> str:
    return " ".join(name.replace("_", " ").casefold().split())


def _by_key(names: Iterable[str], key: Callable[[str], str]) -> dict[str, str]:
    """Return the names under their keys, leaving out any key that two of them share."""
    keys = {name: key(name) for name in names}
    counts = Counter(keys.values())
    return {each: name for name, each in keys.items() if counts[each] == 1}


def _by_values(old: pd.DataFrame, new: pd.DataFrame) -> dict[str, str]:
    shared = old.index.intersection(new.index)[-_LATEST_PERIODS:]
    if old.empty or new.empty or shared.empty:
        return {}
    old, new = old.loc[shared], new.loc[shared]
    pairs = _telling_values(new, "column").merge(_telling_values(old, "series"))
    equal = pairs.groupby(["column", "series"])["value"].nunique()
    return {
        column: series
        for (column, series), count in equal[equal >= _FEWEST_EQUAL].items()
        if 2 * (new[column] == old[series]).sum() > (new[column] + old[series]).count()
        and count == equal[column].max() == equal.loc[:, series].max()
    }


def _telling_values(table: pd.DataFrame, names: str) -> pd.DataFrame:
    """Return a row for each value that no other column has in the same period."""
    rows = table.rename_axis("date").melt(var_name=names, ignore_index=False).reset_index()
    return rows.dropna().drop_duplicates(["date", "value"], keep=False)
