"""Completing a table's values so that every total is the sum of its parts.

A total that the table lacks is added up. One that its parts fall short of gets an "Other". A blank
that a total explains is filled in, and a total that merely skips a blank part is set aside.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, listed, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.gaps import describe_spans, fill_seasonally, runs_of
from forecasting.data.series import Array
from forecasting.panel import blanks
from forecasting.panel.hierarchy import OTHER, Hierarchy, free_name, other_name
from forecasting.panel.ragged_ends import with_estimates, without_placeholders
from forecasting.panel.second_groupings import copied_total, find_second_groupings, totals_in_order
from forecasting.panel.slips import find_slips
from forecasting.panel.sum_checks import REVISION, SumChecks

_SLIGHT_BESIDE_OTHER = 0.05  # blank parts of this usual size leave no gap in it
_FAR_OVER = 0.05  # parts that exceed their total by this share of it cannot be its parts


def balanced(table: pd.DataFrame, parts: Mapping[str, Sequence[str]], is_given: bool) -> Hierarchy:
    """Return the hierarchy of a table, with values that add up to its last reported period.

    Args:
        table: The values as the file has them, with any placeholders.
        parts: The direct parts of each total.
        is_given: Whether the user stated the parts. They are then refused if they exceed a total.
    """
    return _Balancing(table, parts, is_given).run()


class _Balancing:
    """The values and the parts of each series, as they are completed from the leaves upwards."""

    def __init__(
        self, table: pd.DataFrame, parts: Mapping[str, Sequence[str]], is_given: bool
    ) -> None:
        self.table, self.is_given = table, is_given
        self.parts = {total: tuple(each) for total, each in parts.items()}
        self.made = [name for name in parts if name not in table.columns]
        self.shape = Hierarchy(table.reindex(columns=[*table.columns, *self.made]), {**self.parts})
        self.order = totals_in_order(parts, table.columns)
        self.year = blanks.year_of(table.index)
        self.others: dict[str, str] = {}
        self.notes: list[Message] = []
        self.written = _columns(table)
        self._read_blanks_as_zeros()
        published, self.placeholders = without_placeholders(self._frame(self.written))
        self.values = _columns(published)
        self.warnings = [it.within(listed(names)) for it, names in self.placeholders.items()]
        for total in self.order:
            self._blank_stale_ends(total)
        # A published total may go on counting a part for years. Nothing else shows that it exists.
        in_published = set[str]().union(
            *(self.shape.leaves_of[total] for total in parts if total in table.columns)
        )
        self.stopped = self._behind_by(self.year)
        self.ended = self._behind_by(blanks.LONGEST_DELAY * self.year) | self.stopped - in_published
        # For each series, the size of the unexpected blanks in it or in its parts.
        self.missing = dict(
            zip(table, blanks.missing_sizes(self._rows(list(table)), table.index), strict=True)
        )

    def run(self) -> Hierarchy:
        for total in self.order:
            self._set_aside_incomplete(total)
        for total in self.order:
            if copied := copied_total(total, self.parts, self.table.columns):
                self.values[total] = self.values[copied]
            if total in self.values:
                self._correct_slips(total)
                self._balance(total)
            else:
                self._add_up(total)
        names = [*self.made, *self.table.columns, *self.others]
        at_zero = {name for name in self.stopped if self._last_value(name) == 0}
        whole = Hierarchy(
            self._frame({name: self.values[name] for name in names}),
            self.parts,
            made=frozenset([*self.made, *self.others]),
            others=self.others,
            placeholders=self.placeholders,
            ended=frozenset(self.ended | at_zero),
        )
        whole = replace(whole, warnings=(*self.warnings, *self._about_ended(whole)))
        whole = replace(whole, second_groupings=find_second_groupings(whole))
        return with_estimates(replace(whole, notes=(*self.notes, *_additions(whole))))

    def _about_ended(self, whole: Hierarchy) -> Iterator[Message]:
        """Yield a warning for each part of some size that ended lately, since it may be late."""
        for name in filter(whole.ended.__contains__, self.table):
            last = self.table[name].replace(0, np.nan).last_valid_index()
            total = whole.whole_above(name)
            if last not in self.table.index[-blanks.LONGEST_DELAY * self.year :] or not total:
                continue
            if self.table.at[last, name] > blanks.SLIGHT * whole.table.at[last, total]:
                yield msg(
                    "{name} has no value after {last}, so it counts as zero from then on.",
                    name=name,
                    last=last,
                )

    def _frame(self, columns: Mapping[str, Array]) -> pd.DataFrame:
        return pd.DataFrame(np.array([*columns.values()]).T, self.table.index, list(columns))

    def _rows(self, names: Sequence[str]) -> Array:
        return np.array([self.values[name] for name in names])

    def _have_ended(self, names: Sequence[str]) -> NDArray[np.bool_]:
        return np.array([self.shape.leaves_of[name] <= self.ended for name in names])

    def _last_value(self, name: str) -> float:
        return float(self.values[name][blanks.lengths(self.values[name]) - 1])

    def _behind_by(self, periods: int) -> set[str]:
        """Return the leaves that stop more than some periods before most leaves of each total."""
        current: set[str] = set()
        for root in self.shape.roots:
            leaves = sorted(self.shape.leaves_of[root])
            is_behind = blanks.is_behind(self._rows(leaves), periods, self.year)
            current.update(
                leaf for leaf, behind in zip(leaves, is_behind, strict=True) if not behind
            )
        return set(self.shape.leaves) - current

    def _read_blanks_as_zeros(self) -> None:
        leaves = self.shape.leaves
        rows = np.array([self.written[leaf] for leaf in leaves])
        if leaves and blanks.are_zeros(rows):
            zeroed = blanks.as_zeros(rows)
            self.written |= zip(leaves, zeroed, strict=True)
            note = msg(
                "The table seems to list only the periods with something to report, so "
                "{count:,} blank cells were counted as zero.",
                count=int(np.isnan(rows).sum() - np.isnan(zeroed).sum()),
            )
            self.notes.append(note)

    def _blank_stale_ends(self, total: str) -> None:
        """Blank the zeros or copies that end a part, if its total was exact only until then."""
        parts = [part for part in self.parts[total] if part in self.values]
        if total not in self.values or not parts:
            return
        rows = self._rows(parts)
        is_stale = (rows == 0) | (np.diff(rows, prepend=0) == 0)
        starts = blanks.lengths(np.where(is_stale, np.nan, rows))
        left, rounding = _shortfall(self.values[total], rows, self.table.index)
        exact = blanks.lengths(np.where(np.abs(left) <= rounding, left, np.nan))
        for place in np.flatnonzero((starts == exact) & (starts < blanks.lengths(rows))):
            if exact and np.isfinite(left[exact]):
                self.values[parts[place]][exact:] = np.nan

    def _set_aside_incomplete(self, total: str) -> None:
        """Blank a published total where it is the sum of what is written, and a part is missing.

        A spreadsheet's SUM skips a blank and counts a placeholder, and so falls short.
        """
        parts = self.parts[total]
        rows = np.array([self.written[part] for part in parts])
        missing = np.sum([self.missing[part] for part in parts], axis=0)
        if total not in self.table.columns:
            self.written[total], self.missing[total] = np.nansum(rows, axis=0), missing
            return
        if not missing.any():
            return
        left, rounding = _shortfall(self.written[total], rows, self.table.index)
        own, skips = self.values[total], (np.abs(left) <= rounding) & (missing > 0)
        self.missing[total] = np.where(skips, missing, self.missing[total])
        is_short = skips & (missing > blanks.SLIGHT * np.abs(own))
        if not is_short.any():
            return
        leaves = sorted(self.shape.leaves_of[total])
        absent = [leaf for leaf in leaves if self.missing[leaf][is_short].any()]
        written = np.nansum([np.where(self.missing[n] > 0, self.written[n], 0) for n in absent], 0)
        if self._has_not_fallen(own, is_short, missing - written):
            for name in (total, *absent):
                self.missing[name] = np.where(is_short, 0, self.missing[name])
            self.stopped.update(absent)
            return
        self.values[total] = np.where(is_short, np.nan, own)
        warning = msg(
            "The values of {total} for {span} lack real figures for {names}, and were not used.",
            code="odd-end",
            total=total,
            span=describe_spans(runs_of(pd.Series(is_short, self.table.index))),
            names=listed(absent),
        )
        self.warnings.append(warning)

    def _has_not_fallen(self, total: Array, periods: NDArray[np.bool_], lost: Array) -> bool:
        """Return whether a total clearly kept what its parts `lost`, as when markets merge."""
        first, season = int(periods.argmax()), calendar_of(self.table.index).season
        before = total[:first]
        changes = np.diff(before[season:] - before[:-season])[-self.year :]
        if np.isnan(changes).all():
            return False
        fall = fill_seasonally(np.append(before, np.nan), season)[-1] - total[first]
        return bool(max(abs(fall), np.nanmax(np.abs(changes))) < lost[first] / 2)

    def _correct_slips(self, total: str) -> None:
        names = [total, *self.parts[total]]
        rows = self._rows(names)
        for row, period, implied in find_slips(rows, self.year):
            self.values[names[row]][period] = implied
            warning = msg(
                "{name} has {written:,.10g} for {period}, which seems to be mistyped. The sums "
                "imply {implied:,.10g}, so that was used.",
                code="odd-end",
                name=names[row],
                total=total,
                written=rows[row, period],
                period=self.table.index[period],
                implied=implied,
            )
            self.warnings.append(warning)

    def _add_up(self, total: str) -> None:
        names = self.parts[total]
        self.values[total] = blanks.added(self._rows(names), self._have_ended(names), self.year)

    def _balance(self, total: str) -> None:
        """Add an Other if the parts fall short. If not, fill in the blanks that the sum implies."""
        own, parts = self.values[total], self.parts[total]
        rows = self._rows(parts)
        left, rounding = _shortfall(own, rows, self.table.index)
        unknown = np.isnan(rows) & ~blanks.is_absent(rows, self._have_ended(parts))
        unknown |= _counted_before_listed(rows, left, rounding)
        is_known = ~np.isnan(left) & ~np.isnan(rows).all(axis=0)
        is_slight = blanks.sizes_of(rows) @ unknown <= _SLIGHT_BESIDE_OTHER * np.abs(left)
        is_clear = is_known & (is_slight | (left <= rounding))
        is_clear = is_clear if is_clear.any() else is_known
        recent = np.flatnonzero(is_clear)[-2 * self.year :]
        beyond = np.where(np.abs(left) > rounding, left, 0)[recent]
        short, over = beyond[beyond > 0].sum(), -beyond[beyond < 0].sum()
        size, is_signed = np.abs(own[recent]).sum(), (own < 0).any() or (rows < 0).any()
        if self.is_given and not is_signed and over - short > _FAR_OVER * size:
            raise InputError(
                "The parts of {total} add up to more than it does. Take out any that are not its "
                "parts, or that are inside another part.",
                total=total,
            )
        is_often = np.count_nonzero(beyond) > len(recent) / 4 or np.all(beyond[-2:] > 0)
        if len(recent) and is_often and (is_signed or short > 4 * over):
            rest = np.where(is_clear, left, np.nan)
            self._add_other(total, rest if is_signed else np.maximum(rest, 0))
            return
        if short + over > REVISION * size:
            warning = msg(
                "{total} differs from the sum of its parts by {share:.1f}% in the latest "
                "data. The forecasts add up all the same.",
                total=total,
                share=100 * (short + over) / (size or short + over),
            )
            self.warnings.append(warning)
        is_zero = np.abs(left) <= rounding
        is_alone = (unknown.sum(axis=0) == 1) & (is_signed | (left > 0))
        for name, row, cells in zip(parts, rows, unknown, strict=True):
            zero = np.where(self.missing[name] > 0, np.nan, 0.0)
            implied = np.where(is_zero, zero, np.where(is_alone, left, np.nan))
            self.values[name] = np.where(cells, implied, row)
        self.values[total] = np.where(np.isnan(own), self._rows(parts).sum(axis=0), own)

    def _add_other(self, total: str, values: Array) -> None:
        is_top = self.shape.leaves_of[total] == set(self.shape.leaves)
        wishes = [OTHER, other_name(total)] if is_top else [other_name(total)]
        name = free_name(wishes, [*self.values, *self.parts])
        self.values[name], self.others[name] = values, total
        self.parts[total] = (*self.parts[total], name)


def _shortfall(total: Array, parts: Array, index: pd.PeriodIndex) -> tuple[Array, Array]:
    """Return a total less its parts in each period, and the most that rounding explains of that."""
    checks, places = SumChecks(pd.DataFrame(np.c_[total, parts.T], index)), range(1, len(parts) + 1)
    return checks.shortfall(0, places), checks.rounding(0, places)


def _counted_before_listed(parts: Array, left: Array, rounding: Array) -> NDArray[np.bool_]:
    """Return the blanks before some parts begin, if their total held them all along.

    It did if it had more than its other parts until the last of them began, and is exact since.
    """
    not_begun = blanks.is_absent(parts, ended=np.zeros(len(parts), dtype=bool))
    not_begun &= ~not_begun[:, -1:]
    since = ~not_begun.any(axis=0) & ~np.isnan(parts).all(axis=0) & ~np.isnan(left)
    is_exact = since.sum() > 1 and (np.abs(left) <= rounding)[since].all()
    return not_begun & (left > rounding) & is_exact


def _columns(table: pd.DataFrame) -> dict[str, Array]:
    return dict(zip(table.columns, table.to_numpy(dtype=float, copy=True).T, strict=True))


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
