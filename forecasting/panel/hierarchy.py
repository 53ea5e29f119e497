"""A table with its totals: the sums that hold in it, and the series that complete them."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, Text, distinct, identifier, listed, msg, named

if TYPE_CHECKING:
    from scipy.sparse import csr_array

TOTAL, OTHER = identifier("Total"), identifier("Other")
UNLABELLED = identifier("(blank)")


@dataclass(frozen=True)
class Breakdown:
    """A set of series that add up to a total, such as its countries."""

    members: tuple[str, ...]
    name: str = ""  # what the file calls them, such as Country


@dataclass(frozen=True, eq=False)
class Hierarchy:
    """A table with one tree of totals, or several that cross. `hierarchy_of` makes one."""

    table: pd.DataFrame  # every series, with those that were made
    parts: Mapping[str, tuple[str, ...]]  # the direct parts of each total
    made: frozenset[str] = frozenset()  # the series that the given table lacks
    others: Mapping[str, str] = field(default_factory=dict)  # each "Other", and its total
    kinds: Mapping[str, str] = field(default_factory=dict)  # a series' level, if the file names it
    notes: tuple[Message, ...] = ()
    warnings: tuple[Message, ...] = ()
    # The total of each second grouping, and the total that it equals.
    second_groupings: Mapping[str, str] = field(default_factory=dict)
    ended: frozenset[str] = frozenset()  # the leaves that are no longer published
    # Each warning about zeros or copies that were left out, and the series that had them.
    placeholders: Mapping[Message, Sequence[str]] = field(default_factory=dict)
    # Each late series, and the period from which `table` holds estimates of it.
    estimated_from: Mapping[str, pd.Period] = field(default_factory=dict)

    @cached_property
    def names(self) -> list[str]:
        """The totals and their parts, in the table's order."""
        inside = {*self.parts, *(part for parts in self.parts.values() for part in parts)}
        return [name for name in self.table.columns if name in inside]

    @cached_property
    def place(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.names)}

    @cached_property
    def leaves(self) -> list[str]:
        """The parts that have no parts."""
        return [name for name in self.names if name not in self.parts]

    @property
    def stated(self) -> dict[str, tuple[str, ...]]:
        """The `parts` without the Others, which follow from the rest."""
        return {
            total: tuple(part for part in parts if part not in self.others)
            for total, parts in self.parts.items()
        }

    @property
    def outside(self) -> list[str]:
        """The series that are neither a total nor a part."""
        return [name for name in self.table.columns if name not in self.place]

    @cached_property
    def leaves_of(self) -> dict[str, frozenset[str]]:
        found: dict[str, frozenset[str]] = {}

        def of(name: str) -> frozenset[str]:
            if name not in found:
                parts = self.parts.get(name)
                found[name] = frozenset().union(*map(of, parts)) if parts else frozenset([name])
            return found[name]

        return {name: of(name) for name in self.names}

    @cached_property
    def roots(self) -> list[str]:
        """The totals that are part of no other, the largest first and second groupings last."""
        held = {part for parts in self.parts.values() for part in parts}
        roots = [name for name in self.parts if name not in held]
        return sorted(
            roots, key=lambda name: (name in self.second_groupings, -len(self.leaves_of[name]))
        )

    @property
    def equal_totals(self) -> dict[str, str]:
        """The `second_groupings` whose two totals are both in this hierarchy."""
        return {
            t: same for t, same in self.second_groupings.items() if {t, same} <= self.parts.keys()
        }

    @property
    def top(self) -> str | None:
        return self.roots[0] if self.roots else None

    def whole_of(self, name: str) -> str | None:
        """Return the largest total that holds a series, or else the largest total of all."""
        leaves = self.leaves_of.get(name, frozenset())
        holders = (root for root in self.roots if leaves <= self.leaves_of[root])
        return next((self.second_groupings.get(root, root) for root in holders), None)

    def whole_above(self, name: str) -> str | None:
        """Return the largest total of which a series is a part, if there is one."""
        whole = self.whole_of(name) if name in self.place else None
        return None if whole == name else whole

    @cached_property
    def summing(self) -> "csr_array":
        """The summing matrix, `names` x `leaves`, with 1 where a series holds a leaf."""
        column = {name: place for place, name in enumerate(self.leaves)}
        rows = [sorted(column[leaf] for leaf in self.leaves_of[name]) for name in self.names]
        return _sparse([dict.fromkeys(row, 1.0) for row in rows], len(column))

    @cached_property
    def constraints(self) -> "csr_array":
        """The constraint matrix, sums x `names`. Times forecasts that add up, it gives zero."""
        sums = [
            *self.parts.items(),
            *((total, (second_total,)) for second_total, total in self.equal_totals.items()),
        ]
        rows = [
            {self.place[total]: 1.0} | {self.place[part]: -1.0 for part in parts}
            for total, parts in sums
        ]
        return _sparse(rows, len(self.names))

    def title(self, name: str) -> Text:
        """Return the name to show for a series. A series that was made here is translated."""
        if (
            name in self.second_groupings
            and name in self.made
            and name.startswith(self.second_groupings[name])
        ):
            return msg("{total} (another split)", total=self.title(self.second_groupings[name]))
        if self.others.get(name) in (*self.second_groupings, *self.second_groupings.values()):
            return named(OTHER)
        if name in self.others and name != OTHER:
            return msg("Other ({total})", total=self.title(self.others[name]))
        return named(name) if name in self.made else name

    def breakdowns(self, total: str) -> list[Breakdown]:
        """Return every way to split a total: each level of its tree and of any that cross it."""
        whole = self.leaves_of[total]
        crossing: list[tuple[list[str], set[str]]] = []
        for root in self.parts:
            leaves = self.leaves_of[root]
            if root in self._root_set and leaves < whole:
                family = next((f for f in crossing if not f[1] & leaves), None)
                if family is None:
                    crossing.append(family := ([], set()))
                family[0].append(root)
                family[1].update(leaves)
        starts = [self.parts[total]]
        for roots, held in crossing:
            if 2 * len(held) <= len(whole):
                if not self.made.issuperset(roots):
                    continue
                # A group that the user made stands among the countries that it leaves whole.
                beside = [name for name in crossing[0][0] if not self.leaves_of[name] & held]
                roots, held = roots + beside, held.union(*map(self.leaves_of.__getitem__, beside))
            starts.append(
                (*roots, *(leaf for leaf in self.leaves if leaf in whole and leaf not in held))
            )
        levels: dict[frozenset[str], tuple[str, ...]] = {}
        for level in starts:
            while frozenset(level) not in levels:
                levels[frozenset(level)] = level
                level = self._finer(level)
        return [Breakdown(level, self._kind(level)) for level in sorted(levels.values(), key=len)]

    def _finer(self, level: Sequence[str]) -> tuple[str, ...]:
        """Replace a level's totals by their parts. A group of totals, such as ASEAN, goes first."""
        totals = self.parts.keys() & set(level)
        groups = {name for name in totals & self.made if self.parts.keys() >= {*self.parts[name]}}
        opened = groups or totals
        return tuple(p for name in level for p in (self.parts[name] if name in opened else [name]))

    def trees(self, total: str) -> list[Self]:
        """Return the hierarchy under a total, and one for each second grouping of that total."""
        trees = [self.under(total)]
        for second in (name for name, same in self.second_groupings.items() if same == total):
            tree = self.under(second)
            table = tree.table.rename(columns={second: total}).assign(**{total: self.table[total]})
            parts = {total if name == second else name: each for name, each in tree.parts.items()}
            trees.append(replace(tree, table=table, parts=parts))
        return trees

    def levels(self, total: str) -> list[tuple[Self, Breakdown]]:
        """Return the `breakdowns` of each of a total's `trees`, each with its tree."""
        return [(tree, level) for tree in self.trees(total) for level in tree.breakdowns(total)]

    def overlaps_larger(self, root: str) -> bool:
        """Return whether one of the `roots` shares a part with a root that comes before it."""
        larger = self.roots[: self.roots.index(root)]
        return any(self.leaves_of[root] & self.leaves_of[other] for other in larger)

    @cached_property
    def _root_set(self) -> frozenset[str]:
        return frozenset(self.roots)

    def _kind(self, members: Sequence[str]) -> str:
        kind, count = Counter(self.kinds.get(name, "") for name in members).most_common(1)[0]
        return kind if 2 * count > len(members) else ""

    def with_parts(self, total: str, parts: Sequence[str]) -> dict[str, tuple[str, ...]]:
        """Return `stated` with other parts for one total. With no parts, it is no total.

        The new parts leave any total of the same tree. A new total that takes them all from one
        takes their place there, and one that ceases to be leaves its parts in its own place.
        """
        stated, wanted = self.stated, set(parts)
        before = stated.pop(total, ())
        holders = [name for name, each in stated.items() if total in each]
        if not parts and total in self.made:
            for name in holders:
                stated[name] = (*(part for part in stated[name] if part != total), *before)
        elif total in self.place:
            roots = [root for root in self.roots if root == total or total in self.below(root)]
            tree = set(roots).union(*map(self.below, roots))
            for name in tree & stated.keys() - wanted.union(*map(self.below, wanted)):
                stated[name] = tuple(part for part in stated[name] if part not in wanted)
        elif parts and (home := next((n for n, each in stated.items() if wanted < set(each)), "")):
            stated[home] = (*(part for part in stated[home] if part not in wanted), total)
        gone = {name for name, each in stated.items() if not each and name in self.made}
        stated = {name: tuple(p for p in each if p not in gone) for name, each in stated.items()}
        return {name: each for name, each in (stated | {total: tuple(parts)}).items() if each}

    def under(self, total: str) -> Self:
        """Return the hierarchy of one total and the series that lie within it."""
        whole = self.leaves_of[total]
        alike = (name for name in self.parts if self.leaves_of[name] == whole)
        above = {name for name in alike if total in self.below(name)}
        names = [name for name in self.names if self.leaves_of[name] <= whole and name not in above]
        parts = {name: self.parts[name] for name in names if name in self.parts}
        return replace(self, table=self.table[names], parts=parts)

    def below(self, name: str) -> set[str]:
        """Return the parts of a total, their parts, and so on."""
        parts = self.parts.get(name, ())
        return set(parts).union(*(self.below(part) for part in parts if part in self.parts))

    def estimate_warnings(self, names: Iterable[str]) -> list[Message]:
        """Return warnings that name those of some series that end in estimates."""
        late: dict[pd.Period, list[Text]] = {}
        for name in names:
            first = self.estimated_from.get(name)
            if first is not None and first <= self.table.index[-1] and name not in self.others:
                late.setdefault(first, []).append(self.title(name))
        return [
            msg(
                "The values of {names} from {first} on are estimates, made from the rest of the "
                "table.",
                code="odd-end",
                names=listed(titles),
                first=first,
            )
            for first, titles in late.items()
        ]

    def warnings_about(self, name: str) -> tuple[Message, ...]:
        """Return the warnings that some of one series' values were set aside or estimated."""
        odd = (it for it in self.warnings if it.code == "odd-end")
        own = (it for it in odd if name in (it.facts.get("total"), it.facts.get("name")))
        unused = (it for it, names in self.placeholders.items() if name in names)
        return (*(unused if name in self.place else ()), *own, *self.estimate_warnings([name]))

    def without_estimates(self, y: pd.Series) -> pd.Series:
        """Return a series of `table`, which is known by its name, with NaN for its estimates."""
        first = self.estimated_from.get(str(y.name))
        return y if first is None else y.where(y.index < first)

    def uncertain_amounts(self, name: str) -> pd.Series:
        """Return how much of each of a series' estimates is open to error, by period.

        That is the sum of its late parts. A published total leaves less room, and none to a series
        that holds all that is late.
        """
        if (first := self.estimated_from.get(name)) is None:
            return pd.Series(dtype=float)
        late, whole = self._late_amounts.loc[first:], self.whole_above(name)
        if whole is None or whole in self.estimated_from:
            return late[name]
        return (late[name] * (1 - late[name] / late[whole])).fillna(0)

    @cached_property
    def _late_amounts(self) -> pd.DataFrame:
        """The sum of the estimates among each series' leaves, periods x series."""
        leaves = self.table.loc[min(self.estimated_from.values()) :, self.leaves]
        late = (leaves - leaves.apply(self.without_estimates).fillna(0)).abs().fillna(0)
        return pd.DataFrame((self.summing @ late.to_numpy().T).T, leaves.index, self.names)

    def reported(self) -> Self:
        """Return the hierarchy up to its largest total's last value, or else the table's."""
        last = self.table.last_valid_index()
        end = (self.top and self.table[self.top].last_valid_index()) or last
        note = msg(
            "Most series end in {last}, so the forecasts start there. Later values are unused.",
            last=end,
        )
        notes = self.notes if end == last else (*self.notes, note)
        return replace(self, table=self.table.loc[:end], notes=notes)


def other_name(total: str) -> str:
    return f"{OTHER} ({total})"


def free_name(wishes: Sequence[str], taken: Collection[str]) -> str:
    """Return the first of `wishes` that is not taken, or else the last with a number after it."""
    free = (name for name in wishes if name not in taken)
    return next(free, "") or str(distinct(wishes[-1:], taken)[0])


def _sparse(rows: Sequence[Mapping[int, float]], width: int) -> "csr_array":
    from scipy.sparse import csr_array

    starts = np.cumsum([0, *map(len, rows)])
    columns = np.array([column for row in rows for column in row], dtype=int)
    values = np.array([value for row in rows for value in row.values()], dtype=float)
    return csr_array((values, columns, starts), shape=(len(rows), width))
