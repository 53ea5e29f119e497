"""A driver as a treatment names it, and what was known of the drivers at an origin."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from pydantic import Field, model_validator

from forecasting.core.frozen import Frozen

MOST_DRIVERS = 8
LONGEST_LAG = 366


class Driver(Frozen):
    """A column of the drivers' table whose effect is to be measured. A name alone will do."""

    name: str = Field(min_length=1)
    lag: int | None = Field(None, ge=0, le=LONGEST_LAG)  # None to find it from the training data
    # How many periods after an origin were known then, as of a schedule. Backtests see that many.
    known_ahead: int = Field(0, ge=0, le=LONGEST_LAG)

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, given: Any) -> Any:
        return {"name": str(given)} if isinstance(given, str | int) else given


def known_at(origin: pd.Period, table: pd.DataFrame, drivers: Iterable[Driver]) -> pd.DataFrame:
    """Return a table as it stood at an origin: only a driver that is known ahead goes further."""
    leads = {driver.name: driver.known_ahead for driver in drivers}
    table = table[table.index <= origin + max(leads.values(), default=0)]
    ends = [origin.ordinal + leads.get(name, 0) for name in table.columns]
    return table.where(np.less_equal.outer(table.index.asi8, ends))
