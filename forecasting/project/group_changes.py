"""What a change to an SSA model did to its groups and their partners, for telling the user."""

from collections.abc import Iterator

import numpy as np

from forecasting.catalogue import title_of
from forecasting.core.messages import Message, msg
from forecasting.models.hybrids.split import SsaSplit
from forecasting.ssa.matching import POOR_MATCH
from forecasting.ssa.notation import format_group


def group_changes(before: SsaSplit, after: SsaSplit) -> list[Message]:
    """Return the side effects of a change to a model, on the same data."""
    if before.model.kind != after.model.kind:
        return []  # each side of the papers' switch has groups of its own
    if not before.history.index.equals(after.history.index):
        return []
    old, new = before.ssa, after.ssa
    if old.window == new.window and np.array_equal(old.values, new.values):
        return list(_moved_partners(before, after))
    if after.model.groups is None or len(before.numbers) != len(after.numbers):
        return [
            _lost_partner(before, position)
            for position in range(len(before.numbers))
            if before.model.partner_of(position) != after.model.partner
        ]
    each = (_changed_group(before, after, position) for position in range(len(after.numbers)))
    changed = [message for message in each if message is not None]
    if changed or before.numbers == after.numbers:
        return changed
    return [msg("Your groups hold the same cycles, under new component numbers.")]


def _changed_group(before: SsaSplit, after: SsaSplit, position: int) -> Message | None:
    """Return how a group differs in two decompositions, or None if its cycles are the same.

    Two frequencies are the same if they differ by at most one cycle over the whole series. The
    group's two series are compared by their squared cosine, which does not depend on the scale.
    """
    name, old, new = before.names[position], before.numbers[position], after.numbers[position]
    if not new:
        lost = msg(
            "No component is like {group} now, so neither it nor its partner, {partner}, is used.",
            group=name,
            partner=title_of(after.model.partner_of(position)),
        )
        return lost if old else None
    gaps = np.subtract.outer(
        before.ssa.frequencies[np.array(old, int) - 1], after.ssa.frequencies[np.array(new) - 1]
    )
    same = np.abs(gaps) * len(after.history) <= 1
    if not (same.any(axis=0).all() and same.any(axis=1).all()):
        return msg(
            "{group} is now {numbers}, and its cycles have changed.",
            group=name,
            numbers=format_group(new),
        )
    first, second = before.ssa.series_of(old), after.ssa.series_of(new)
    if (first @ second) ** 2 < POOR_MATCH * (first @ first) * (second @ second):
        return msg("{group} keeps its periods, but has another shape.", group=name)
    return None


def _moved_partners(before: SsaSplit, after: SsaSplit) -> Iterator[Message]:
    """Where regrouping gave components another partner, or left a group's own partner unused."""
    for position, group in enumerate(before.numbers):
        partner = before.model.partner_of(position)
        homes = [at for at, numbers in enumerate(after.numbers) if set(group) & set(numbers)]
        if group and not homes and partner != after.model.partner:
            yield _lost_partner(before, position)
        for home in homes:
            if after.model.partner_of(home) != partner:
                yield msg(
                    "The partner of {numbers} is now {partner}, in place of {before}.",
                    numbers=format_group(sorted(set(group) & set(after.numbers[home]))),
                    partner=title_of(after.model.partner_of(home)),
                    before=title_of(partner),
                )


def _lost_partner(before: SsaSplit, position: int) -> Message:
    return msg(
        "{group} is gone, and with it its partner, {partner}.",
        group=before.names[position],
        partner=title_of(before.model.partner_of(position)),
    )
