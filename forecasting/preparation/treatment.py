"""What is done about gaps and shocks before a model sees the data."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.data.frequency import calendar_of
from forecasting.data.gaps import describe_spans, fill_seasonally, runs_of
from forecasting.data.shocks.shock import Shock
from forecasting.ssa.gapfill import fill_by_ssa

FILL_NAMES = {"seasonal": "seasonal interpolation", "ssa": "iterative SSA"}


@dataclass(frozen=True)
class Treated:
    """A complete series, and an account of how it differs from the one observed."""

    series: pd.Series  # may start later than the original, and ends with it
    filled: pd.Series  # True where the value is an estimate
    shocks: tuple[Shock, ...] = ()  # those that fell in the span
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


class Treatment(Frozen):
    """How to fill gaps, and what to do with each shock.

    It is part of a specification, so every fit applies it afresh to its own training data.
    """

    fill: Literal["seasonal", "ssa"] = "seasonal"
    shocks: tuple[Shock, ...] = ()

    def apply(self, y: pd.Series) -> Treated:
        """Treat a checked series, using nothing but its own values."""
        y = y.iloc[int(y.notna().to_numpy().argmax()) :]
        notes, warnings, applied = [], [], []
        start, bridged = 0, np.zeros(len(y), dtype=bool)
        for shock in self.shocks:
            inside = shock.covers(y.index)
            if not inside.any():
                continue
            applied.append(shock)
            after = int(np.flatnonzero(inside)[-1]) + 1
            if shock.action != "keep" and after == len(y):
                warnings.append(
                    f"The data ends inside {shock.describe()}, so the history is a poor guide "
                    "to what comes next."
                )
            if shock.action == "bridge":
                bridged |= inside
                notes.append(f"{shock.describe()} was bridged by {FILL_NAMES[self.fill]}.")
            elif shock.action == "keep":
                notes.append(f"{shock.describe()} was kept as it is.")
            elif after == len(y):
                raise InputError(
                    f"No data is left after {shock.describe()}. Bridge it or keep it instead."
                )
            else:
                start = max(start, after)
                notes.append(f"The data starts after {shock.describe()}.")

        gaps = y.isna().iloc[start:]
        if gaps.any():
            notes.append(
                f"Missing values ({describe_spans(runs_of(gaps))}) were filled by "
                f"{FILL_NAMES[self.fill]}."
            )
        y = y.mask(bridged).iloc[start:]
        return Treated(self._filled(y), y.isna(), tuple(applied), tuple(notes), tuple(warnings))

    def _filled(self, y: pd.Series) -> pd.Series:
        if not y.hasnans:
            return y
        if y.count() < 2:
            raise InputError("Too few values are left to fill the gaps. Choose a longer span.")
        fill = fill_by_ssa if self.fill == "ssa" else fill_seasonally
        values = fill(y.to_numpy(), calendar_of(y.index).season)
        return pd.Series(values, index=y.index, name=y.name)
