"""Keeping the workbench meaningful when the data under it changes."""

from forecasting.errors import InputError
from forecasting.models.component_hybrid import ComponentHybrid
from forecasting.project.analysis import Project
from forecasting.project.workbench import Workbench
from forecasting.ssa.matching import POOR_MATCH, basis_of, match_groups


def carried(old: Project, new: Project) -> tuple[Project, str]:
    """`new`, with an unchanged grouping renumbered for its training span, and what to tell the user.

    Component numbers are not stable: a pair that is 4-5 on one span may be 6-7 on another.
    """
    bench = new.workbench
    if bench != old.workbench or bench == Workbench() or _same_training(old, new):
        return new, ""
    try:
        before, after = (
            ComponentHybrid.build(window=bench.window).decompose(p.history) for p in (old, new)
        )
        if bench.groups is None:
            return new, ""
        numbers = tuple(group.components for group in bench.groups)
        match = match_groups(numbers, basis_of(before, numbers), after)
    except (InputError, ValueError):
        return new.but(
            workbench=Workbench()
        ), "The grouping did not fit the new span, and was reset."
    groups = [g.but(components=c) for g, c in zip(bench.groups, match.groups, strict=True)]
    poor = [g.name for g, q in zip(groups, match.quality, strict=True) if q < POOR_MATCH]
    note = f"On the new span there is only a poor match for: {', '.join(poor)}." if poor else ""
    return new.but(workbench=bench.but(groups=groups)), note


def _same_training(old: Project, new: Project) -> bool:
    return old.treatment == new.treatment and old.train.equals(new.train)
