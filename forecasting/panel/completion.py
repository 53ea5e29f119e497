"""Completing a table to a hierarchy in which every total is the sum of its parts."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from graphlib import CycleError

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import listed
from forecasting.data.reading.about import About
from forecasting.data.reading.totals import rates_in
from forecasting.data.reading.words import JOINER
from forecasting.data.series import checked_series
from forecasting.panel import headings
from forecasting.panel.balancing import balanced
from forecasting.panel.finding import find_parts
from forecasting.panel.hierarchy import OTHER, UNLABELLED, Hierarchy, free_name, other_name
from forecasting.panel.new_total import addable, objection_to_adding, unconfirmed_totals
from forecasting.panel.ragged_ends import without_placeholders
from forecasting.panel.second_groupings import (
    find_double_count,
    find_second_groupings,
    second_total_name,
    totals_in_order,
)

Parts = Mapping[str, Sequence[str]]


def checked_table(table: pd.DataFrame) -> pd.DataFrame:
    """Return a caller's table as floats on a regular calendar, with texts for names."""
    if not isinstance(table, pd.DataFrame):
        raise InputError(
            "Expected a table with a column for each series, not {kind}.", kind=type(table).__name__
        )
    if table.empty or not table.count().any():
        raise InputError("The table has no values. Choose a span that holds data.")
    about = About.of_attrs(table.attrs)
    labels = [tuple(map(str, n)) if isinstance(n, tuple) else (str(n),) for n in table.columns]
    names = [JOINER.join(filter(None, label)) for label in labels]
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise InputError("Two series are called {name!r}. Give each its own name.", name=name)
    if table.columns.nlevels > 1:
        levels = tuple(str(level or "") for level in table.columns.names)
        about = replace(about, levels=levels, paths=dict(zip(names, labels, strict=True)))
    columns = {}
    for name, (_, y) in zip(names, table.items(), strict=True):
        try:
            columns[name] = checked_series(y) if y.count() else np.nan
        except InputError as error:
            raise InputError(error.message.within(name)) from None
    checked = pd.DataFrame(columns)
    checked.attrs = about.to_attrs()
    return checked


def hierarchy_of(
    table: pd.DataFrame,
    parts: Parts | None = None,
    total: str = "",
    about: About | None = None,
    is_confirmed: bool = False,
) -> Hierarchy:
    """Return the totals of a table, with an "Other" wherever the parts fall short.

    Args:
        table: Floats on a regular calendar, with distinct names.
        parts: The direct parts of each total. A total that the table lacks is made. By default
            they are found, and crossed headings get a total for each product and each market.
        total: A name for a new total of all the amounts that are in no other.
        about: What the file says. By default the table's `attrs` do.
        is_confirmed: Whether the user has seen any objection to `total`. If not, it is refused.
    """
    about = about or About.of_attrs(table.attrs)
    table = table.copy(deep=False)
    table.attrs = {}  # or each series would carry the whole tree of headings
    published = without_placeholders(table)[0]
    given = find_parts(published, about) if parts is None else _checked(parts, table, about)
    structure = _Structure(published, given, about)
    if total:
        structure.add_total(total, is_confirmed)
    if parts is None:
        structure.add_margins()
    whole = balanced(table, structure.parts, is_given=parts is not None)
    notes = unconfirmed_totals(whole, about) if parts is None else ()
    return replace(whole, kinds=structure.kinds, notes=(*whole.notes, *notes))


def _checked(parts: Parts, table: pd.DataFrame, about: About) -> dict[str, list[str]]:
    is_listed = isinstance(parts, Mapping) and all(
        isinstance(names, list | tuple | set | pd.Index | pd.Series | np.ndarray)
        for names in parts.values()
    )
    if not is_listed:
        raise InputError("Give the parts as a mapping from each total to a list of its parts.")
    known, checked = {*table.columns, *map(str, parts)}, {}
    for total, names in parts.items():
        own_other = (OTHER, other_name(total))  # from an earlier result: it is made afresh
        kept = [name for name in map(str, names) if name in known or name not in own_other]
        if unknown := [name for name in kept if name not in known]:
            raise InputError(
                "There is no series {name!r}, which is given as a part of {total}.",
                name=unknown[0],
                total=total,
            )
        if not kept:
            raise InputError("{total} has no parts. Give it some, or leave it out.", total=total)
        checked[str(total)] = kept
    used = {*checked, *(name for names in checked.values() for name in names)}
    if rates := sorted(rates_in(table, about) & used):
        raise InputError(
            "Rates, shares, prices and indices cannot be added up: {names}.", names=listed(rates)
        )
    return checked


class _Structure:
    """The totals of a table and their parts, as more are added to them."""

    def __init__(self, table: pd.DataFrame, parts: dict[str, list[str]], about: About) -> None:
        self.table, self.parts, self.about = table, parts, about
        self.kinds: dict[str, str] = {}
        self._check_shape()

    def _shape(self) -> Hierarchy:
        names = list(dict.fromkeys([*self.table.columns, *self.parts]))
        parts = {total: tuple(each) for total, each in self.parts.items()}
        return Hierarchy(self.table.reindex(columns=names), parts)

    def _check_shape(self) -> None:
        try:
            order = totals_in_order(self.parts, self.table.columns)
        except CycleError as error:
            raise InputError("{name} would be a part of itself.", name=error.args[1][0]) from None
        leaves_of = self._shape().leaves_of
        for total in order:
            counts = Counter(leaf for part in self.parts[total] for leaf in leaves_of[part])
            name, count = counts.most_common(1)[0]
            if count > 1:
                raise InputError(
                    "{name} would be counted twice in {total}.", name=name, total=total
                )

    def add_total(self, name: str, is_confirmed: bool) -> None:
        if name in self.parts:
            return
        shape = self._shape()
        table = shape.table.copy()
        made = frozenset(self.parts.keys() - self.table.columns)
        for each in made:
            table[each] = table[list(shape.leaves_of[each])].sum(axis=1)
        shape = Hierarchy(table, shape.parts, made)
        names = addable(replace(shape, second_groupings=find_second_groupings(shape)), self.about)
        if not names:
            raise InputError(
                "A total of {names} would mean nothing: they are rates or averages, differ in "
                "their units, or have a total already.",
                names=listed(self.table.columns),
            )
        if name in self.table.columns:
            raise InputError("There is a series {name!r} already. Choose another name.", name=name)
        if not is_confirmed and (objection := objection_to_adding(shape, names, self.about)):
            raise InputError(
                "{reason} Say which series make up {total} with parts= or --parts.",
                reason=objection.reason,
                total=name,
            )
        added, doubled = {name: names}, find_double_count(shape, names)
        if doubled and doubled.is_sure:
            added = {name: doubled.whole, second_total_name(name): doubled.again}
        self.parts = added | self.parts

    def add_margins(self) -> None:
        """Add a total for each label of crossed headings, such as each product and each market."""
        shape = self._shape()
        if shape.top is None:
            return
        leaves = [leaf for leaf in shape.leaves if leaf in shape.leaves_of[shape.top]]
        known = {shape.leaves_of[total]: total for total in self.parts}
        families = []
        for kind, labels in headings.labels_of(leaves, self.about):
            groups = defaultdict(list)
            for leaf, label in labels.items():
                groups[label].append(leaf)
            is_outline = 2 * len(groups.get("", ())) > len(leaves)
            if is_outline or not 1 < len(groups) <= 0.75 * len(labels):
                continue
            family = []
            for label, members in groups.items():
                name = known.get(frozenset(members)) if len(members) > 1 else None
                if name is None and label in self.parts:
                    name = label
                elif name is None:
                    label = label or UNLABELLED
                    wishes = label, f"{label} ({kind or 'all'})"
                    name = free_name(wishes, [*self.table.columns, *self.parts])
                    self.parts[name] = members
                self.kinds[name] = kind
                family.append(name)
            families.append([*family, *(leaf for leaf in leaves if leaf not in labels)])
        if families and set(self.parts[shape.top]) == set(leaves):
            self.parts[shape.top] = min(families, key=len)
