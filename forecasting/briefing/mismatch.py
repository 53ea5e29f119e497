"""A difference between today's forecast and the one issued on the same data and settings."""

from dataclasses import dataclass
from typing import Self

import pandas as pd

from forecasting.briefing.totals import Timeline
from forecasting.project.forecast_log import standing
from forecasting.project.project import Project


@dataclass(frozen=True, eq=False)
class Mismatch:
    """The issued forecast, where an upgrade of Eigencast now gives other numbers."""

    table: pd.DataFrame  # as it was issued, with the columns `BOUNDS`
    total: float  # its total, or average, over the next year of periods
    ranges_only: bool

    @classmethod
    def of(cls, project: Project, today: Timeline) -> Self | None:
        """Return the mismatch, or None if no issued forecast stands or today's is the same."""
        kept = standing(project)
        if kept is None:
            return None
        table, differing = kept.table.table, kept.differing_columns(today.table)
        if not differing:
            return None
        total = today.measure.over(table["mean"].to_numpy()[: len(today.ahead.periods)])
        return cls(table, float(total), ranges_only="mean" not in differing)
