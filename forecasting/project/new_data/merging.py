"""The project's table with a file's values in it. No value of the project's is erased."""

import numpy as np
import pandas as pd

from forecasting.core.messages import distinct
from forecasting.data.reading.limits import check_table
from forecasting.project.dataset import Column, Dataset
from forecasting.project.new_data.incoming import Incoming, multiplied
from forecasting.project.new_data.plausibility import differs
from forecasting.project.new_data.stated_units import units_of


def comparable(data: Dataset, file: Dataset) -> tuple[Dataset, Dataset]:
    """Return the project's table and the file's, at the same level of detail.

    If the project holds sums, the file is set against their parts, or else is summed too. Columns
    that the project makes by itself, such as a new total, are in neither.
    """
    given = data.given
    is_detailed = data.sums and len(file.levels) == len(data.levels) + len(data.sums)
    if data.parts and (is_detailed or set(file.names) & set(data.parts.names) - set(data.names)):
        return data.parts.given, file
    if is_detailed:
        file = summed_like(file, data)
        table = file.table
        # A sum of blanks is zero, and must not take the place of a published value.
        is_blank = (table == 0) & given.table.reindex_like(table).notna()
        columns = [c.but(values=table[c.name].mask(is_blank[c.name])) for c in file.columns]
        file = file.but(columns=columns)
    if columns := [each for each in file.columns if each.name not in data.made]:
        file = file.but(columns=columns)
    return given.but(parts=None), file


def summed_like(data: Dataset, model: Dataset) -> Dataset:
    """Repeat on `data` the sums that `model` has and it lacks."""
    for done in model.sums[len(data.sums) :]:
        data = data.summed_over(done.level, done.blanks_are_zero)
    return data


def merged(incoming: Incoming) -> Dataset:
    """Return the project's table with the file's new periods, revised values and new series."""
    data, index = incoming.data, incoming.index
    check_table(len(index), len(data.columns) + len(incoming.added_columns))
    table, new = data.table.reindex(index), incoming.new
    is_replaced = differs(incoming.old, new) | incoming.old.isna() & new.notna()
    table = table.mask(is_replaced.reindex_like(table).eq(True), new)
    columns = [each.but(values=table[each.name].to_numpy()) for each in data.columns]
    for place, column in enumerate(columns):
        if column.file and column.name in incoming.pairs.values():
            columns[place] = column.but(file=column.file.but(name=incoming.file.name))
    columns = [*_in_accepted_units(columns, incoming), *_added(incoming)]
    is_used = np.any([~np.isnan(np.frombuffer(each.values)) for each in columns], axis=0)
    is_used |= index.isin(data.index)
    first, last = np.flatnonzero(is_used)[[0, -1]]
    return data.but(
        first=str(index[first]),
        columns=[each.but(values=np.frombuffer(each.values)[first : last + 1]) for each in columns],
        source=data.source or (incoming.file.source if continues_table(incoming) else ""),
    )


def continues_table(incoming: Incoming) -> bool:
    """Return whether the file continues the project's first table, and not only another's."""
    return any(incoming.data.column(name).file is None for name in incoming.pairs.values())


def _in_accepted_units(columns: list[Column], incoming: Incoming) -> list[Column]:
    """Give a series the file's unit if that cannot be converted and the file replaces it all."""
    old, new = incoming.old, incoming.new
    theirs = {incoming.pairs.get(each.name): each for each in incoming.file.columns}
    restated = {
        name: {"unit": incoming.units[name][0], "quantity": theirs[name].quantity}
        for name, factor in incoming.conversions.items()
        if factor is None and new[name][old[name].notna()].notna().all()
    }
    return [each.but(**restated[each.name]) if each.name in restated else each for each in columns]


def _added(incoming: Incoming) -> list[Column]:
    """Return the new series.

    Each is converted as most of the file's others in the same unit are.
    """
    data, file, units = incoming.data, incoming.file, units_of(incoming.file)
    table, ours = file.table.reindex(incoming.index), {each.name: each for each in data.columns}
    siblings = pd.DataFrame(
        [(units[column], name, incoming.scales[name]) for column, name in incoming.pairs.items()],
        columns=["unit", "series", "scale"],
    )
    typical = siblings.sort_values("scale").groupby("unit").agg(lambda it: it.iloc[len(it) // 2])
    columns = [each for each in file.columns if each.name not in incoming.pairs]
    added, continued = [], list(incoming.pairs.values())
    for column, name in zip(columns, distinct((c.name for c in columns), data.names), strict=True):
        values, unit = table[column.name], units[column.name]
        own: dict[str, object] = {"unit": unit if unit != data.unit else ""}
        if unit in typical.index and typical.at[unit, "scale"] != 1:
            values = multiplied(values, typical.at[unit, "scale"])
            sibling = ours[typical.at[unit, "series"]]
            own = {"unit": sibling.unit, "quantity": sibling.quantity}
        path = column.path if incoming.pairs and len(column.path) == len(data.levels) else ()
        own["file"] = ours[continued[0]].file if continued else file.file_of(column.name)
        added.append(column.but(name=str(name), values=values.to_numpy(), path=path, **own))
    return added
