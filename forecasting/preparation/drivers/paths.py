"""The values of the drivers: their past, and their future from a scenario or a forecast."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, Text, msg, nmsg
from forecasting.data.gaps import describe_spans, runs_of
from forecasting.data.series import Array, fingerprint, future_index, trimmed
from forecasting.preparation.history import History

_FEWEST_VALUES = 4

Forecaster = Callable[[pd.Series, int], Array]  # from a driver's values and a horizon


class _Refusals(NamedTuple):
    """The error messages for one table that cannot be used."""

    repeated: Message
    text: Message
    infinite: Message


_IN_DRIVERS = _Refusals(
    msg("A column appears twice in the drivers. Keep one of each."),
    msg("There is text in the drivers. Use numbers only."),
    msg("There is an infinite value in the drivers. Correct it."),
)
_IN_SCENARIO = _Refusals(
    msg("A column appears twice in the scenario. Keep one of each."),
    msg("There is text in the scenario. Use numbers only."),
    msg("There is an infinite value in the scenario. Correct it."),
)


@dataclass(frozen=True)
class DriverPaths:
    """The chosen drivers of one history."""

    known: pd.DataFrame  # from the history's start to its end or later, with NaN for gaps
    scenario: pd.DataFrame  # the same columns, for whichever later periods were given
    last: pd.Period  # the history's last period
    forecaster: Forecaster

    @classmethod
    def of(cls, history: History, names: tuple[str, ...], forecaster: Forecaster) -> Self:
        """Check and pick some drivers. `forecaster` gives the values that are not given."""
        if not names:
            raise InputError("Choose at least one driver: a column that explains the series.")
        offered = [] if history.drivers is None else list(history.drivers.columns)
        for name in names:
            if name == history.name:
                raise InputError("{name} cannot be its own driver.", name=name)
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
        last = history.index[-1]
        for name, count in known.loc[:last].count().items():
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
        given = known.iloc[:0]
        if history.scenario is not None:
            given = _numbers(history.scenario, names, _IN_SCENARIO)
        return cls(known, given[given.index > last].sort_index(), last, forecaster)

    @property
    def key(self) -> tuple[str, ...]:
        """A cache key, which covers the values and the words that say what they measure."""
        return fingerprint(self.known), fingerprint(self.scenario), str(self.known.attrs)

    def at(self, name: str, steps: NDArray[np.int_]) -> Array:
        """Return a driver's values, where step 0 is the first to forecast and -1 the last period.

        A scenario comes first, then the known values, then a forecast. Before its first value, a
        driver is held at that value.
        """
        values, periods = self._bridged[name], self.last.ordinal + 1 + steps
        places = np.maximum(periods - values.index[0].ordinal, 0)
        path = values.to_numpy()
        if (beyond := int(places.max(initial=0)) + 1 - len(path)) > 0:
            is_held = self.is_switch(name)
            ahead = np.full(beyond, path[-1]) if is_held else self.forecaster(values, beyond)
            path = np.concatenate([path, ahead])
        given = self.scenario[name].set_axis(self.scenario.index.asi8).reindex(periods).to_numpy()
        return np.where(np.isnan(given), path[places], given)

    def past(self) -> pd.DataFrame:
        """Return the past, with gaps and the latest values filled in. Leading gaps stay NaN."""
        known = self.known.loc[: self.last]
        return self._table(known.index).where(known.notna().cummax())

    def future(self, horizon: int) -> pd.DataFrame:
        """Return the next periods: the scenario's values, known ones, and forecasts elsewhere."""
        return self._table(future_index(self.known.loc[: self.last].index, horizon))

    def bridged(self, name: str) -> pd.Series:
        """Return a driver from its first known value to its last, without gaps."""
        return self._bridged[name]

    def given(self, name: str) -> pd.Series:
        """Return the future values of a driver that are known or in the scenario."""
        return self.scenario[name].combine_first(self.known[name].loc[self.last + 1 :]).dropna()

    def is_switch(self, name: str) -> bool:
        """Return whether a driver is a dummy variable, such as the marker of a crisis."""
        return self.known[name].nunique() <= 2

    def notes(self) -> Iterator[Message]:
        """Yield notes on where each driver's values come from."""
        for name, column in self.known.items():
            gaps = runs_of(column.loc[column.first_valid_index() : self.last].isna())
            if gaps:
                yield msg(
                    "{name} has no values for {spans}, so they were estimated.",
                    name=name,
                    spans=describe_spans(gaps),
                )
            yield self.describe_future(name)

    def describe_future(self, name: str, shown: Text = "") -> Message:
        """Say where a driver's future comes from, calling the driver `shown` if that is given."""
        given, is_switch = self.given(name), self.is_switch(name)
        called = shown or name
        if given.empty:
            if is_switch:
                return msg("The future of {name} is held at its last value.", name=called)
            return msg("The future of {name} is forecast from its past.", name=called)
        whole = given.reindex(pd.period_range(given.index[0], given.index[-1]))
        spans = describe_spans(runs_of(whole.notna()))
        if is_switch:
            return msg(
                "{name} has the values given for {spans}; at any other time it is held at its last "
                "value.",
                name=called,
                spans=spans,
            )
        return msg(
            "{name} has the values given for {spans}; at any other time it is forecast from its "
            "past.",
            name=called,
            spans=spans,
        )

    @cached_property
    def _bridged(self) -> dict[str, pd.Series]:
        columns = {name: trimmed(column) for name, column in self.known.items()}
        return {
            name: column.ffill() if self.is_switch(name) else column.interpolate()
            for name, column in columns.items()
        }

    def _table(self, index: pd.PeriodIndex) -> pd.DataFrame:
        steps = index.asi8 - self.last.ordinal - 1
        return pd.DataFrame({name: self.at(name, steps) for name in self.known.columns}, index)


def _numbers(table: pd.DataFrame, names: tuple[str, ...], refusals: _Refusals) -> pd.DataFrame:
    if table.columns.has_duplicates:
        raise InputError(refusals.repeated)
    try:
        numbers = table.reindex(columns=list(names)).astype(float)
    except (TypeError, ValueError):
        raise InputError(refusals.text) from None
    if np.isinf(numbers.to_numpy()).any():
        raise InputError(refusals.infinite)
    return numbers
