"""Between a project and the search for its window and groups."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from forecasting.core.errors import InputError
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.search.grid import Cell, SearchGrid, search
from forecasting.models.base import Spec
from forecasting.models.hybrids.component import ComponentHybrid
from forecasting.project.project import Project
from forecasting.project.workbench import Group, Setup, Workbench
from forecasting.ssa.decomposition import decompose_values
from forecasting.ssa.grouping import frequency_bands

_SHORTEST = 12  # values to fit on, once the rehearsal's span is set aside


@dataclass(frozen=True, eq=False)
class Search:
    """A grid of models, scored by the project's rehearsal."""

    plan: Plan
    design: ComponentHybrid
    grid: SearchGrid
    seconds: float

    @classmethod
    def of(cls, project: Project, partner: Spec, full: bool) -> Self:
        """`full` asks for the paper's grid, instead of the quick one."""
        plan, season = project.rehearsal, project.calendar.season
        length = len(project.treated(plan.train(0)).series)
        if length < _SHORTEST:
            raise InputError(
                "The search needs at least {count} training values: {horizon} to score on and "
                "{shortest} before them. Choose a longer span or a shorter test.",
                count=plan.horizon + _SHORTEST,
                horizon=plan.horizon,
                shortest=_SHORTEST,
            )
        grid = SearchGrid.paper(length) if full else SearchGrid.quick(length, season, partner)
        scale = "log" if project.workbench.logs else "none"
        design = ComponentHybrid.build(
            partner=partner, transform=scale, treatment=project.treatment
        )
        return cls(plan, design, grid, len(plan.cuts) * grid.seconds(partner, length, season))

    def cells(self) -> Iterator[Cell]:
        return search(self.plan, self.design, self.grid)


def adopted(project: Project, found: Search, window: int, bands: int) -> Workbench:
    """The project's workbench with a cell of a search as its grouping.

    The bands are drawn afresh on the whole training span, where components have other numbers.
    """
    history = project.history
    ssa = decompose_values(history.values, history.index, window, found.grid.components)
    grouping = frequency_bands(ssa, bands)
    groups = tuple(
        Group(name=str(name), components=components, partner=found.design.partner)
        for name, components in zip(grouping.names, grouping.groups, strict=True)
    )
    return project.workbench.using(Setup(window=window, logs=project.workbench.logs, groups=groups))
