"""How today's forecast departs from the one that the project issued on the same set-up."""

from dataclasses import dataclass
from typing import Self

import pandas as pd

from forecasting.briefing.totals import Timeline
from forecasting.project.issued import BOUNDS
from forecasting.project.next_month import standing
from forecasting.project.project import Project

_SAME = 1e-4  # of a period's largest bound: another computer's rounding is no difference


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
        table = kept.table.table
        gaps = (today.table[BOUNDS] - table).abs()
        differs = gaps.gt(_SAME * table.abs().max(axis=1), axis=0).any()
        if not differs.any():
            return None
        total = today.measure.over(table["mean"].to_numpy()[: len(today.ahead.periods)])
        return cls(table, float(total), ranges_only=not differs["mean"])
