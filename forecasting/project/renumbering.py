"""Keeping the workbench meaningful when the data under it changes."""

from forecasting.core.errors import InputError
from forecasting.preparation.history import History
from forecasting.project.project import Project
from forecasting.project.workbench import Setup
from forecasting.ssa.matching import POOR_MATCH, basis_of, match_groups
from forecasting.ssa.notation import check_groups


def history_for(project: Project, setup: Setup) -> History:
    """The project's training data on the scale of some setup, such as a pinned one."""
    return project.model_copy(update={"workbench": project.workbench.using(setup)}).history


def carried(old: Project, new: Project) -> tuple[Project, str]:
    """`new`, with an unchanged grouping renumbered for its training span, and a note for the user.

    Component numbers are not stable: a pair that is 4-5 on one span may be 6-7 on another.
    """
    bench = new.workbench
    if bench != old.workbench or bench == type(bench)() or same_training(old, new):
        return new, ""
    notes = []
    try:
        setup, poor = _renumbered(bench.setup, old, new)
        if poor:
            notes.append(f"On the new span there is only a poor match for: {', '.join(poor)}.")
    except InputError:
        setup = Setup()
        notes.append("The grouping did not fit the new span, and was reset.")
    for slot, pin in enumerate(bench.pins):
        try:
            bench = bench.pinned(slot, pin and _renumbered(pin, old, new)[0])
        except InputError:
            bench = bench.pinned(slot, None)
            notes.append("A pinned grouping did not fit the new span, and was unpinned.")
    return new.but(workbench=bench.using(setup)), " ".join(dict.fromkeys(notes))


def _renumbered(setup: Setup, old: Project, new: Project) -> tuple[Setup, list[str]]:
    """The setup by its numbers on the new span, and the groups that match poorly there."""
    then, now = history_for(old, setup), history_for(new, setup)
    if setup.groups is None and not setup.unmix:
        setup.decompose(now)  # to refuse a window that no longer fits
        return setup, []
    before = setup.decompose(then)
    check_groups(setup.numbers or [[1]], before.count)
    setup = setup.but(window=before.window)  # subspaces can be matched only at one window
    if setup.unmix:
        mixed = (setup.unmix,)
        found = match_groups(mixed, basis_of(before, mixed), setup.but(unmix=()).decompose(now))
        setup = setup.but(unmix=found.groups[0])
    if setup.groups is None:
        return setup, []
    match = match_groups(setup.numbers, basis_of(before, setup.numbers), setup.decompose(now))
    groups = [g.but(components=c) for g, c in zip(setup.groups, match.groups, strict=True)]
    poor = [g.name for g, q in zip(groups, match.quality, strict=True) if q < POOR_MATCH]
    return setup.but(groups=groups), poor


def same_training(old: Project, new: Project) -> bool:
    """Whether two projects give SSA the same data."""
    return old.treatment == new.treatment and old.train.equals(new.train)
