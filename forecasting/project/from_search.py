"""The search for a window and groups, as a project sets it up."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from forecasting.core.errors import InputError
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.search.grid import Cell, SearchGrid, search
from forecasting.models.base import Spec
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.project.project import Project
from forecasting.project.regrouping import with_one_partner

_SHORTEST = 12  # values to fit on, once the rehearsal's span is set aside


@dataclass(frozen=True, eq=False)
class SearchSetup:
    """The workbench's model with each window and number of bands, scored by the rehearsal."""

    plan: Plan
    design: SsaHybrid
    grid: SearchGrid
    seconds: float

    @classmethod
    def of(cls, project: Project, partner: Spec, full: bool) -> Self:
        """Return the search for a project: over the paper's grid if `full`, else a quick one."""
        plan, season = project.rehearsal, project.calendar.season
        length, origins = len(project.treated(plan.train(0)).series), len(plan.cuts)
        if length < _SHORTEST:
            raise InputError(
                "The search needs at least {count} training values: {horizon} to score on and "
                "{shortest} before them. Choose a longer span or a shorter test.",
                count=plan.horizon + _SHORTEST,
                horizon=plan.horizon,
                shortest=_SHORTEST,
            )
        grid = (
            SearchGrid.paper(length) if full else SearchGrid.quick(length, season, partner, origins)
        )
        ungrouped = {"groups": None, "names": (), "unmix": (), "joint": False}
        design = with_one_partner(project.workbench.model, partner).but(
            **ungrouped,
            window=None,
            bands=None,
            components=grid.components,
            treatment=project.treatment,
        )
        return cls(plan, design, grid, origins * grid.seconds(partner, length, season))

    def cells(self) -> Iterator[Cell]:
        return search(self.plan, self.design, self.grid)
