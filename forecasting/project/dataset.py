"""A table of series as an immutable value."""

from typing import Annotated, Any, Self

import numpy as np
import pandas as pd
from pydantic import BeforeValidator, Field, PlainSerializer, model_validator

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.data.frequency import calendar_of
from forecasting.data.samples import SAMPLES, sample


def _pack(values: Any) -> bytes:
    if isinstance(values, bytes):
        return values
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError("A series holds something other than numbers.") from None
    if array.ndim != 1 or np.isinf(array).any():
        raise InputError("A series must be a list of finite numbers.")
    return np.where(np.isnan(array), np.nan, array).tobytes()


def _unpack(packed: bytes) -> list[float | None]:
    return [None if value != value else value for value in np.frombuffer(packed).tolist()]


class Column(Frozen):
    """One series. Its floats are held as bytes, and saved as a JSON list with null for gaps."""

    name: str
    values: Annotated[bytes, BeforeValidator(_pack), PlainSerializer(_unpack)] = Field(repr=False)


class Dataset(Frozen):
    """Series on one calendar, and where they came from."""

    name: str  # of the file or sample
    source: str = ""  # whom to credit
    caveat: str = ""
    freq: str
    first: str
    columns: tuple[Column, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _check_shape(self) -> Self:
        sizes = {len(column.values) for column in self.columns}
        if len(sizes) > 1 or 0 in sizes or len(set(self.names)) < len(self.columns):
            raise InputError("The series must have the same length and different names.")
        try:
            calendar_of(self.index)
        except (ValueError, OverflowError):
            raise InputError(
                "{first!r} at frequency {freq!r} is no calendar.", first=self.first, freq=self.freq
            ) from None
        return self

    @classmethod
    def of(cls, table: pd.DataFrame, name: str, source: str = "", caveat: str = "") -> Self:
        """From a tidy table, as `read_table` gives."""
        rows = table.to_numpy(dtype=float).T
        return cls.build(
            name=name,
            source=source,
            caveat=caveat,
            freq=table.index.freqstr,
            first=str(table.index[0]),
            columns=[
                {"name": str(label), "values": row}
                for label, row in zip(table.columns, rows, strict=True)
            ],
        )

    @classmethod
    def of_sample(cls, name: str) -> Self:
        about = SAMPLES[name]
        return cls.of(sample(name), about.title, about.credit, about.caveat)

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def index(self) -> pd.PeriodIndex:
        length = len(self.columns[0].values) // 8
        return pd.period_range(pd.Period(self.first, self.freq), periods=length, name="date")

    @property
    def table(self) -> pd.DataFrame:
        values = np.array([np.frombuffer(column.values) for column in self.columns]).T
        return pd.DataFrame(values, index=self.index, columns=self.names)

    def series(self, name: str) -> pd.Series:
        values = np.frombuffer(self.columns[self.names.index(name)].values)
        return pd.Series(values.copy(), index=self.index, name=name)
