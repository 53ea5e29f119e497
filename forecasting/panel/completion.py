"""Completing a table to a hierarchy in which every total is the sum of its parts."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, distinct, listed, msg, named
from forecasting.data.reading.about import About
from forecasting.data.reading.totals import rates_in
from forecasting.data.reading.words import JOINER
from forecasting.data.series import Array, checked_series
from forecasting.panel import blanks, headings
from forecasting.panel.finding import find_parts, kinds_of
from forecasting.panel.hierarchy import OTHER, UNLABELLED, Hierarchy
from forecasting.panel.second_groupings import (
    find_double_count,
    find_second_groupings,
    first_total_of,
    second_total_name,
)
from forecasting.panel.sum_checks import REVISION, SumChecks

Parts = Mapping[str, Sequence[str]]
_DWARFS = 0.999
_SLIGHT_BESIDE_OTHER = 0.05  # blank parts of this usual size leave no gap in it
_FAR_OVER = 0.05  # parts that exceed their total by this share of it cannot be its parts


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
    blanks_are_zero: bool | None = None,
) -> Hierarchy:
    """Return the totals of a table, with an "Other" wherever the parts fall short.

    Args:
        table: Floats on a regular calendar, with distinct names.
        parts: The direct parts of each total. A total that the table lacks is made. By default
            they are found, and crossed headings get a total for each product and each market.
        total: A name for a new total of all the amounts that are in no other.
        about: What the file says. By default the table's `attrs` do.
        blanks_are_zero: Whether a blank part is zero. By default the pattern of blanks decides.
    """
    about = about or About.of_attrs(table.attrs)
    table = table.copy(deep=False)
    table.attrs = {}  # or each series would carry the whole tree of headings
    given = find_parts(table, about) if parts is None else _checked(parts, table, about)
    work = _Completion(table, given, about, is_given=parts is not None)
    if total:
        work.add_total(total)
    if parts is None:
        work.add_margins()
    return work.finished(blanks_are_zero)


def addable(hierarchy: Hierarchy, about: About) -> list[str]:
    """Return the series that a new total would add up. None, if such a total means nothing."""
    table = hierarchy.table
    amounts = max(kinds_of(table, about), key=len, default=[])
    held = {
        part for parts in hierarchy.parts.values() for part in parts
    } | hierarchy.second_groupings.keys()
    leaves = {name: hierarchy.leaves_of.get(name, frozenset([name])) for name in amounts}
    taken: set[str] = set()
    for name in sorted(amounts, key=lambda name: -len(leaves[name])):
        if name in held or leaves[name] & taken:
            del leaves[name]
        else:
            taken |= leaves[name]
    loose = [name for name in leaves if name not in hierarchy.parts]
    # A "total" that is no sum of the others is their average, or else overlaps them.
    if any(map(headings.says_everything, leaves)) or sum(map(headings.says_total, loose)) == 1:
        return []
    # Flags of 0 and 1, or one series that dwarfs the rest, mark a series and its drivers.
    values = table[list(leaves)].abs()
    sizes, is_flag = values.mean(), (values.isin([0, 1]) | values.isna()).all() & values.any()
    if len(leaves) < 2 or is_flag.mean() > 0.25 or sizes.max() > _DWARFS * sizes.sum():
        return []
    return list(leaves)


def _checked(parts: Parts, table: pd.DataFrame, about: About) -> dict[str, list[str]]:
    is_listed = isinstance(parts, Mapping) and all(
        isinstance(names, list | tuple | set | pd.Index | pd.Series | np.ndarray)
        for names in parts.values()
    )
    if not is_listed:
        raise InputError("Give the parts as a mapping from each total to a list of its parts.")
    known, checked = {*table.columns, *map(str, parts)}, {}
    for total, names in parts.items():
        own_other = (OTHER, _other_name(total))  # from an earlier result: it is made afresh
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


def _other_name(total: str) -> str:
    return f"{OTHER} ({total})"


def _additions(hierarchy: Hierarchy) -> Iterator[Message]:
    """Yield a note on the Others, and on each second grouping."""
    if short := dict.fromkeys(
        hierarchy.second_groupings.get(t, t) for t in hierarchy.others.values()
    ):
        yield msg(
            "Other stands for whatever the listed parts leave of: {names}.",
            names=listed(hierarchy.title(total) for total in short),
        )
    for second_total, total in hierarchy.second_groupings.items():
        yield msg(
            "{total} is also split into {names}. Both splits add up to the same forecast.",
            total=hierarchy.title(total),
            names=listed(hierarchy.stated[second_total]),
        )


class _Completion:
    """A hierarchy under construction: the values and parts of each series so far."""

    def __init__(
        self, table: pd.DataFrame, parts: dict[str, list[str]], about: About, is_given: bool
    ) -> None:
        self.table, self.parts, self.about, self.is_given = table, parts, about, is_given
        self.values: dict[str, Array] = dict(
            zip(table.columns, table.to_numpy(dtype=float, copy=True).T, strict=True)
        )
        self.year = blanks.year_of(table.index)
        self.others: dict[str, str] = {}
        self.kinds: dict[str, str] = {}
        self.notes: list[Message] = []
        self.warnings: list[Message] = []
        self._check_shape()

    def _order(self) -> list[str]:
        """Return the totals, each after its parts and after any total that it copies."""
        needs = {name: [*parts, *self._copied(name)] for name, parts in self.parts.items()}
        return [name for name in TopologicalSorter(needs).static_order() if name in self.parts]

    def _copied(self, name: str) -> list[str]:
        """Return the total that `name` copies, if it is a second total that the table lacks."""
        total = None if name in self.table.columns else first_total_of(name)
        return [total] if total and (total in self.parts or total in self.table.columns) else []

    def _shape(self) -> Hierarchy:
        names = list(dict.fromkeys([*self.values, *self.parts]))
        parts = {total: tuple(each) for total, each in self.parts.items()}
        return Hierarchy(self.table.reindex(columns=names), parts)

    def _check_shape(self) -> None:
        try:
            order = self._order()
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

    def _free_name(self, *wishes: str) -> str:
        free = (name for name in wishes if name not in self.values and name not in self.parts)
        return next(free, "") or str(distinct(wishes[-1:], [*self.values, *self.parts])[0])

    def add_total(self, name: str) -> None:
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
                "A total of these series would mean nothing: they are rates or averages, differ "
                "in their units, or have a total already."
            )
        if name in self.values:
            raise InputError("There is a series {name!r} already. Choose another name.", name=name)
        added, doubled = {name: names}, find_double_count(shape, names)
        if doubled and doubled.is_sure:
            added = {name: doubled.whole, second_total_name(name): doubled.again}
        elif doubled:
            warning = msg(
                "{total} may count everything twice: {some} add up to about as much as {others}. "
                "If so, take one set out of its parts.",
                total=named(name),
                some=listed(doubled.whole),
                others=listed(doubled.again),
            )
            self.warnings.append(warning)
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
                    name = self._free_name(label, f"{label} ({kind or 'all'})")
                    self.parts[name] = members
                self.kinds[name] = kind
                family.append(name)
            families.append([*family, *(leaf for leaf in leaves if leaf not in labels)])
        if families and set(self.parts[shape.top]) == set(leaves):
            self.parts[shape.top] = min(families, key=len)

    def finished(self, blanks_are_zero: bool | None) -> Hierarchy:
        shape = self._shape()
        self._read_blanks(shape.leaves, blanks_are_zero)
        for total in self._order():
            rows = np.array([self.values[part] for part in self.parts[total]])
            for same in self._copied(total):
                self.values[total] = self.values[same]
            if total in self.values:
                self._balance(total, rows, is_top=shape.leaves_of[total] == set(shape.leaves))
            else:
                leaves = [self.values[leaf] for leaf in sorted(shape.leaves_of[total])]
                is_plain = not self.others and not self.parts.keys() & self.table.columns
                self.values[total] = blanks.added(np.array(leaves) if is_plain else rows, self.year)
        made = [name for name in self.parts if name not in self.table.columns]
        names = [*made, *self.table.columns, *self.others]
        table = pd.DataFrame(np.array([self.values[n] for n in names]).T, self.table.index, names)
        parts = {total: tuple(each) for total, each in self.parts.items()}
        whole = Hierarchy(table, parts, frozenset([*made, *self.others]), self.others, self.kinds)
        whole = replace(
            whole, second_groupings=find_second_groupings(whole), warnings=tuple(self.warnings)
        )
        return replace(whole, notes=(*self.notes, *_additions(whole)))

    def _read_blanks(self, leaves: list[str], are_zeros: bool | None) -> None:
        rows = np.array([self.values[leaf] for leaf in leaves])
        if leaves and (blanks.are_zeros(rows) if are_zeros is None else are_zeros):
            zeros = np.isnan(rows) & ~np.isnan(rows).all(axis=0)
            self.values |= dict(zip(leaves, np.where(zeros, 0.0, rows), strict=True))
            self.notes.append(
                msg(
                    "The table seems to list only the periods with something to report, so "
                    "{count:,} blank cells were counted as zero.",
                    count=int(zeros.sum()),
                )
            )

    def _balance(self, total: str, rows: Array, is_top: bool) -> None:
        """Add an Other if the parts fall short. If not, fill in the blanks that the sum implies."""
        own, parts = self.values[total], range(1, len(rows) + 1)
        checks = SumChecks(pd.DataFrame(np.vstack([own, rows]).T))
        left, rounding = checks.shortfall(0, parts), checks.rounding(0, parts)
        unknown = np.isnan(rows) & ~blanks.is_absent(rows, self.year)
        is_known = ~np.isnan(left) & ~np.isnan(rows).all(axis=0)
        is_slight = checks.sizes[1:] @ unknown <= _SLIGHT_BESIDE_OTHER * np.abs(left)
        is_clear = is_known & (is_slight | (left <= rounding))
        recent = np.flatnonzero(is_clear if is_clear.any() else is_known)[-2 * self.year :]
        beyond = np.where(np.abs(left) > rounding, left, 0)[recent]
        short, over = beyond[beyond > 0].sum(), -beyond[beyond < 0].sum()
        size, is_signed = np.abs(own[recent]).sum(), checks.signed.any()
        if self.is_given and not is_signed and over - short > _FAR_OVER * size:
            raise InputError(
                "The parts of {total} add up to more than it does. Take out any that are not its "
                "parts, or that are inside another part.",
                total=total,
            )
        is_often = np.count_nonzero(beyond) > len(recent) / 4 or np.all(beyond[-2:] > 0)
        if len(recent) and is_often and (is_signed or short > 4 * over):
            name = self._free_name(*[OTHER][:is_top], _other_name(total))
            rest = np.where(is_clear if is_clear.any() else is_known, left, np.nan)
            self.values[name] = rest if is_signed else np.maximum(rest, 0)
            self.parts[total], self.others[name] = [*self.parts[total], name], total
            return
        if short + over > REVISION * size:
            self.warnings.append(
                msg(
                    "{total} differs from the sum of its parts by {share:.1f}% in the latest "
                    "data. The forecasts add up all the same.",
                    total=total,
                    share=100 * (short + over) / (size or short + over),
                )
            )
        is_implied = np.abs(left) <= rounding
        is_alone = (unknown.sum(axis=0) == 1) & (is_signed | (left > 0))
        for name, row, cells in zip(self.parts[total], rows, unknown, strict=True):
            implied = np.where(is_implied, 0.0, np.where(is_alone, left, np.nan))
            self.values[name] = np.where(cells, implied, row)
        self.values[total] = np.where(np.isnan(own), rows.sum(axis=0), own)
