"""The seasonal adjustment of a project's series, as every page and export has it."""

from forecasting.project.project import Project
from forecasting.seasonal_adjustment.adjustment import SeasonalAdjustment, seasonal_adjustment


def adjustment_of(project: Project) -> SeasonalAdjustment:
    """Adjust the open series over its whole span, by the user's grouping if they made one.

    Raises:
        InputError: If the series is too short, or the grouping no longer suits it.
    """
    bench = project.workbench
    grouping = project.anchored(bench.model) if bench.has_own_groups else None
    return seasonal_adjustment(project.observed, project.treatment, grouping)
