"""A shock is a span in which a series did not behave normally. It has a kind, name and action."""

from functools import lru_cache
from typing import Literal, Self, TypeAlias, get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pydantic import model_validator

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.core.messages import Message, Text, identifier, msg, named
from forecasting.data.gaps import describe_spans

Action: TypeAlias = Literal["keep", "bridge", "start-after", "recover", "shift"]
# The kinds are stored in project files. These strike every series of a table alike.
SharedKind: TypeAlias = Literal[
    "event", "covid", "fall-then-covid", "covid-then-lull", "fall", "surge"
]
# These concern the figures of one series only.
OwnKind: TypeAlias = Literal[
    "outlier", "incomplete", "unpublished", "shift", "seasons", "zeros", "gap", "not-open", "closed"
]
ShockKind: TypeAlias = Literal[SharedKind, OwnKind]

# The names are identifiers because a what-if that replays a shock is stored under its name.
KIND_NAMES: dict[ShockKind, str] = {
    "event": identifier("A shock"),
    "covid": identifier("COVID-19"),
    "fall-then-covid": identifier("A fall, then COVID-19"),
    "covid-then-lull": identifier("COVID-19, then a long lull"),
    "fall": identifier("Sudden fall"),
    "surge": identifier("Surge"),
    "outlier": identifier("Outlier"),
    "incomplete": identifier("Incomplete period"),
    "unpublished": identifier("Not yet published"),
    "shift": identifier("Shift in level"),
    "seasons": identifier("Shift in the seasons"),
    "zeros": identifier("Suspect zeros"),
    "gap": identifier("Long gap"),
    "not-open": identifier("The time before it opened"),
    "closed": identifier("The time before it closed"),
}


class Shock(Frozen):
    """The periods from `first` to `last`, both included, written as in ``2020-03``.

    `action` says how they are treated:

    - "keep" leaves them as they are.
    - "bridge" replaces them with estimates.
    - "recover" bridges them, and follows the recovery curve afterwards.
    - "shift" rescales the values before `first` to the level that began there. For the kind
      "seasons", each place in the season is rescaled to its own new level.
    - "start-after" drops them and all earlier periods.

    `kind` says what happened. `label` is the user's name for the shock, and decides nothing.
    """

    first: str
    last: str
    action: Action = "bridge"
    label: str = ""
    kind: ShockKind = "event"

    @model_validator(mode="after")
    def _check_dates(self) -> Self:
        if parse_period(self.first).start_time > parse_period(self.last).end_time:
            raise InputError(
                "The shock ends ({last}) before it starts ({first}).",
                last=self.last,
                first=self.first,
            )
        return self

    @classmethod
    def over(
        cls, index: pd.PeriodIndex, start: int, stop: int, action: Action, kind: ShockKind
    ) -> Self:
        """Return the shock that covers ``index[start:stop]``."""
        return cls(first=str(index[start]), last=str(index[stop - 1]), action=action, kind=kind)

    @property
    def is_replaced(self) -> bool:
        """Whether its values are replaced with estimates."""
        return self.action in ("bridge", "recover")

    @property
    def moves_seasons(self) -> bool:
        """Whether the values before it are given the seasonal pattern that began there."""
        return (self.kind, self.action) == ("seasons", "shift")

    @property
    def is_shared(self) -> bool:
        """Whether it is of a kind that strikes every series of a table."""
        return self.kind in get_args(SharedKind)

    def overlaps(self, other: "Shock") -> bool:
        (first, last), (start, end) = (_ordinals(s.first, s.last, "D") for s in (self, other))
        return first <= end and start <= last

    def covers(self, index: pd.PeriodIndex) -> NDArray[np.bool_]:
        """Return which periods of `index` lie in the shock."""
        first, last = _ordinals(self.first, self.last, index.freqstr)
        return (index.asi8 >= first) & (index.asi8 <= last)

    @property
    def name(self) -> Text:
        """The user's name for it, or else that of its kind."""
        return self.label or named(KIND_NAMES[self.kind])

    def describe(self) -> Message:
        """Return its name and span, as in ``COVID-19 (2020-03 to 2022-06)``."""
        span = describe_spans([(parse_period(self.first), parse_period(self.last))])
        return msg("{name} ({span})", name=self.name, span=span)


@lru_cache(maxsize=1000)
def _ordinals(first: str, last: str, freq: str) -> tuple[int, int]:
    start, end = parse_period(first).asfreq(freq, "start"), parse_period(last).asfreq(freq, "end")
    return start.ordinal, end.ordinal


@lru_cache(maxsize=1000)
def parse_period(text: str) -> pd.Period:
    """Return the period that some text names, at the text's own frequency."""
    try:
        period = pd.Period(text)
    except (ValueError, OverflowError):
        period = pd.NaT
    if period is pd.NaT:
        raise InputError(
            "{text!r} is not a period. Write it like 2020-03, 2020Q1 or 2020.", text=text
        )
    return period
