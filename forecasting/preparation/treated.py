"""Applying a treatment: shocks are set aside, effects are taken out, and the gaps are filled."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, Text, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.gaps import describe_spans, fill_seasonally, runs_of
from forecasting.data.limits import blank_weekdays, places_in_season
from forecasting.data.series import Array
from forecasting.data.shocks.detection import without_shocks
from forecasting.data.shocks.finding import FoundShock, covered
from forecasting.data.shocks.level_shifts import NEW_UNIT
from forecasting.data.shocks.recovery_curve import recovery_curves, unsettled_periods
from forecasting.data.shocks.shock import Shock
from forecasting.preparation.bounds import Bounds
from forecasting.preparation.calendar.effects import CalendarEffects
from forecasting.preparation.drivers.effects import DriverEffects
from forecasting.preparation.drivers.paths import DriverPaths
from forecasting.preparation.history import History
from forecasting.preparation.recovery import Recovery
from forecasting.preparation.regression import measure_drivers, survey_beside
from forecasting.preparation.shifts import Shifts
from forecasting.preparation.step import Step
from forecasting.preparation.treatment import FILL_NAMES, UNTREATED, Treatment
from forecasting.ssa.gapfill import fill_by_ssa
from forecasting.ssa.steady import SteadyTrend


@dataclass(frozen=True)
class Treated(Step):
    """A complete series, and an account of how it differs from the one observed."""

    series: pd.Series  # may start later than the original, and ends with it
    filled: pd.Series  # True where the value is an estimate
    treatment: Treatment = UNTREATED  # with all that was found written into it
    adjustments: tuple[Step, ...] = ()  # from `series` to what the method is to see
    notes: tuple[Message, ...] = ()
    warnings: tuple[Message, ...] = ()

    @property
    def calendar_effects(self) -> CalendarEffects | None:
        return next((step for step in self.adjustments if isinstance(step, CalendarEffects)), None)


def treat(given: History, treatment: Treatment, paths: DriverPaths | None = None) -> Treated:
    """Apply a treatment to a series, using nothing but its own values and its drivers'.

    Args:
        given: The series. Any values that an outer model filled in are estimated again.
        treatment: What to do, and what to look for first.
        paths: The values of the treatment's drivers, if it has any.
    """
    known = given.series.notna()
    y = given.series
    y = (y if given.filled is None else y.mask(given.filled)).iloc[int(known.to_numpy().argmax()) :]
    drivers = measure_drivers(y, given, treatment, paths) if paths else None
    findings: tuple[FoundShock, ...] = ()
    if (treatment.find_shocks or treatment.find_holidays) and given.may_be_surveyed:
        survey = survey_beside(drivers, y, treatment)
        findings, treatment = survey.findings * treatment.find_shocks, survey.added_to(treatment)
    shocks = [shock for shock in treatment.shocks if shock.covers(y.index).any()]
    closed = treatment.closed or (blank_weekdays(y) if given.filled is None else ())
    treatment = treatment.but(
        shocks=shocks, shock_names=(), closed=closed, find_shocks=False, find_holidays=False
    )
    cuts = (_position_after(shock, y.index) for shock in shocks if shock.action == "start-after")
    y = y.iloc[max(cuts, default=0) :]
    shut = np.isin(places_in_season(y.index), closed)
    y = y.mask(shut)
    replaced = covered((shock for shock in shocks if shock.is_replaced), y.index)
    gaps = replaced | y.isna().to_numpy()
    if gaps.all():
        raise InputError("Too few values are left to fill the gaps. Choose a longer span.")
    steps = _adjustments(y, replaced, treatment, given.has_ratios, drivers)
    series = y.where(~gaps, _estimates(y.mask(gaps), steps, treatment)) if gaps.any() else y
    notes = [_describe_action(shock, FILL_NAMES[treatment.fill]) for shock in shocks]
    if spans := runs_of(~known.iloc[-len(y) :] & ~shut):
        notes.append(
            msg(
                "Missing values ({spans}) were filled by {fill}.",
                spans=describe_spans(spans),
                fill=FILL_NAMES[treatment.fill],
            )
        )
    used = slice(-(treatment.last or 0), None)
    if len(series) > len(series.iloc[used]):
        notes.append(msg("Only the last {count:,} values were used.", count=treatment.last))
    warnings = tuple(_warnings(shocks, findings, y.index))
    filled = pd.Series(gaps, y.index).iloc[used]
    return Treated(series.iloc[used], filled, treatment, steps, tuple(notes), warnings)


def _adjustments(
    y: pd.Series,
    replaced: NDArray[np.bool_],
    treatment: Treatment,
    are_amounts: bool,
    drivers: DriverEffects | None,
) -> tuple[Step, ...]:
    """Return the steps that take effects out. Each is measured on what the earlier ones leave."""
    steps: list[Step] = []
    shocks = [shock for shock in treatment.shocks if shock.covers(y.index).any()]

    def take(step: Step) -> None:
        nonlocal y
        steps.append(step)
        y = pd.Series(step.forward(y.to_numpy(), -len(y)), y.index)

    if (treatment.floor, treatment.cap, treatment.closed) != (None, None, ()):
        take(Bounds(y.index[-1], treatment.floor, treatment.cap, treatment.closed))
    if drivers:
        take(drivers)
    if required := treatment.required:
        usual, breaks = without_shocks(y, shocks)
        usual = usual if usual.count() > 2 else y.mask(replaced)
        take(CalendarEffects.of(usual, breaks, required, required, are_amounts))
    if shifts := [shock for shock in shocks if shock.action == "shift"]:
        take(Shifts.of(y.mask(replaced), shifts, are_amounts))
    collapses = [shock for shock in shocks if shock.action == "recover"]
    if collapses and are_amounts and y.min() >= 0:
        take(Recovery(recovery_curves(y, y.mask(replaced), collapses)))
    return tuple(steps)


def _estimates(y: pd.Series, steps: tuple[Step, ...], treatment: Treatment) -> Array:
    """Fill the gaps while the effects are out, so that each estimate gets its own holidays."""
    values = y.to_numpy()
    for step in steps:
        values = step.forward(values, -len(y))
    calendar = calendar_of(y.index)
    if treatment.fill == "ssa":
        values = fill_by_ssa(values, calendar.season)
    elif treatment.unpublished(y.index) and y.count() >= max(2 * calendar.season, 4):
        values = fill_seasonally(
            values,
            calendar.season,
            lambda levels: SteadyTrend.of(levels, calendar.per_year).forecast,
        )
    else:
        values = fill_seasonally(values, calendar.season)
    for step in reversed(steps):
        values = step.back(values, -len(y))
    return values


def _position_after(shock: Shock, index: pd.PeriodIndex) -> int:
    inside = shock.covers(index)
    if inside[-1]:
        raise InputError(
            "No data is left after {shock}. Bridge it or keep it instead.", shock=shock.describe()
        )
    return int(np.flatnonzero(inside)[-1]) + 1


def _describe_action(shock: Shock, fill: Text) -> Message:
    name = shock.describe()
    return {
        "keep": msg("{shock} was kept as it is.", shock=name),
        "start-after": msg("{shock} was left out, with any data before it.", shock=name),
        "bridge": msg("{shock} was bridged by {fill}.", shock=name, fill=fill),
        "recover": msg(
            "{shock} was bridged by {fill}, and the recovery after it was followed.",
            shock=name,
            fill=fill,
        ),
        "shift": msg("{shock}: the earlier values were brought to the new level.", shock=name),
        "seasons": msg("{shock}: the earlier values were given the new seasons.", shock=name),
    }["seasons" if shock.moves_seasons else shock.action]


def _warnings(
    shocks: list[Shock], findings: tuple[FoundShock, ...], index: pd.PeriodIndex
) -> Iterator[Message]:
    """Warn of changes of unit, and of shocks that bear on the period that forecasts start from."""
    reasons = {finding.shock: finding.reason for finding in findings}
    for shock in dict.fromkeys([*shocks, *reasons]):
        if shock.kind == "closed" and shock in reasons:
            advice = msg("If those values are not yet published, leave them blank.")
            yield msg("{reason} {advice}", code="odd-end", reason=reasons[shock], advice=advice)
        # A fall that was left in may not be over where its recovery would have begun.
        is_left_in = shock not in shocks and shock.action == "recover"
        after = (
            unsettled_periods(shock.covers(index).sum(), calendar_of(index)) if is_left_in else 0
        )
        if shock.kind == "shift" and shock in reasons:  # a new level is in doubt for a while
            after = max(calendar_of(index).per_year // 2, 3)
        elif shock.action in ("keep", "shift"):
            continue
        facts = {"shock": shock.describe(), "reason": reasons.get(shock, "")}
        if not shock.covers(index[-1 - after :]).any():
            if shock in reasons and reasons[shock].code == NEW_UNIT:  # the file may be at fault
                yield msg("{shock} was allowed for. {reason}", code="odd-end", **facts)
        elif shock.action == "shift" and shock in shocks:
            yield msg(
                "{shock} is recent. {reason} The forecast goes on from the new level.",
                code="odd-end",
                **facts,
            )
        elif shock not in shocks:
            yield msg(
                "{shock} was used as it is. {reason} If it does not last, the forecast is off.",
                code="odd-end",
                **facts,
            )
        elif shock.kind == "unpublished":
            yield msg("{shock} was replaced by estimates. {reason}", code="odd-end", **facts)
        elif shock.kind in ("incomplete", "outlier"):
            yield msg(
                "{shock} was not used to fit the model. {reason} {advice}",
                code="odd-end",
                advice=msg("If the value is right, choose to keep it."),
                **facts,
            )
        else:
            yield msg(
                "The data ends inside {shock}, so the history is a poor guide to what comes next.",
                code="ends-in-shock",
                shock=shock.describe(),
            )
