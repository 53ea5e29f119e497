"""Finding outliers, surges, dips and shifts in level, by their t-values against `Structure`.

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
from forecasting.data.gaps import running_median
from forecasting.data.series import Array
from forecasting.data.shocks.finding import Finding, how_deep
from forecasting.data.shocks.shock import COVID_YEAR, Shock, ShockKind
from forecasting.data.structure import MAD_TO_SIGMA, Positions, Structure, spread

# A t-value and a size in logs, both of which must be reached. Set on validation splits.
_SHOWN, _SURE = (4.4, 0.2), (5.2, 0.25)
_LAST_FALL, _LAST_RISE = 0.35, 0.9  # less than this at the end may be the start of something
_BENDS = 7.0  # a t-value at which one finding distorts the search for others
_MOST_FINDINGS = 8
_LEAST_FREEDOM = 8
_LONGEST_RUN = 14
_LEAST_AFTER_SHIFT = 4
# A t-value wavers as values are added. Under the first of these it is averaged with those of the
# last few origins, where one that was not shown counts as the second.
_WAVERS, _UNSHOWN, _EARLIER_ORIGINS = 7.0, 4.0, 3


@dataclass(frozen=True)
class _Run:
    first: int  # among the known values
    stop: int
    t: float
    size: float


def strays(
    values: Array, index: pd.PeriodIndex, breaks: tuple[int, ...], in_logs: bool
) -> list[Finding]:
    """Those among some values that are NaN wherever they are not to be looked at."""
    calendar, known = calendar_of(index), np.flatnonzero(~np.isnan(values))
    fewest = calendar.season + 1 + _LEAST_FREEDOM
    if len(known) < fewest:
        return []
    structure, runs = _runs(values, calendar, breaks)

    @cache
    def earlier(back: int) -> dict[int, float]:
        """The size of each run's t-value, by where it starts, without the last few values."""
        then, found = _runs(values[: known[-back]], calendar, breaks)
        return {then.at[run.first]: abs(run.t) for run in found}

    def steadied(run: _Run) -> _Run:
        after = len(structure.at) - run.first - _LEAST_AFTER_SHIFT
        backs = range(1, min(_EARLIER_ORIGINS, after, len(known) - fewest) + 1)
        if abs(run.t) >= _WAVERS or abs(run.size) < _SURE[1]:
            return run
        sizes = [abs(run.t), *(earlier(b).get(structure.at[run.first], _UNSHOWN) for b in backs)]
        return replace(run, t=float(np.copysign(np.mean(sizes), run.t)))

    are_amounts = in_logs or structure.values.min() > 0
    if not in_logs:
        runs = [replace(run, size=_relative(run, structure.values)) for run in runs]
    kept = sorted((run for run in runs if abs(run.size) >= _SHOWN[1]), key=lambda run: run.first)
    found = [(run, _finding(steadied(run), structure.at, index, are_amounts)) for run in kept]
    return _joined([(each, run.size) for run, each in found if each], index.freq, are_amounts)


def _runs(
    values: Array, calendar: Calendar, breaks: tuple[int, ...]
) -> tuple[Structure, list[_Run]]:
    most = max(300, 8 * calendar.season)
    structure = Structure.of(values, calendar.cycle, breaks, most)
    runs = _scan(structure, structure.centred, calendar)
    if runs and abs(runs[0].t) > _BENDS:
        cleaned, first = values.copy(), runs[0]
        cleaned[structure.at[first.first] : structure.at[first.stop - 1] + 1] -= first.size
        structure = Structure.of(cleaned, calendar.cycle, breaks, most)
        runs = _scan(structure.having(values), structure.centred, calendar)
        structure = structure.having(values)
    return structure, runs


def _joined(found: list[tuple[Finding, float]], freq: Any, are_amounts: bool) -> list[Finding]:
    """Falls that follow one another, each with its size, are the steps of one collapse."""
    joined: list[Finding] = []
    fell = lasting = 0.0
    for finding, size in found:
        shock, before = finding.shock, joined[-1] if joined else None
        follows = before and pd.Period(before.shock.last, freq) + 1 == pd.Period(shock.first, freq)
        if before and follows and are_amounts and size < 0 and fell < 0:
            fell = min(fell, lasting + size)
            whole = before.shock.but(last=shock.last, action="recover", kind="fall")
            joined[-1] = Finding(
                whole, how_deep(-np.expm1(fell)), before.is_sure or finding.is_sure
            )
        else:
            fell, lasting = size, size if shock.action == "shift" else 0.0
            joined.append(finding)
    return joined


def _relative(run: _Run, values: Array) -> float:
    """A run's size as a log ratio, or over the series' size if that changes sign."""
    if values.min() <= 0:
        return run.size / max(float(np.median(np.abs(values))), values.std())
    seen = values[run.first : run.stop][:_LONGEST_RUN].mean()
    return float(np.log(seen / max(seen - run.size, 0.01 * seen)))


def _scan(structure: Structure, calm: Array, calendar: Calendar) -> list[_Run]:
    """`calm` holds the values without any run that is already known to be large."""
    precision, values = structure.precision.copy(), structure.centred
    count, runs = len(values), []
    longest = min(max(1, calendar.per_year // 2), _LONGEST_RUN)
    firsts = np.arange(count)[:, None]
    stops = np.minimum(np.hstack([firsts + np.arange(1, longest + 1), firsts * 0 + count]), count)
    free, least = np.ones(count, dtype=bool), 1e-6 * np.abs(structure.values).max() + 1e-300
    for _ in range(min(_MOST_FINDINGS, 1 + structure.freedom // _LEAST_FREEDOM)):
        sums, calm_sums = (np.pad(np.cumsum(precision @ each), (1, 0)) for each in (values, calm))
        table = np.pad(precision.cumsum(axis=0).cumsum(axis=1), (1, 0))
        weights = table[stops, stops] - 2 * table[firsts, stops] + table[firsts, firsts]
        weights = np.where((weights > 1e-3) & free[firsts] & free[stops - 1], weights, np.inf)
        scores = (sums[stops] - sums[firsts]) / np.sqrt(weights)
        # Where the level wanders more than the structure allows, a step must be larger.
        usual = ((calm_sums[stops] - calm_sums[firsts]) / np.sqrt(weights))[free]
        scores[:, -1] *= min(1.0, spread(usual[:, 0]) / max(spread(usual[:, -1]), least))
        first, column = np.unravel_index(np.abs(scores).argmax(), scores.shape)
        stop = stops[first, column]
        for each in range(first, first + 1 if stop == count else stop):
            taken = slice(each, count if stop == count else each + 1)
            lever = precision[:, taken].sum(axis=1)
            precision -= np.outer(lever, lever) / max(lever[taken].sum(), 1e-9)
            free[each] = False
        # A stray value makes its neighbours and its season look noisy, so it is left out first.
        rest = (precision @ values) / np.sqrt(np.maximum(np.diag(precision), 1e-9))
        if abs(scores[first, column]) < _SHOWN[0] * max(spread(rest[free]), least):
            break
        noise = _noise(np.where(free, rest, np.nan), structure, calendar)[first:stop][:longest]
        t = scores[first, column] / max(noise.mean(), least)
        if abs(t) >= _SHOWN[0]:
            size = (sums[stop] - sums[first]) / weights[first, column]
            runs.append(_Run(int(first), int(stop), t, size))
    return runs


def _noise(scores: Array, structure: Structure, calendar: Calendar) -> Array:
    """The usual size of a score at each place: overall, nearby, or in that season if larger."""
    sizes = pd.Series(np.abs(scores))
    nearby = running_median(sizes.to_numpy(), max(25, 2 * calendar.season + 1))
    by_season = sizes.groupby(structure.at % calendar.season)
    seasonal = by_season.transform("median").where(by_season.transform("count") >= 5)
    return MAD_TO_SIGMA * np.fmax(np.fmax(nearby, seasonal.to_numpy()), sizes.median())


def _finding(run: _Run, at: Positions, index: pd.PeriodIndex, are_amounts: bool) -> Finding | None:
    start, stop = int(at[run.first]), int(at[run.stop - 1]) + 1
    length, size, calendar = run.stop - run.first, abs(run.size), calendar_of(index)
    is_sure = bool(abs(run.t) >= _SURE[0] and size >= _SURE[1])
    how = _how_far(run.size, are_amounts)
    if length > 1 and run.stop == len(at):
        if (
            min(length, run.first) < max(_LEAST_AFTER_SHIFT, calendar.per_year // 12)
            or not are_amounts
        ):
            return None
        reason = msg("From then on it is {how} its earlier level.", how=how)
        return Finding(Shock.over(index, start, start + 1, "shift", "shift"), reason, is_sure)
    reason = msg("It is {how} what the periods around it suggest.", how=how)
    kind: ShockKind = "outlier" if length == 1 else "surge" if run.size > 0 else "fall"
    if run.size < 0 and index[start].year == COVID_YEAR and length > 1:
        kind, is_sure = "covid", True
    elif stop == len(index) and run.size < 0 and are_amounts:
        kind, is_sure = "incomplete", is_sure and size >= _LAST_FALL
        reason = msg(
            "It is {how} what was expected, so the last {period} may not be complete.",
            how=how,
            period=calendar.noun,
        )
    elif stop == len(index):
        reason = msg("It is {how} what was expected.", how=how)
        is_sure &= size >= _LAST_RISE
    return Finding(Shock.over(index, start, stop, "bridge", kind), reason, bool(is_sure))


def _how_far(size: float, are_amounts: bool) -> Message:
    if not are_amounts:
        return msg("far above") if size > 0 else msg("far below")
    if size > np.log(2):
        return msg("{times:,.1f} times", times=np.exp(size))
    if size > 0:
        return msg("{share:.0%} above", share=np.expm1(size))
    return msg("{share:.0%} below", share=-np.expm1(size))
