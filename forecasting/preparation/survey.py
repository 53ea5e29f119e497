"""The survey of a series: its shocks, the holidays that it follows, and when it is closed."""

from dataclasses import dataclass, replace
from threading import Condition

import numpy as np
import pandas as pd
from cachetools import LRUCache, cached

from forecasting.data.frequency import calendar_of
from forecasting.data.limits import always_closed, places_in_season
from forecasting.data.quantity import may_be_negative
from forecasting.data.series import fingerprint
from forecasting.data.shocks.detection import ShockSearch
from forecasting.data.shocks.finding import FoundShock
from forecasting.data.shocks.recurrences import repeating_events
from forecasting.preparation.calendar.effects import CalendarEffects
from forecasting.preparation.calendar.event import Event
from forecasting.preparation.calendar.shapes import Shape
from forecasting.preparation.scale import in_logs_if_amounts, nears_zero_linearly
from forecasting.preparation.shifts import Shifts
from forecasting.preparation.treatment import REPEATING_EVENTS, Treatment


@dataclass(frozen=True)
class Survey:
    """What was found in a series, from nothing but its own values.

    Shocks and holidays are looked for together, because each would pass for the other.
    """

    findings: tuple[FoundShock, ...]  # in time order, without those the user has decided about
    holidays: tuple[str, ...]  # the keys of those found, besides any that were asked for
    closed: tuple[int, ...]  # the places in the season that never have a value
    events: tuple[Event, ...] = ()  # those that have come every few years

    @classmethod
    def of(cls, y: pd.Series, treatment: Treatment) -> "Survey":
        """Survey `y`, taking the shocks, holidays and events of `treatment` as given."""
        # Settings that cannot change the result are cleared, so that they share a cache entry.
        asked = treatment.but(
            fill="seasonal",
            find_shocks=False,
            shock_names=(),
            last=None,
            floor=None,
            cap=None,
            drivers=(),
        )
        survey = _survey(y, asked)
        findings = (finding.named_by(treatment.shock_names) for finding in survey.findings)
        return replace(survey, findings=tuple(findings))

    def added_to(self, treatment: Treatment) -> Treatment:
        """Return `treatment` with the shocks and holidays that it asked to have found."""
        changes: dict[str, object] = {}
        if treatment.find_shocks:
            changes["shocks"] = (*treatment.shocks, *(f.shock for f in self.findings if f.is_sure))
            changes["closed"] = treatment.closed or self.closed
            if REPEATING_EVENTS not in treatment.skip_holidays:
                changes["events"] = (*treatment.events, *self.events)
        if treatment.find_holidays:
            changes["holidays"] = (*treatment.holidays, *self.holidays)
        return treatment.but(**changes)


@cached(
    LRUCache(2000), key=lambda y, asked: (fingerprint(y), str(y.name), asked), condition=Condition()
)
def _survey(y: pd.Series, asked: Treatment) -> Survey:
    closed, has_ratios = always_closed(y), not may_be_negative(y)
    y = y.mask(np.isin(places_in_season(y.index), (*closed, *asked.closed)))
    search = ShockSearch.of(y, asked.shocks)
    if not search.can_go_on:
        return Survey(search.major, (), closed)
    # A holiday that is to be skipped is measured too, or its neighbour would stand in for it.
    offered = asked.offered if asked.find_holidays else {}

    def effects_in(values: pd.Series, shapes: dict[str, Shape]) -> CalendarEffects:
        shapes = shapes | asked.required
        return CalendarEffects.of(values, search.breaks, shapes, asked.required, has_ratios)

    effects = effects_in(search.ordinary, offered)
    findings, events = _beside_holidays(search, effects, has_ratios)
    if effects.effects and (moves := [each.shock for each in findings if each.shock.moves_seasons]):
        # A holiday that lately fell in the months that have changed may only stand in for that.
        shifts = Shifts.of(search.ordinary, moves, has_ratios)
        alike = pd.Series(shifts.forward(search.ordinary.to_numpy(), -len(y)), y.index, name=y.name)
        shown = offered.keys() & effects_in(alike, offered).effects
        effects = effects_in(
            search.ordinary, {key: offered[key] for key in offered if key in shown}
        )
        findings, events = _beside_holidays(search, effects, has_ratios)
    given = (*asked.required, *asked.skip_holidays)
    holidays = tuple(key for key in effects.effects if key not in given)
    return Survey(findings, holidays, closed, events)


def _beside_holidays(
    search: ShockSearch, effects: CalendarEffects, has_ratios: bool
) -> tuple[tuple[FoundShock, ...], tuple[Event, ...]]:
    """Return the shocks and the repeating events that are left once the holidays are taken out."""
    y = search.ordinary
    adjusted = effects.forward(y.to_numpy(), -len(y))
    has_ratios = has_ratios and not nears_zero_linearly(adjusted, calendar_of(y.index).season)
    adjusted, in_logs = in_logs_if_amounts(adjusted, has_ratios)
    occasions, adjusted = repeating_events(adjusted, y.index, in_logs)
    return search.with_outliers(adjusted, in_logs), tuple(map(Event.on, occasions))
