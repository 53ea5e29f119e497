"""How today's forecast departs from the one that the project issued on the same set-up."""

from dataclasses import dataclass
from typing import Self

import pandas as pd

from forecasting.briefing.totals import Timeline
from forecasting.project.forecast_log import standing
from forecasting.project.project import Project


@dataclass(frozen=True, eq=False)
class Departure:
    """The issued forecast, where an upgrade has made today's another."""

    table: pd.DataFrame  # as it was issued, with the columns `BOUNDS`
    total: float  # its total, or average, over the next year of periods
    ranges_only: bool

    @classmethod
    def of(cls, project: Project, today: Timeline) -> Self | None:
        """None if no forecast stands, or if today's is the same."""
        kept = standing(project)
        if kept is None:
            return None
        table, differing = kept.table.table, kept.differing_columns(today.table)
        if not differing:
            return None
        total = today.measure.over(table["mean"].to_numpy()[: len(today.ahead.periods)])
        return cls(table, float(total), ranges_only="mean" not in differing)
