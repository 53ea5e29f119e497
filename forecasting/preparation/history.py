"""What a method is given to learn from."""

import hashlib
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.core.errors import InputError
from forecasting.core.messages import Text, msg
from forecasting.data.frequency import Calendar, calendar_of
from forecasting.data.quantity import Quantity, carrying, may_be_negative, quantity_of
from forecasting.data.series import Array
from forecasting.ssa.decomposition import Subspace


@dataclass(frozen=True)
class History:
    """Training values and their context. Once prepared, the values have no gaps.

    Nothing here lies after the last value, except a scenario and drivers that are known ahead.
    """

    values: Array
    index: pd.PeriodIndex
    season: int  # 1 where there is none, as in a seasonally adjusted part
    drivers: pd.DataFrame | None = None  # on `index` and any later periods; may hold gaps
    scenario: pd.DataFrame | None = None
    is_part: bool = False  # an SSA group or a residual, not the user's own series
    is_rescaled: bool = False  # logs or square roots were taken
    is_surveyed: bool = False  # an outer model has looked for shocks and holidays
    name: str = ""  # of the user's series
    subspace: Subspace | None = None  # set when the values are an SSA group
    filled: NDArray[np.bool_] | None = None  # which values are estimates, if any are
    quantity: Quantity = field(default_factory=Quantity)  # never guessed from the values
    is_signed: bool = False  # it may fall below zero, as a balance may

    @classmethod
    def of(
        cls,
        y: pd.Series,
        drivers: pd.DataFrame | None = None,
        scenario: pd.DataFrame | None = None,
    ) -> Self:
        """Return the history of a checked series. The tables are on its calendar, in time order."""
        if drivers is not None:
            end = max([y.index[-1], *drivers.index[-1:]])
            drivers = drivers.reindex(pd.period_range(y.index[0], end, name=y.index.name))
        values = y.to_numpy(dtype=float, copy=True)
        return cls(
            values,
            y.index,
            calendar_of(y.index).season,
            drivers,
            scenario,
            name=str(y.name or ""),
            quantity=quantity_of(y),
            is_signed=may_be_negative(y),
        )

    def __len__(self) -> int:
        return len(self.values)

    @property
    def key(self) -> tuple[object, ...]:
        """A cache key, which covers the values and flags but not the drivers or eigenvectors."""
        arrays = (self.values, *([] if self.filled is None else [self.filled]))
        digest = hashlib.blake2b(b"".join(a.tobytes() for a in arrays), digest_size=16).digest()
        kind = (
            self.season,
            self.is_part,
            self.is_rescaled,
            self.is_surveyed,
            self.is_signed,
            self.subspace is None,
        )
        return digest, self.index.freqstr, int(self.index.asi8[0]), *kind

    @property
    def series(self) -> pd.Series:
        return carrying(pd.Series(self.values, index=self.index, name=self.name), self.quantity)

    @property
    def calendar(self) -> Calendar:
        return calendar_of(self.index)

    @property
    def usable_season(self) -> int:
        """The season if two whole cycles are at hand to estimate it, else 1."""
        return self.season if len(self) >= 2 * self.season else 1

    @property
    def is_constant(self) -> bool:
        return bool(np.ptp(self.values) <= 1e-12 * np.abs(self.values).max())

    @property
    def is_original(self) -> bool:
        """Whether these are the user's own values, in their own units."""
        return not (self.is_part or self.is_rescaled)

    @property
    def has_ratios(self) -> bool:
        """Whether logs and ratios of the values make sense, provided that none is negative."""
        return self.is_original and not self.is_signed

    @property
    def may_be_surveyed(self) -> bool:
        """Whether to look for shocks and holidays: only once, and only in the original values."""
        return self.is_original and not self.is_surveyed

    def having(self, values: Array, rescaled: bool = False) -> Self:
        """Return the same series with other values."""
        return replace(self, values=values, subspace=None, is_rescaled=self.is_rescaled or rescaled)

    def tail(self, count: int) -> Self:
        """Return the last `count` periods, or all of them if there are fewer."""
        drivers = None if self.drivers is None else self.drivers.loc[self.index[-count:][0] :]
        return replace(
            self,
            values=self.values[-count:],
            index=self.index[-count:],
            drivers=drivers,
            filled=None if self.filled is None else self.filled[-count:],
        )

    def part(
        self, values: Array, subspace: Subspace | None = None, season: int | None = None
    ) -> Self:
        """Return a group or residual of this series, which ends where the series does."""
        return replace(
            self.tail(len(values)),
            values=np.ascontiguousarray(values),
            season=self.season if season is None else season,
            is_part=True,
            subspace=subspace,
            filled=None,
        )

    def require(self, count: int, method: Text) -> None:
        """Refuse a series with fewer than `count` values."""
        if len(self) < count:
            raise InputError(
                "{method} needs at least {least} values and has {length}. "
                "Use a longer span or a simpler model.",
                method=msg(method) if isinstance(method, str) else method,
                least=count,
                length=len(self),
            )
