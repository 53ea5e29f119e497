"""The latest periods of a table, which some series have and others do not yet.

A late part is estimated by its usual share of what is known. Where its total is published, the late
parts are then scaled to what the others leave of it. So every series is forecast from one period.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.core.messages import Message
from forecasting.data.publication import placeholder_warning, published_length
from forecasting.data.series import Array
from forecasting.panel import blanks
from forecasting.panel.hierarchy import Hierarchy
from forecasting.panel.late_values import by_share
from forecasting.panel.reconciliation import scaled_to


def without_placeholders(table: pd.DataFrame) -> tuple[pd.DataFrame, dict[Message, list[str]]]:
    """Return a table with blanks for the zeros and copies at its end.

    The second result maps each warning about them to the series that it concerns.
    Among many series, some end in that way by chance. So each group with the same placeholders must
    also stand out in the table. Any other series that stops with such a group then belongs to it.
    """
    written, year = table.to_numpy(dtype=float).T, blanks.year_of(table.index)
    found: dict[tuple[Message, int], list[int]] = defaultdict(list)
    for place, (_, y) in enumerate(table.items()):
        if warning := placeholder_warning(y):
            found[warning, published_length(y)].append(place)
    values = written.copy()
    warnings: dict[Message, list[str]] = defaultdict(list)
    suspects = [place for places in found.values() for place in places]
    for (warning, length), places in found.items():
        if _stand_out(written, places, suspects, length, year):
            before, last, end = written[:, length - 2], written[:, length - 1], written[:, length:]
            is_alike = (end == last[:, None] * bool(np.nansum(end[places]))).all(axis=1)
            is_alike &= (last != before) & (last != 0) & ~np.isin(range(len(values)), suspects)
            places = sorted([*places, *np.flatnonzero(is_alike)])
            values[places, length:] = np.nan
            warnings[warning] += table.columns[places].tolist()
    return pd.DataFrame(values.T, table.index, table.columns), dict(warnings)


def _stand_out(
    values: Array, places: list[int], suspects: list[int], start: int, year: int
) -> bool:
    """Return whether the placeholders of some rows, from `start` on, are no accident in a table.

    Zeros must take more of the table than the rows that are no `suspects` lost to zeros in any
    period of the year before. Copies must last for several periods, or be in most rows.
    """
    ends = values[places, start:]
    if np.nansum(ends):
        return bool(np.isfinite(ends).sum() > len(places) or 2 * len(places) > len(values))
    sizes = np.abs(values[:, max(start - year - 1, 0) : start])
    shares = np.nan_to_num(sizes) / (np.nansum(sizes, axis=0) + 1e-300)
    lost = np.delete(shares[:, :-1] * (sizes[:, 1:] == 0), suspects, axis=0)
    return bool(shares[places, -1].sum() > lost.sum(axis=0).max(initial=0))


def with_estimates(hierarchy: Hierarchy) -> Hierarchy:
    """Return a hierarchy with its late series estimated, up to each total's last reported period.

    That is the last period in which the total is known, or else most of it is.
    """
    table = hierarchy.table
    values = dict(zip(table.columns, table.to_numpy(copy=True).T, strict=True))
    lengths = {name: int(blanks.lengths(values[name])) for name in hierarchy.names}
    for root in hierarchy.roots:
        if same := hierarchy.second_groupings.get(root):
            values[root] = np.where(np.isnan(values[root]), values[same], values[root])
        _estimate_under(root, hierarchy, values)
    estimated = {
        name: table.index[length]
        for name, length in lengths.items()
        if blanks.lengths(values[name]) > length
    }
    table = pd.DataFrame(np.array([*values.values()]).T, table.index, table.columns)
    return replace(hierarchy, table=table, estimated_from=estimated)


def _estimate_under(root: str, hierarchy: Hierarchy, values: Mapping[str, Array]) -> None:
    """Fill in the ends of `values`, for a total and all that it holds."""
    index, leaves = hierarchy.table.index, sorted(hierarchy.leaves_of[root] - hierarchy.ended)
    if not leaves:
        return
    rows, year = np.array([values[leaf] for leaf in leaves]), blanks.year_of(index)
    end = max(int(blanks.lengths(values[root])), blanks.reported_length(rows, year))
    rows, lengths = rows[:, :end], blanks.lengths(rows)
    is_late = (np.arange(end) >= lengths[:, None]) & (lengths[:, None] > 0)
    if not is_late.any():
        return
    known = np.array([values[name][:end] for name in _known_in(end - 1, root, hierarchy, values)])
    guide = blanks.added(known, np.zeros(len(known), dtype=bool), year)
    for place in np.flatnonzero(is_late.any(axis=1)):
        estimates = by_share(pd.Series(rows[place], index[:end]), guide)
        rows[place] = np.where(is_late[place], estimates, rows[place])
    totals = [name for name in hierarchy.parts if name == root or name in hierarchy.below(root)]
    is_open, sums = is_late.copy(), {}
    for total in sorted(totals, key=lambda name: len(hierarchy.leaves_of[name])):
        inside = sums[total] = np.array([leaf in hierarchy.leaves_of[total] for leaf in leaves])
        if total not in hierarchy.made or total in hierarchy.second_groupings:
            for period in np.flatnonzero(is_open[inside].any(axis=0)):
                late = inside & is_open[:, period]
                left = values[total][period] - np.nansum(rows[inside & ~late, period])
                if left > 0 or (np.isfinite(left) and np.nanmin(rows[late]) < 0):
                    rows[:, [period]] = scaled_to(rows[:, [period]], late, np.array([left]))
                    is_open[late, period] = False
    for leaf, row in zip(leaves, rows, strict=True):
        values[leaf][:end] = row
    for total, inside in sums.items():
        is_blank = is_late[inside].any(axis=0) & np.isnan(values[total][:end])
        values[total][:end][is_blank] = np.nansum(rows[inside], axis=0)[is_blank]


def _known_in(
    period: int, name: str, hierarchy: Hierarchy, values: Mapping[str, Array]
) -> list[str]:
    """Return the fewest series that hold all that is known of a series in some period."""
    if np.isfinite(values[name][period]):
        return [name]
    parts = hierarchy.parts.get(name, ())
    return [known for part in parts for known in _known_in(period, part, hierarchy, values)]
