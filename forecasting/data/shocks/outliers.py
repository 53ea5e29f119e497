"""Finding outliers, surges, dips and level shifts, by their t-values in a structural model.

Every short run of periods, and every run to the end, is tried as a regressor. The most significant
is taken out, and the search is repeated (Chang, Tiao and Chen, 1988).
"""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, msg
from forecasting.data.frequency import Calendar, calendar_of
from forecasting.data.series import Array
from forecasting.data.shocks.finding import FoundShock, describe_depth
from forecasting.data.shocks.shock import Shock, ShockKind
from forecasting.data.structure import (
    MAD_TO_SIGMA,
    Positions,
    StructuralModel,
    known_median,
    robust_deviation,
)

# A finding is listed from the first t-value, and treated from the second. They were set on
# validation splits.
_LISTED_T, _SURE_T = 4.4, 5.2
_LEAST_SIZE = 0.25  # in logs
_MOST_FINDINGS = 8
_LEAST_FREEDOM = 8  # the degrees of freedom that each finding needs
_LONGEST_RUN = 14  # periods
_LEAST_AFTER_SHIFT = 4  # the periods that must show a new level
_LASTING_AT_ONCE = np.log(3)  # from this size on, two periods are enough
# A t-value wavers as values are added. So one under `_STABLE_T` is averaged with those of the last
# few origins, where a run that was not listed counts as `_UNLISTED_T`.
_STABLE_T, _UNLISTED_T, _EARLIER_ORIGINS = 7.0, 4.0, 3


@dataclass(frozen=True)
class _OutlierRun:
    """Some consecutive known values that lie off the model by the same amount."""

    first: int  # counted among the known values
    stop: int
    t: float
    size: float


def find_outliers(
    values: Array, index: pd.PeriodIndex, breaks: tuple[int, ...], in_logs: bool
) -> list[FoundShock]:
    """Return the outliers, surges, dips and level shifts of a series, in time order.

    Args:
        values: The series without its calendar effects, with NaN in gaps and in known shocks.
        index: The period of each value.
        breaks: The positions at which the level is already known to jump.
        in_logs: Whether logs have been taken of the values.
    """
    calendar, known = calendar_of(index), np.flatnonzero(~np.isnan(values))
    fewest = calendar.season + 1 + _LEAST_FREEDOM
    if len(known) < fewest:
        return []
    model, runs = _runs(values, calendar, breaks)

    @cache
    def earlier(back: int) -> dict[int, float]:
        """Return each run's absolute t-value by its start, without the last `back` values."""
        then, found = _runs(values[: known[-back]], calendar, breaks)
        return {then.at[run.first]: abs(run.t) for run in found}

    def averaged_over_origins(run: _OutlierRun) -> _OutlierRun:
        after = len(model.at) - run.first - _LEAST_AFTER_SHIFT
        backs = range(1, min(_EARLIER_ORIGINS, after, len(known) - fewest) + 1)
        if abs(run.t) >= _STABLE_T:
            return run
        sizes = [abs(run.t), *(earlier(b).get(model.at[run.first], _UNLISTED_T) for b in backs)]
        return replace(run, t=float(np.copysign(np.mean(sizes), run.t)))

    are_amounts = in_logs or model.values.min() > 0
    if not in_logs:
        runs = [replace(run, size=_relative_size(run, model.values)) for run in runs]
    kept = sorted((run for run in runs if abs(run.size) >= _LEAST_SIZE), key=lambda run: run.first)
    found = [
        (_finding(averaged_over_origins(run), model.at, index, are_amounts), run.size)
        for run in kept
    ]
    return _with_falls_joined(found, index.freq, are_amounts)


def _runs(
    values: Array, calendar: Calendar, breaks: tuple[int, ...]
) -> tuple[StructuralModel, list[_OutlierRun]]:
    model = StructuralModel.of(values, calendar.cycle, breaks, max(300, 8 * calendar.season))
    return model, _scan(model, calendar)


def _with_falls_joined(
    found: list[tuple[FoundShock, float]], freq: Any, are_amounts: bool
) -> list[FoundShock]:
    """Join consecutive falls, each given with its size, as the steps of one collapse."""
    joined: list[FoundShock] = []
    fell = lasting = 0.0
    for finding, size in found:
        shock, before = finding.shock, joined[-1] if joined else None
        follows = before and pd.Period(before.shock.last, freq) + 1 == pd.Period(shock.first, freq)
        if before and follows and are_amounts and size < 0 and fell < 0:
            fell = min(fell, lasting + size)
            whole = before.shock.but(last=shock.last, action="recover", kind="fall")
            joined[-1] = FoundShock(
                whole, describe_depth(-np.expm1(fell)), before.is_sure or finding.is_sure
            )
        else:
            fell, lasting = size, size if shock.action == "shift" else 0.0
            joined.append(finding)
    return joined


def _relative_size(run: _OutlierRun, values: Array) -> float:
    """Return a run's size as a log ratio, or over the series' size if that changes sign."""
    if values.min() <= 0:
        return run.size / max(float(np.median(np.abs(values))), values.std())
    seen = values[run.first : run.stop][:_LONGEST_RUN].mean()
    return float(np.log(seen / max(seen - run.size, 0.01 * seen)))


def _scan(model: StructuralModel, calendar: Calendar) -> list[_OutlierRun]:
    """Return the significant runs, taking the strongest out of the model each time."""
    precision, values = model.precision.copy(), model.centred
    count, runs = len(values), []
    longest = min(max(1, calendar.per_year // 2), _LONGEST_RUN)
    # Each row is a first position. Each column is a length, and the last one runs to the end.
    firsts = np.arange(count)[:, None]
    stops = np.minimum(np.hstack([firsts + np.arange(1, longest + 1), firsts * 0 + count]), count)
    free, least = np.ones(count, dtype=bool), 1e-6 * np.abs(model.values).max() + 1e-300

    def over_runs(each: Array) -> Array:
        sums = np.concatenate([[0.0], each.cumsum()])
        return sums[stops] - sums[firsts]

    # A run's precision is the sum of its square block of the values' precision.
    table = np.pad(precision.cumsum(axis=0).cumsum(axis=1), (1, 0))
    run_precisions = table[stops, stops] - 2 * table[firsts, stops] + table[firsts, firsts]
    for _ in range(min(_MOST_FINDINGS, 1 + model.freedom // _LEAST_FREEDOM)):
        is_open = (run_precisions > 1e-3) & free[firsts] & free[stops - 1]
        weights, sums = np.where(is_open, run_precisions, np.inf), over_runs(precision @ values)
        scores = sums / np.sqrt(weights)
        # Where the level moves more than the model allows, a step must be larger.
        usual = scores[free]
        scores[:, -1] *= min(
            1.0, robust_deviation(usual[:, 0]) / max(robust_deviation(usual[:, -1]), least)
        )
        first, column = np.unravel_index(np.abs(scores).argmax(), scores.shape)
        stop = stops[first, column]
        for each in range(first, first + 1 if stop == count else stop):
            taken = slice(each, count if stop == count else each + 1)
            column_sum = precision[:, taken].sum(axis=1)
            explained = column_sum / np.sqrt(max(column_sum[taken].sum(), 1e-9))
            precision -= np.outer(explained, explained)
            run_precisions -= over_runs(explained) ** 2
            free[each] = False
        # An outlier makes its neighbours and its season look noisy, so it is left out first.
        rest = (precision @ values) / np.sqrt(np.maximum(np.diag(precision), 1e-9))
        if abs(scores[first, column]) < _LISTED_T * max(robust_deviation(rest[free]), least):
            break
        sizes = np.where(free, np.abs(rest), np.nan)
        noise = [_noise(sizes, each, model, calendar) for each in range(first, stop)[:longest]]
        t = scores[first, column] / max(np.mean(noise), least)
        if abs(t) >= _LISTED_T:
            size = sums[first, column] / weights[first, column]
            runs.append(_OutlierRun(int(first), int(stop), t, size))
    return runs


def _noise(sizes: Array, position: int, model: StructuralModel, calendar: Calendar) -> float:
    """Return one score's usual size: the largest of that overall, nearby and in its season."""
    reach, places = max(12, calendar.season), model.at % calendar.season
    nearby = known_median(sizes[max(position - reach, 0) : position + reach + 1])
    seasonal = known_median(sizes[places == places[position]], fewest=5)
    return MAD_TO_SIGMA * np.fmax.reduce([nearby, seasonal, known_median(sizes)])


def _finding(
    run: _OutlierRun, at: Positions, index: pd.PeriodIndex, are_amounts: bool
) -> FoundShock:
    """Give a run its kind and its reason. A shift that is too recent to tell is not sure."""
    start, stop = int(at[run.first]), int(at[run.stop - 1]) + 1
    length, size, calendar = run.stop - run.first, abs(run.size), calendar_of(index)
    is_sure = bool(abs(run.t) >= _SURE_T)
    how = _describe_size(run.size, are_amounts)
    if length > 1 and run.stop == len(at):
        is_brief = min(length, run.first) < max(_LEAST_AFTER_SHIFT, calendar.per_year // 12)
        is_sure = is_sure and are_amounts and (not is_brief or size >= _LASTING_AT_ONCE)
        reason = msg("From then on it is {how} its earlier level.", how=how)
        return FoundShock(Shock.over(index, start, start + 1, "shift", "shift"), reason, is_sure)
    reason = msg("It is {how} what the periods around it suggest.", how=how)
    kind: ShockKind = "outlier" if length == 1 else "surge" if run.size > 0 else "fall"
    if stop == len(index) and run.size < 0 and are_amounts:
        kind = "incomplete"
        reason = msg(
            "It is {how} what was expected, so the last {period} may not be complete.",
            how=how,
            period=calendar.noun,
        )
    elif stop == len(index):
        reason = msg("It is {how} what was expected.", how=how)
    return FoundShock(Shock.over(index, start, stop, "bridge", kind), reason, is_sure)


def _describe_size(size: float, are_amounts: bool) -> Message:
    if not are_amounts:
        return msg("far above") if size > 0 else msg("far below")
    if size > np.log(2):
        return msg("{times:,.1f} times", times=np.exp(size))
    if size > 0:
        return msg("{share:.0%} above", share=np.expm1(size))
    return msg("{share:.0%} below", share=-np.expm1(size))
