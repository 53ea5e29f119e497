"""What a new total would add up, and the reasons to ask before it is made."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass

import numpy as np

from forecasting.core.messages import Message, listed, msg
from forecasting.data.reading import words
from forecasting.data.reading.about import About
from forecasting.data.series import Array
from forecasting.panel import headings, places
from forecasting.panel.finding import kinds_of
from forecasting.panel.hierarchy import Hierarchy
from forecasting.panel.movements import SIGNIFICANT, Movements
from forecasting.panel.second_groupings import find_double_count
from forecasting.panel.sum_checks import SumChecks, originals

_DWARFS = 0.999
_MOST_READ, _MOST_TESTED = 200, 20  # of the largest series, by their headings and their movements
_FITTING = 0.95  # of a series must fit within another that may include it, or be its revised copy


@dataclass(frozen=True)
class Objection:
    """A reason why a sum of some series may be wrong, which only the user can settle."""

    reason: Message
    subtotal: str = ""  # the series that seems to include others, if that is the reason
    parts: tuple[str, ...] = ()


def addable(hierarchy: Hierarchy, about: About) -> list[str]:
    """Return the series that a new total would add up, or none if such a total means nothing.

    They are the amounts of one unit that are in no total. A repeated column counts once.
    """
    table = hierarchy.table
    amounts = max(kinds_of(table, about), key=len, default=[])
    held = {part for parts in hierarchy.parts.values() for part in parts}
    held |= hierarchy.second_groupings.keys() | set(filter(headings.says_of_which, amounts))
    first = dict(zip(table.columns, originals(table.to_numpy().T), strict=True))
    leaves = {
        name: {first[leaf] for leaf in hierarchy.leaves_of.get(name, [name])} for name in amounts
    }
    taken: set[int] = set()
    for name in sorted(amounts, key=lambda it: (-len(leaves[it]), not places.countries_in(it))):
        if name in held or leaves[name] & taken:
            del leaves[name]
        else:
            taken |= leaves[name]
    loose = [name for name in leaves if not (name in hierarchy.parts or places.countries_in(name))]
    # A "total" that is no sum of the others is their average, or else overlaps them.
    if any(map(headings.says_everything, leaves)) or sum(map(headings.says_total, loose)) == 1:
        return []
    # Flags of 0 and 1, or one series that dwarfs the rest, mark a series and its drivers.
    values = table[list(leaves)].abs()
    sizes, is_flag = values.mean(), (values.isin([0, 1]) | values.isna()).all() & values.any()
    if len(leaves) < 2 or is_flag.mean() > 0.25 or sizes.max() > _DWARFS * sizes.sum():
        return []
    return list(leaves)


def unconfirmed_totals(hierarchy: Hierarchy, about: About) -> Iterator[Message]:
    """Yield a note on a series that is headed as a total, but for which no parts were found."""
    for names in kinds_of(hierarchy.table[hierarchy.outside], about):
        totals = list(filter(headings.says_total, names))
        if len(totals) == 1 and len(names) > 2:
            yield msg(
                "{total} is forecast alone, since nothing shows that {others} are its parts. If "
                "they are, give them as its parts.",
                total=totals[0],
                others=listed(name for name in names if name not in totals),
            )


def objection_to_adding(
    hierarchy: Hierarchy, names: Sequence[str], about: About
) -> Objection | None:
    """Return the first reason not to add up some series of a hierarchy, if there is one."""
    doubled = find_double_count(hierarchy, names)
    if doubled and doubled.is_sure:  # the total is then given two groupings
        return None
    # Two groupings of the same things move together too, so movements then show no subtotal.
    if objection := next(_subtotals(hierarchy, names, about, 0 if doubled else _MOST_TESTED), None):
        return objection
    if doubled:
        reason = msg(
            "{some} add up to about as much as {others}, so a total may count everything twice.",
            some=listed(doubled.whole),
            others=listed(doubled.again),
        )
        return Objection(reason)
    by_thing = {headings.measure_of(name): name for name in reversed(names)}
    if by_thing.keys().isdisjoint(["balance", "plan"]):  # which differ from any plain amount too
        by_thing.pop("", None)
    if len(by_thing) > 1:
        one, other = sorted(by_thing.values(), key=names.index)[:2]
        return Objection(msg("{one} and {other} count different things.", one=one, other=other))
    return None


def _subtotals(
    hierarchy: Hierarchy, names: Sequence[str], about: About, tested: int
) -> Iterator[Objection]:
    """Yield each series that seems to include others, by its heading or by their movements.

    Movements are tested only among the `tested` largest.
    """
    table = hierarchy.table[list(names)]
    table = table[table.abs().mean().nlargest(_MOST_READ).index]
    names, checks = list(table.columns), SumChecks(table)
    movements = Movements(checks.values, checks.season)
    countries, covered = list(map(places.countries_in, names)), headings.may_include(names, about)
    for total, name in enumerate(names):
        known = hierarchy.table[list(hierarchy.stated.get(name, ()))].sum(axis=1).to_numpy()
        room = checks.sizes[total] - known[~checks.blank[total]].mean()
        found = [it for it in covered[total] if _FITTING * checks.sizes[it] <= room]
        if not found and total < tested:
            own, largest = countries[total], range(min(len(names), tested))
            others = [it for it in largest if it != total and not (own and countries[it] - own)]
            moving, evidence = _moving_with(checks, movements, total, others, known)
            needed = 0 if _stands_apart(total, names, countries) else SIGNIFICANT
            found = moving if evidence > needed else []
        if found:
            parts = sorted((names[it] for it in found), key=list(hierarchy.table).index)
            reason = msg(
                "{total} seems to include {parts}, which a total would then count twice.",
                total=name,
                parts=listed(parts),
            )
            yield Objection(reason, name, tuple(parts))


def _moving_with(
    checks: SumChecks, movements: Movements, total: int, candidates: Sequence[int], known: Array
) -> tuple[list[int], float]:
    """Return the candidates that seem most to be parts of a total, and the evidence for that.

    They are taken one at a time, while they fit beside its `known` parts and the evidence grows.
    """
    best: tuple[list[int], float] = [], -np.inf
    while True:
        tries = ([*best[0], it] for it in candidates if it not in best[0])
        weighed = [
            (parts, movements.evidence(total, parts, range(len(checks.sizes))))
            for parts in tries
            if checks.holds(total, known + _FITTING * checks.zeroed[parts].sum(axis=0))
        ]
        if (better := max([best, *weighed], key=lambda it: it[1])) is best:
            return best
        best = better


def _stands_apart(series: int, names: Sequence[str], countries: Sequence[Set[str]]) -> bool:
    """Return whether a heading differs in kind from the rest, as a subtotal's does.

    It may be the only place among provinces, the only name among places, or a total among others.
    """
    kinds = [bool(countries[it]) for it, name in enumerate(names) if not words.REST.search(name)]
    is_odd = len(kinds) > 2 and kinds.count(bool(countries[series])) == 1
    is_total = headings.says_total(names[series]) and not all(map(headings.says_total, names))
    return (is_odd or is_total) and not words.REST.search(names[series])
