"""Changing a project's table or its totals, while every series keeps its setup."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from forecasting.data.repairs import Repair, needed_repair
from forecasting.panel.sum_checks import REVISION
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
    """Return the project with the repair of `repair_for` made to its table."""
    repair = repair_for(project)
    return project.but(data=project.data.edited(repair.applied_to)) if repair else project


def without_values(project: Project, periods: pd.PeriodIndex) -> Project:
    """Return the project with blanks for the open series' values in some periods.

    Its totals and its parts are blanked too, unless their sums show that they lack its error.
    """
    data, names = project.data, {project.series}
    hierarchy = data.usable_hierarchy
    written = hierarchy.table.assign(**data.given.table).loc[periods].sum()

    def adds_up(total: str) -> bool:
        parts = written[list(hierarchy.parts[total])].sum()
        return bool(np.isclose(written[total], parts, rtol=REVISION))

    if project.series in hierarchy.parts and adds_up(project.series):
        names |= hierarchy.below(project.series)
    names |= {it for it in hierarchy.parts if project.series in hierarchy.below(it) and adds_up(it)}
    is_all = names >= set(data.given.names)

    def blanked(table: pd.DataFrame) -> pd.DataFrame:
        columns = table.columns.isin(names) | is_all  # the table behind a sum has other names
        return table.mask(np.outer(table.index.isin(periods), columns))

    return project.but(data=data.edited(blanked))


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
