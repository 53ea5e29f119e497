"""What is to be done to a series before a model sees it, and to the forecast after."""

from typing import Any, Literal, Self

import pandas as pd
from pydantic import Field, field_validator, model_validator

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.core.messages import msg
from forecasting.data.shocks.finding import is_same_shock
from forecasting.data.shocks.shock import Shock
from forecasting.preparation.calendar.event import Event
from forecasting.preparation.calendar.shapes import HOLIDAYS, Shape, own_event, shapes_in
from forecasting.preparation.drivers.driver import MOST_DRIVERS, Driver

FILL_NAMES = {"seasonal": msg("seasonal interpolation"), "ssa": msg("iterative SSA")}
REPEATING_EVENTS = "repeating-events"  # in `skip_holidays`, it stops the search for them


class Treatment(Frozen):
    """The settings for gaps, shocks, the calendar, drivers and limits. See docs/gaps-and-shocks.md.

    A treatment is part of a specification, so every fit applies it afresh to its own training data.
    """

    fill: Literal["seasonal", "ssa"] = "seasonal"
    shocks: tuple[Shock, ...] = ()
    find_shocks: bool = False  # also treat the sure findings that are not listed, and find limits
    shock_names: tuple[Shock, ...] = ()  # findings that the user has named, but not decided about
    last: int | None = Field(None, ge=2)  # use only this many of the latest values
    find_holidays: bool = False  # also allow for any holidays that the data shows
    holidays: tuple[str, ...] = ()  # the keys of those that are always allowed for
    skip_holidays: tuple[str, ...] = ()  # the keys of holidays that are never to be found
    country: str = Field("ID", pattern="^[A-Z]{2}$")  # whose weekend and public holidays
    events: tuple[Event, ...] = ()
    drivers: tuple[Driver, ...] = Field((), max_length=MOST_DRIVERS)  # see docs/drivers.md
    floor: float | None = None
    cap: float | None = None
    find_cap: bool = True  # with `find_shocks`: 100, for what seems to be a percentage
    closed: tuple[int, ...] = ()  # months, or days of the week, that are zero; the first is 1

    @field_validator("drivers", mode="before")
    @classmethod
    def _one_or_several(cls, given: Any) -> Any:
        return [given] if isinstance(given, str | dict) else given

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key in (*self.holidays, *set(self.skip_holidays) - {REPEATING_EVENTS}):
            if key not in HOLIDAYS:
                raise InputError(
                    "There is no holiday {key!r}. The holidays are: {known}.",
                    key=key,
                    known=list(HOLIDAYS),
                )
        if len({event.name for event in self.events}) < len(self.events):
            raise InputError("Two events have the same name. Give each its own.")
        if len({driver.name for driver in self.drivers}) < len(self.drivers):
            raise InputError("A driver is named twice. Name each once.")
        if self.floor is not None and self.cap is not None and self.floor >= self.cap:
            raise InputError(
                "The floor ({floor:,.10g}) must be below the cap ({cap:,.10g}).",
                floor=self.floor,
                cap=self.cap,
            )
        return self

    def with_name(self, shock: Shock, label: str) -> Self:
        """Return the treatment with a shock renamed. A finding stays one, so no result changes."""
        renamed = shock.but(label=label)
        if shock in self.shocks:
            return self.but(shocks=[renamed if each == shock else each for each in self.shocks])
        others = [each for each in self.shock_names if not is_same_shock(each, shock)]
        names = [*others, renamed] if label else others
        return self.but(shock_names=sorted(names, key=lambda each: each.first))

    def unpublished(self, index: pd.PeriodIndex) -> int:
        """Return how many of the periods are estimated because they are not yet published."""
        ends = (shock for shock in self.shocks if shock.kind == "unpublished" and shock.is_replaced)
        return max(
            (int(end.covers(index).sum()) for end in ends if end.covers(index)[-1]), default=0
        )

    @property
    def required(self) -> dict[str, Shape]:
        """The calendar effects that were asked for."""
        asked = {key: shape for key, shape in self.offered.items() if key in self.holidays}
        return asked | {event.key: own_event(event) for event in self.events}

    @property
    def offered(self) -> dict[str, Shape]:
        """The calendar effects that may be looked for."""
        return shapes_in(self.country)


UNTREATED = Treatment()  # gaps are filled, and nothing else is done
