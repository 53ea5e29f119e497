"""What is done about gaps and shocks before a model sees the data."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pydantic import Field

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.core.messages import Message, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.gaps import describe_spans, fill_seasonally, runs_of
from forecasting.data.shocks.shock import Shock
from forecasting.data.shocks.unmistakable import shocks_to_treat
from forecasting.preparation.step import Step
from forecasting.ssa.gapfill import fill_by_ssa

FILL_NAMES = {"seasonal": msg("seasonal interpolation"), "ssa": msg("iterative SSA")}


class Treatment(Frozen):
    """How to fill gaps, and what to do with each shock.

    It is part of a specification, so every fit applies it afresh to its own training data.
    """

    fill: Literal["seasonal", "ssa"] = "seasonal"
    shocks: tuple[Shock, ...] = ()
    find_shocks: bool = False  # also treat the unmistakable ones that are not listed
    last: int | None = Field(None, ge=2)  # use only this many of the latest values

    def apply(
        self, y: pd.Series, estimates: NDArray[np.bool_] | None = None, may_find: bool = True
    ) -> "Treated":
        """Treat a checked series, using nothing but its own values.

        Args:
            y: The series.
            estimates: Values that an outer model has filled in already. They are filled afresh.
            may_find: False for values in which a fall means nothing, such as logs.
        """
        known = y.notna()
        y = (y if estimates is None else y.mask(estimates)).iloc[int(known.to_numpy().argmax()) :]
        found = shocks_to_treat(y, self.shocks) if self.find_shocks and may_find else []
        unlisted = (f.shock.but(action="recover") if f.ongoing else f.shock for f in found)
        shocks = tuple(shock for shock in (*self.shocks, *unlisted) if shock.covers(y.index).any())
        at_end = (shock for shock in shocks if shock.covers(y.index[-1:]).all())
        ongoing = next((shock for shock in at_end if shock.action == "recover"), None)
        start, bridged = 0, np.zeros(len(y), dtype=bool)
        for shock in shocks:
            inside = shock.covers(y.index)
            if shock.action in ("bridge", "recover") and shock != ongoing:
                bridged |= inside
            elif shock.action == "start-after":
                start = max(start, _position_after(shock, inside))
        notes = [self._account(shock) for shock in shocks if shock != ongoing]
        y = y.mask(bridged).iloc[start:]
        if spans := runs_of(~known.iloc[-len(y) :]):
            notes.append(
                msg(
                    "Missing values ({spans}) were filled by {fill}.",
                    spans=describe_spans(spans),
                    fill=FILL_NAMES[self.fill],
                )
            )
        warnings = tuple(
            msg(
                "The data ends inside {shock}, so the history is a poor guide to what comes next.",
                code="ends-in-shock",
                shock=shock.describe(),
            )
            for shock in shocks
            if shock.action != "keep" and shock.covers(y.index[-1:]).all()
        )
        series, used = self._filled(y), slice(-(self.last or 0), None)
        if len(series) > len(series.iloc[used]):
            notes.append(msg("Only the last {count:,} values were used.", count=self.last))
        written = self.but(shocks=shocks, find_shocks=False)
        return Treated(
            series.iloc[used], y.isna().iloc[used], written, ongoing, tuple(notes), warnings
        )

    def _account(self, shock: Shock) -> Message:
        if shock.action == "keep":
            return msg("{shock} was kept as it is.", shock=shock.describe())
        if shock.action == "start-after":
            return msg("The data starts after {shock}.", shock=shock.describe())
        fill = FILL_NAMES[self.fill]
        return msg("{shock} was bridged by {fill}.", shock=shock.describe(), fill=fill)

    def _filled(self, y: pd.Series) -> pd.Series:
        if not y.hasnans:
            return y
        if y.count() < 2:
            raise InputError("Too few values are left to fill the gaps. Choose a longer span.")
        fill = fill_by_ssa if self.fill == "ssa" else fill_seasonally
        values = fill(y.to_numpy(), calendar_of(y.index).season)
        return pd.Series(values, index=y.index, name=y.name)


UNTREATED = Treatment()  # gaps are filled, and nothing else is done


@dataclass(frozen=True)
class Treated(Step):
    """A complete series, and an account of how it differs from the one observed."""

    series: pd.Series  # may start later than the original, and ends with it
    filled: pd.Series  # True where the value is an estimate
    treatment: Treatment = UNTREATED  # with the shocks that fell in the span, found ones included
    ongoing: Shock | None = None  # the one that the data ends in: see `Recovery`
    notes: tuple[Message, ...] = ()
    warnings: tuple[Message, ...] = ()


def _position_after(shock: Shock, inside: NDArray[np.bool_]) -> int:
    if inside[-1]:
        raise InputError(
            "No data is left after {shock}. Bridge it or keep it instead.", shock=shock.describe()
        )
    return int(np.flatnonzero(inside)[-1]) + 1
