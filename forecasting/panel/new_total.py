"""What a new total would add up, and the reasons to ask before it is made."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.core.messages import Message, listed, msg
from forecasting.data.quantity.headings import counted_thing
from forecasting.data.reading.about import About
from forecasting.panel import headings
from forecasting.panel.finding import kinds_of
from forecasting.panel.hierarchy import Hierarchy
from forecasting.panel.second_groupings import find_double_count
from forecasting.panel.subsets import parts_by_movement
from forecasting.panel.sum_checks import SumChecks, originals

_DWARFS = 0.999
_MOST_TESTED = 20  # of the largest series, for whether they include others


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


def objection_to_adding(hierarchy: Hierarchy, names: Sequence[str]) -> Objection | None:
    """Return the first reason not to add up some series of a hierarchy, if there is one."""
    doubled = find_double_count(hierarchy, names)
    if doubled and doubled.is_sure:  # the total is then given two groupings
        return None
    if objection := next(_subtotals(hierarchy, names), None):
        return objection
    if doubled:
        reason = msg(
            "{some} add up to about as much as {others}, so a total may count everything twice.",
            some=listed(doubled.whole),
            others=listed(doubled.again),
        )
        return Objection(reason)
    by_thing = {counted_thing(name): name for name in reversed(names)}
    by_thing.pop("", None)
    if len(by_thing) > 1:
        one, other = sorted(by_thing.values(), key=names.index)[:2]
        return Objection(msg("{one} and {other} count different things.", one=one, other=other))
    return None


def _subtotals(hierarchy: Hierarchy, names: Sequence[str]) -> Iterator[Objection]:
    """Yield each series that seems to include others, by their movements or by their headings."""
    checks = SumChecks(hierarchy.table[list(names)])
    for total in np.argsort(-checks.sizes, kind="stable")[:_MOST_TESTED].tolist():
        name = names[total]
        named = [place for place, other in enumerate(names) if headings.narrows(other, name)]
        found = named if checks.coverage(total, named) else parts_by_movement(checks, total)
        if found and name not in hierarchy.parts:
            parts = tuple(names[place] for place in sorted(found))
            reason = msg(
                "{total} seems to include {parts}, which a total would then count twice.",
                total=name,
                parts=listed(parts),
            )
            yield Objection(reason, name, parts)
