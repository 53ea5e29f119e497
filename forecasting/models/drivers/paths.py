"""The values of the drivers: their past, and their future from a scenario or a forecast."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, msg, nmsg
from forecasting.data.gaps import describe_spans, runs_of
from forecasting.data.series import Array, future_index
from forecasting.models.theta import Theta
from forecasting.preparation.history import History

_FEWEST_VALUES = 4


class _Refusals(NamedTuple):
    """The error messages for one table that cannot be used."""

    repeated: Message
    text: Message
    infinite: Message


_IN_DRIVERS = _Refusals(
    msg("A period or a column appears twice in the drivers. Keep one of each."),
    msg("There is text in the drivers. Use numbers only."),
    msg("There is an infinite value in the drivers. Correct it."),
)
_IN_SCENARIO = _Refusals(
    msg("A period or a column appears twice in the scenario. Keep one of each."),
    msg("There is text in the scenario. Use numbers only."),
    msg("There is an infinite value in the scenario. Correct it."),
)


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
            if name in offered:
                continue
            if not offered:
                raise InputError("The data has no driver column {name!r}.", name=name)
            raise InputError(
                "The data has no driver column {name!r}. It has: {columns}.",
                name=name,
                columns=[str(column) for column in offered[:12]],
            )
        known = _numbers(history.drivers, names, _IN_DRIVERS)
        for name, count in known.count().items():
            if count < _FEWEST_VALUES:
                raise InputError(
                    nmsg(
                        "The driver {name!r} has {count} value in the training span and needs at "
                        "least {least}. Choose another driver or span.",
                        "The driver {name!r} has {count} values in the training span and needs at "
                        "least {least}. Choose another driver or span.",
                        count,
                        name=name,
                        least=_FEWEST_VALUES,
                    )
                )
        given = known
        if history.scenario is not None:
            given = _numbers(history.scenario, names, _IN_SCENARIO)
        return cls(known, given[given.index > history.index[-1]].sort_index())

    def past(self) -> pd.DataFrame:
        """Return the past, with gaps and the latest values filled in. Leading gaps stay NaN."""
        return self._extended(0)

    def future(self, horizon: int) -> pd.DataFrame:
        """Return the scenario's values where it has them, and forecasts elsewhere."""
        forecasts = self._extended(horizon).iloc[len(self.known) :]
        return self.scenario.reindex(forecasts.index).fillna(forecasts)

    def notes(self) -> Iterator[Message]:
        """Yield notes on where each driver's values come from."""
        for name, column in self.known.items():
            gaps = runs_of(column.loc[column.first_valid_index() :].isna())
            if gaps:
                yield msg(
                    "{name} has no values for {spans}, so they were estimated.",
                    name=name,
                    spans=describe_spans(gaps),
                )
            yield _future_note(name, self.scenario[name].dropna(), _is_switch(column))

    def _extended(self, horizon: int) -> pd.DataFrame:
        index = self.known.index.append(future_index(self.known.index, horizon))
        table = self.known.reindex(index)
        return pd.DataFrame({name: _completed(column) for name, column in table.items()})


def _future_note(name: str, given: pd.Series, is_switch: bool) -> Message:
    if given.empty:
        if is_switch:
            return msg("The future of {name} is held at its last value.", name=name)
        return msg("The future of {name} is forecast from its past (Theta).", name=name)
    whole = given.reindex(pd.period_range(given.index[0], given.index[-1]))
    spans = describe_spans(runs_of(whole.notna()))
    if is_switch:
        return msg(
            "{name} has the values given for {spans}; at any other time it is held at its last "
            "value.",
            name=name,
            spans=spans,
        )
    return msg(
        "{name} has the values given for {spans}; at any other time it is forecast from its past "
        "(Theta).",
        name=name,
        spans=spans,
    )


def _numbers(table: pd.DataFrame, names: tuple[str, ...], refusals: _Refusals) -> pd.DataFrame:
    if table.index.has_duplicates or table.columns.has_duplicates:
        raise InputError(refusals.repeated)
    try:
        numbers = table.reindex(columns=list(names)).astype(float)
    except (TypeError, ValueError):
        raise InputError(refusals.text) from None
    if np.isinf(numbers.to_numpy()).any():
        raise InputError(refusals.infinite)
    return numbers


def _is_switch(column: pd.Series) -> bool:
    """Return whether a driver is a dummy variable, such as the marker of a crisis."""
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
