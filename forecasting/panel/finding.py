"""Finding which series of a table are totals of which.

The evidence is taken from the strongest to the weakest:

1. Sums that hold to within rounding, whatever the series are called and wherever they stand.
2. A heading that marks a total or a part, where the parts stay within the total and move with it.
3. Sums that hold to within a revision, among the series that are still in no total.
4. Series that are left over, and follow the largest total so closely that they split it again.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, filterfalse

import numpy as np
import pandas as pd

from forecasting.data.quantity import Unit
from forecasting.data.reading import words
from forecasting.data.reading.about import About
from forecasting.data.reading.totals import rates_in
from forecasting.panel import blanks, headings, places
from forecasting.panel.second_groupings import second_total_name
from forecasting.panel.subsets import likely_subsets
from forecasting.panel.sum_checks import NEARLY_COVERED, REVISION, SumChecks, originals

_MOST_SEARCHED = 600  # totals whose parts are looked for anywhere; others need a heading or a run
_SEARCH_CELLS, _SHORTEST = 80_000_000, 200  # which keep a very wide table to a few seconds
_SOME_EVIDENCE = 2  # in standard errors, that some series move with one that is headed as a total
_UNRELATED = 3  # a series so many times a total's size is something else, such as a driver


def find_parts(table: pd.DataFrame, about: About) -> dict[str, list[str]]:
    """Return the direct parts of each total, in the table's order. Rates are in no total."""
    parts: dict[str, list[str]] = {}
    for names in kinds_of(table, about):
        parts |= _Search(table[names], about).run()
    return {name: parts[name] for name in table.columns if name in parts} | parts


def kinds_of(table: pd.DataFrame, about: About) -> list[list[str]]:
    """Return the series that are amounts, in a list for each unit. Running sums are left out."""
    names = [name for name, count in table.count().items() if count]
    rates, kinds = rates_in(table, about), defaultdict(list)
    for name in names:
        if not (name in rates or words.SO_FAR.search(name)):
            kinds[about.unit_key(name)].append(name)
    if len(kinds) == 2 and Unit() in kinds:  # only some of the headings repeat the unit
        stated = {name for kind in kinds.values() for name in kind}
        return [[name for name in names if name in stated]]
    return list(kinds.values())


class _Search:
    """The search among series of one unit. It explains smaller series before larger ones.

    A series is given by its position in the table.
    """

    def __init__(self, table: pd.DataFrame, about: About) -> None:
        self.names, self.checks = list(table.columns), SumChecks(table)
        self.under = headings.named_under(self.names, about)
        self.is_named_total = [headings.says_total(name) for name in self.names]
        self.is_of_which = [headings.says_of_which(name) for name in self.names]
        self.has_path = [len(about.paths.get(name, ())) > 1 for name in self.names]
        self.original = originals(self.checks.values)
        self.order = sorted(range(len(self.names)), key=self._rank)
        affordable = _SEARCH_CELLS // (len(self.names) * max(len(table), _SHORTEST))
        self.searched = self.order[-min(max(affordable, 3), _MOST_SEARCHED) :]
        self.longest_delay = blanks.LONGEST_DELAY * blanks.year_of(table.index)
        self.parts: dict[int, list[int]] = {}
        self.parent: dict[int, int] = {}
        self.further: list[list[int]] = []  # splits of the largest total, besides its `parts`

    def _rank(self, series: int) -> tuple[float, bool]:
        size = float(f"{self.checks.sizes[series]:.9g}")
        return size, self.is_named_total[series]

    def run(self) -> dict[str, list[str]]:
        for total in self.order:
            self._accept(total, self._exact(total))
        self._split_again(self._exact_split)
        self._of_which()
        for total in self.order:
            if total not in self.parts:
                self._accept(total, self._short_by_heading(total))
        self._short_by_position()
        for total in self.searched:
            if total not in self.parts:
                self._accept(total, self._revised(total))
        self._grand_total()
        self._split_again(self._short_split)
        names, largest = self.names, self.order[-1]
        found = {names[total]: parts for total, parts in self.parts.items()}
        apart = (each for each in self.further if not any(map(self._overlaps(largest), each)))
        found |= {
            second_total_name(names[largest], number): each for number, each in enumerate(apart, 2)
        }
        return {total: [names[part] for part in parts] for total, parts in found.items()}

    def _overlaps(self, total: int) -> Callable[[int], bool]:
        inside = self._inside(total)
        return lambda series: not inside.isdisjoint(self._inside(series))

    def _split_again(self, find: Callable[[int, list[int]], list[int]]) -> None:
        """Find the second groupings of the largest total, among the series that are in no total."""
        largest = self.order[-1]
        while largest in self.parts:
            free = list(filterfalse(self._overlaps(largest), self._free(largest)))
            parts = find(largest, free) if len(free) > 1 else []
            has_ended = self.checks.blank[parts, -self.longest_delay :].all()
            if len(parts) < 2 or has_ended or not self._may_hold(largest, parts):
                break
            self.further.append(parts)
            self.parent |= dict.fromkeys(parts, largest)

    def _exact_split(self, total: int, free: list[int]) -> list[int]:
        tries = chain([(free, 0)], likely_subsets(self.checks, total, free))
        return next(
            (parts for parts, among in tries if self.checks.equals(total, parts, among)), []
        )

    def _short_split(self, total: int, free: list[int]) -> list[int]:
        parts = self._related(total, free)
        return parts if self.checks.nearly_make_up(total, parts) else []

    def _accept(self, total: int, parts: Sequence[int]) -> None:
        if parts and self._may_hold(total, parts):
            self.parts[total] = sorted(parts)
            self.parent |= {part: total for part in parts if part not in self.parent}

    def _may_hold(self, total: int, parts: Sequence[int]) -> bool:
        """Imports and the balance add up to exports, and yet are no parts of them."""
        name = self.names[total]
        return not any(
            total in self._inside(part) or headings.are_opposite(name, self.names[part])
            for part in parts
        )

    def _inside(self, series: int) -> set[int]:
        return {series}.union(*map(self._inside, self.parts.get(series, ())))

    def _leaves(self, series: int) -> set[int]:
        return self._inside(series) - self.parts.keys()

    def _exact(self, total: int) -> list[int]:
        """Return the parts that add up to a total within rounding, or none."""
        checks = self.checks
        for side in (1, -1):
            run = self._run_that_fits(total, side)
            if len(run) > 1 and checks.equals(total, run):
                return run
        if total not in self.searched:
            return []
        subtotals = [series for series in self.parts if series not in self.parent]
        if len(subtotals) > 1 and checks.equals(total, subtotals):
            return subtotals
        leaves = [s for s in range(len(self.names)) if s != total and s not in self.parts]
        is_named_total = (s for s in self.searched if self.is_named_total[s] and s != total)
        likely = set().union(*map(self._leaves, is_named_total))
        for subset, among in likely_subsets(checks, total, leaves, list(likely)):
            parts = checks.confirmed_parts(total, subset)
            is_telling = len(parts) > 1 or any(self._is_wider(total, part) for part in parts)
            if is_telling and checks.equals(total, parts, among):
                return self._gathered(parts)
        return []

    def _is_wider(self, series: int, equal: int) -> bool:
        """Return whether the first of two equal series is named as a total: ``AC``, ``ACA``."""
        letters = iter(self.names[equal])
        is_code = self.names[equal].isalnum()
        is_shorter = is_code and all(letter in letters for letter in self.names[series])
        return self.is_named_total[series] > self.is_named_total[equal] or (
            is_shorter and not self.is_named_total[equal]
        )

    def _beside(self, total: int, side: int) -> Iterator[int]:
        return iter(range(total + side, len(self.names) if side > 0 else -1, side))

    def _run_that_fits(self, total: int, side: int) -> list[int]:
        """Return the run of free neighbours on one side whose sum comes closest to the total."""
        checks, run = self.checks, []
        left = checks.values[total].copy()
        best, length = np.inf, 0
        for series in self._beside(total, side):
            if series in self.parent:
                continue
            left -= checks.zeroed[series]
            run.append(series)
            distance = np.nansum(np.sqrt(np.abs(left)))
            if distance <= best:
                best, length = distance, len(run)
            elif np.nansum(left) < 0:
                break
        return run[:length]

    def _gathered(self, leaves: Sequence[int]) -> list[int]:
        """Return some leaves, with each known total in place of its own, the largest first."""
        held = {total: self._leaves(total) for total in reversed(self.parts)}
        left, chosen = set(leaves), []
        for total in sorted(held, key=lambda total: -len(held[total])):
            if held[total] <= left:
                left -= held[total]
                chosen.append(total)
        return [*chosen, *left]

    def _of_which(self) -> None:
        """Accept each series that is headed "of which" as a part of the one that it follows."""
        found: dict[int, list[int]] = defaultdict(list)
        host = 0
        for series, is_of_which in enumerate(self.is_of_which):
            if not is_of_which:
                host = series
            elif series not in (host, *self.parent):
                parts = [*found[host], series]
                found[host] = parts if self.checks.coverage(host, parts) else found[host]
        for host, parts in found.items():
            # A series that is named as a total may have more parts after those that say so.
            if host not in self.parts and not self.is_named_total[host]:
                self._accept(host, parts)

    def _short_by_heading(self, total: int) -> list[int]:
        """Return the parts that a total's heading names, though they fall short of it."""
        if not (self.is_named_total[total] or self.has_path[total]):
            return []
        named = self.under[total]
        deeper = {series for other in named for series in self._inside(other) - {other}}
        parts = [series for series in named if series not in deeper]
        return parts if self.checks.coverage(total, parts) else []

    def _short_by_position(self) -> None:
        """Accept subtotals that stand all before their parts, or all after them."""
        heads = {
            series
            for series, name in enumerate(self.names)
            if series in self.parent
            or (self.is_named_total[series] and not headings.says_everything(name))
        }
        heads -= {*self.parts, self.order[-1]}
        sides = [self._blocks(heads, side) for side in (1, -1)]
        best = max(sides, key=lambda found: sum(self.checks.coverage(*b) for b in found.items()))
        for total, parts in best.items():
            self._accept(total, parts)

    def _blocks(self, heads: set[int], side: int) -> dict[int, list[int]]:
        """Return the run of parts on one side of each possible subtotal that has one."""
        blocks = {}
        for total in heads:
            run: list[int] = []
            for series in self._beside(total, side):
                if series in self.parent and self.is_of_which[series]:
                    continue
                if self.is_named_total[series] or series in self.parent or series == self.order[-1]:
                    break
                run.append(series)
            run = self._related(total, run)
            if self.checks.coverage(total, run):
                blocks[total] = run
        shown = {total: run for total, run in blocks.items() if self._is_shown(total, run)}
        # Once several subtotals show the layout, those that are named so need not.
        is_layout = sum(len(run) > 1 for run in shown.values()) > 1
        return shown | {t: run for t, run in blocks.items() if is_layout and self.is_named_total[t]}

    def _is_shown(self, total: int, parts: Sequence[int]) -> bool:
        """Return whether some series are parts of a total, though they fall short of it.

        Where its heading calls it a total, they need only account for a few of its movements, and
        a short table gets the benefit of the doubt.
        """
        covered = self.checks.coverage(total, parts)
        if not self.is_named_total[total]:
            return covered > 0 and self.checks.explain(total, parts)
        if not 0 < covered < NEARLY_COVERED:
            return covered >= NEARLY_COVERED
        movements = self.checks.movements(total, parts)
        return not movements.are_enough(0) or movements.evidence(0, [1]) > _SOME_EVIDENCE

    def _related(self, total: int, others: Sequence[int]) -> list[int]:
        """Return the series that could be parts by their size, their sign and their heading."""
        sizes, signed = self.checks.sizes, self.checks.signed
        thing = headings.measure_of(self.names[total])
        others = [s for s in others if sizes[s] < _UNRELATED * sizes[total] and not signed[s]]
        if within := places.countries_in(self.names[total]):
            others = [s for s in others if places.countries_in(self.names[s]) <= within]
        alike = ("", thing)
        return [s for s in others if not thing or headings.measure_of(self.names[s]) in alike]

    def _free(self, total: int) -> list[int]:
        """Return the series that are in no total, and overlap neither this one nor each other."""
        taken: set[int] = set()
        free = []
        for series in sorted(range(len(self.names)), key=lambda s: -len(self._inside(s))):
            inside = self._inside(series)
            once = {self.original[each] for each in inside}
            if series not in self.parent and total not in inside and not once & taken:
                taken |= once
                free.append(series)
        return sorted(free)

    def _revised(self, total: int) -> list[int]:
        """Return the parts that add up to a total within a revision, or none."""
        if self.checks.sizes[total] < self.checks.sizes[self.order[-1]] / 20:
            return []
        free = self._free(total)
        for subset, among in likely_subsets(self.checks, total, free, is_exact=False):
            if len(subset) > 1 and self.checks.equals(total, subset, among, REVISION):
                return subset
        return []

    def _grand_total(self) -> None:
        """Accept a total of all the series that are left, though they fall short of it."""
        for total in reversed(self.order):
            if total in self.parts or total in self.parent:
                continue
            if self.is_named_total[total] or total == self.order[-1]:
                parts = self._related(total, self._free(total))
                if self.is_named_total[total]:
                    fits = len(parts) > 1 and self._is_shown(total, parts)
                else:
                    fits = len(parts) > 2 and self.checks.nearly_make_up(total, parts)
                if fits:
                    self._accept(total, parts)
                    return
