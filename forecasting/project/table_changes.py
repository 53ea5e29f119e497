"""Changing a project's table or its totals, while every series keeps its setup."""

from collections.abc import Mapping, Sequence

from forecasting.data.repairs import Repair, needed_repair
from forecasting.project.dataset import Dataset
from forecasting.project.project import GROUPING, Project
from forecasting.project.quantities import with_unit


def with_table(project: Project, data: Dataset) -> Project:
    """Return the project on another table of the same frequency, such as a table of sums.

    If the table lacks the open series, its main series is opened. That takes the old one's place:
    unless it has a setup already, it inherits the model, the notes and the spend, and as
    what-ifs the adjustments that are in percent.
    """
    is_kept, span = project.series in data.names, project.span
    moved = project.on(
        project.series if is_kept else data.main_series,
        data=data,
        span=span if data.index.equals(project.data.index) else span.but(start="", end=""),
        many_series=[name for name in project.many_series if name in data.names],
        market_level=project.market_level if is_kept else None,
    )
    if is_kept or any(setup.series == moved.series for setup in project.setups):
        return moved
    old = project.setup
    model = "" if old.model == GROUPING else old.model  # the grouping stays with the old series
    in_percent = (each for each in old.adjustments if each.in_percent)
    what_ifs = [each.but(use="what-if") if each.is_official else each for each in in_percent]
    return moved.but(model=model, notes=old.notes, adjustments=what_ifs, spend=old.spend)


def repair_for(project: Project) -> Repair | None:
    """Return the repair that the open series needs before its periods can be added up."""
    return (
        needed_repair(project.y, project.treatment.shocks) if project.quantity.is_summed else None
    )


def with_repair(project: Project) -> Project:
    """Return the project with `repair_for` made to its table, and to any that it is a sum of."""
    if (repair := repair_for(project)) is None:
        return project

    def repaired(data: Dataset) -> Dataset:
        table = repair.applied_to(data.table)
        columns = [each.but(values=table[each.name].to_numpy()) for each in data.columns]
        return data.but(columns=columns, parts=data.parts and repaired(data.parts))

    return project.but(data=repaired(project.data))


def with_total(project: Project) -> Project:
    """Return the project on a new total of its table's series."""
    data = project.data.with_total()
    total = project.on(data.own_total, data=data, market_level=None)
    return with_unit(total, total.quantity.unit or project.quantity.unit)


def with_totals(
    project: Project, parts: Mapping[str, Sequence[str]] | None, shown: str = ""
) -> Project:
    """Return the project with corrected totals. If the open series is gone, the main one opens.

    Args:
        project: The project to change.
        parts: The parts of each total, or None to go back to the totals that are found.
        shown: If this is a new group, the markets are split at the finest level that holds it.
    """
    data = project.data.with_totals(parts)
    series = project.series if project.series in data.names else data.main_series
    level, whole = None, data.hierarchy.whole_of(series)
    if shown and whole and shown not in project.data.names:
        levels = enumerate(data.hierarchy.levels(whole))
        level = max((place for place, (_, each) in levels if shown in each.members), default=None)
    return project.on(series, data=data, market_level=level)
