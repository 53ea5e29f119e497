"""Explanatory variables: their past, and their future from a scenario or a forecast."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.data.gaps import describe_spans, runs_of
from forecasting.data.series import Array, future_index
from forecasting.models.theta import Theta
from forecasting.preparation.history import History

_FEWEST_VALUES = 4


@dataclass(frozen=True)
class DriverPaths:
    """The chosen drivers of one history."""

    known: pd.DataFrame  # on the history's index, with NaN for gaps
    scenario: pd.DataFrame  # the same columns, for whichever later periods were given

    @classmethod
    def of(cls, history: History, names: tuple[str, ...]) -> Self:
        if not names:
            raise InputError("Choose at least one driver: a column that explains the series.")
        offered = [] if history.drivers is None else list(history.drivers.columns)
        for name in names:
            if name not in offered:
                others = f" It has: {', '.join(map(str, offered[:12]))}." if offered else ""
                raise InputError(f"The data has no driver column {name!r}.{others}")
        known = _numbers(history.drivers, names, "drivers")
        for name, count in known.count().items():
            if count < _FEWEST_VALUES:
                raise InputError(
                    f"The driver {name!r} has {count} values in the training span and needs at "
                    f"least {_FEWEST_VALUES}. Choose another driver or span."
                )
        given = known if history.scenario is None else _numbers(history.scenario, names, "scenario")
        return cls(known, given[given.index > history.index[-1]].sort_index())

    def past(self) -> pd.DataFrame:
        """Gaps are bridged, and missing latest values forecast. Earlier ones stay NaN."""
        return self._extended(0)

    def future(self, horizon: int) -> pd.DataFrame:
        """The scenario's values where it has them, and forecasts elsewhere."""
        forecasts = self._extended(horizon).iloc[len(self.known) :]
        return self.scenario.reindex(forecasts.index).fillna(forecasts)

    def notes(self) -> Iterator[str]:
        """Where each driver's values come from."""
        for name, column in self.known.items():
            gaps = runs_of(column.loc[column.first_valid_index() :].isna())
            if gaps:
                yield f"{name} has no values for {describe_spans(gaps)}, so they were estimated."
            how = (
                "held at its last value" if _is_switch(column) else "forecast from its past (Theta)"
            )
            given = self.scenario[name].dropna()
            if given.empty:
                yield f"The future of {name} is {how}."
            else:
                whole = given.reindex(pd.period_range(given.index[0], given.index[-1]))
                spans = describe_spans(runs_of(whole.notna()))
                yield f"{name} has the values given for {spans}; at any other time it is {how}."

    def _extended(self, horizon: int) -> pd.DataFrame:
        index = self.known.index.append(future_index(self.known.index, horizon))
        table = self.known.reindex(index)
        return pd.DataFrame({name: _completed(column) for name, column in table.items()})


def _numbers(table: pd.DataFrame, names: tuple[str, ...], what: str) -> pd.DataFrame:
    if table.index.has_duplicates or table.columns.has_duplicates:
        raise InputError(f"A period or a column appears twice in the {what}. Keep one of each.")
    try:
        numbers = table.reindex(columns=list(names)).astype(float)
    except (TypeError, ValueError):
        raise InputError(f"There is text in the {what}. Use numbers only.") from None
    if np.isinf(numbers.to_numpy()).any():
        raise InputError(f"There is an infinite value in the {what}. Correct it.")
    return numbers


def _is_switch(column: pd.Series) -> bool:
    """Whether a driver is only on or off, as the marker of a crisis is."""
    return column.nunique() <= 2


def _completed(column: pd.Series) -> pd.Series:
    if _is_switch(column):
        return column.ffill()
    column = column.interpolate(limit_area="inside")
    missing = len(column) - 1 - int(np.flatnonzero(column.notna())[-1])
    if missing:
        column.iloc[-missing:] = _forecast(column.dropna(), missing)
    return column


def _forecast(known: pd.Series, horizon: int) -> Array:
    # A driver's shocks are information, so it is not treated as a series to forecast would be.
    values = Theta().fit_part(History.of(known)).predict(horizon)
    return np.maximum(values, 0.0) if known.min() >= 0 else values
