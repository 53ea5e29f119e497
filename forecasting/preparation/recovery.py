"""The way back from a collapse, taken out before a fit and carried on after it.

From the collapse's last period on, u months have passed, and the series, without its seasons, is
a share r of its old level. With z = 2 (√r - 1), and a gap of g = max(0, -z) when u is 0::

    z[u] = z0 + 0.55 g (1 - exp(-u/6)) + Σ a[i] (1 - exp(-u/τ[i])) + drift u + walk[u] + noise

So about half of the gap is expected to close, and the a[i], for τ of 2, 8 and 24 months, say how
far this series departs from that: it may pass its old level, or settle below. Each term has a
Gaussian prior, so a new month moves the curve a little. The drift and walk are left to the method.
A first step that is too large for any of the curves is a jump, and the climb starts after it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, msg
from forecasting.data.frequency import Calendar, calendar_of
from forecasting.data.series import Array
from forecasting.data.shocks.shock import Shock
from forecasting.data.structure import Structure
from forecasting.preparation.step import Step

# Set on recoveries from COVID-19 in Japan, Indonesia and Europe. Times are in months.
_CLOSES, _CLOSING_TIME = 0.55, 6.0
_TIMES, _SIZES = np.array([2.0, 8.0, 24.0]), np.array([0.1, 0.1, 0.1])
_SIZE_WITHOUT_GAP = 0.3
_WALK, _DRIFT, _LEAST_NOISE = 0.02, 0.001, 0.02
_FOLLOWED = 60
_UNSETTLED = 6  # after a collapse, the seasons are not yet themselves
_REOPENED = 0.15  # under this share of its old level, a series may not have begun its way back
_WHILE_SHUT = 2.0  # then its pace is this many months over the collapse's length
_SOONEST = 0.25
_TINY = 1e-3


@dataclass(frozen=True, eq=False)
class Climb:
    """The curve of one collapse."""

    shock: Shock
    start: int  # the collapse's first and last position, counting 0 for the first to forecast
    end: int
    months: float  # as much time as passes on the curve in one period
    soonest: float  # and as much as might, if the series were to reopen
    bottom: float  # z0
    gap: float
    sizes: Array  # the a[i]
    doubts: Array  # their covariance

    def share(self, at: Array) -> Array:
        """Of the old level, at positions from `end` on."""
        u = np.maximum(at - self.end, 0) * self.months
        z = self.bottom + _expected(self.gap, u) + _curves(u) @ self.sizes
        return np.maximum(1 + z / 2, _TINY) ** 2

    def factors(self, at: Array) -> Array:
        """What the series is, as a multiple of what the method sees."""
        # With nothing after the collapse, the method can see only the old level.
        settles = 1.0 if self.end == -1 else self.share(np.array([np.inf]))
        passed = np.clip((at - self.start + 1) / (self.end - self.start + 1), 0, 1)
        return 1 + passed * (self.share(at) / settles - 1)

    def doubt(self, horizon: int) -> Array:
        """How unsure the rest of the climb is, as a standard deviation of its share, in logs."""
        at, now = np.arange(-1.0, horizon), np.array([(-1 - self.end) * self.months])
        to_come = _curves(now + (at[1:] + 1) * self.soonest) - _curves(now)
        return np.sqrt(np.einsum("hi,ij,hj->h", to_come, self.doubts, to_come) / self.share(at[1:]))


@dataclass(frozen=True, eq=False)
class Recovery(Step):
    """The method sees the values after a collapse at the level at which they will settle."""

    climbs: tuple[Climb, ...]
    notes: tuple[Message, ...] = ()

    @classmethod
    def of(cls, y: pd.Series, ordinary: pd.Series, shocks: Sequence[Shock]) -> Self:
        """`ordinary` is `y` with NaN in every shock that is replaced."""
        calendar, length = calendar_of(y.index), len(y)
        spans = [np.flatnonzero(shock.covers(y.index))[[0, -1]] for shock in shocks]
        logs = np.log(ordinary.where(ordinary > 0).to_numpy())
        settled = logs.copy()
        for start, end in spans:
            settled[start : end + 1 + unsettled(end - start + 1, calendar)] = np.nan
        breaks, climbs = tuple(int(start) for start, _ in spans), []
        notes: tuple[Message, ...] = ()
        for shock, (start, end) in zip(shocks, spans, strict=True):
            later = [each for each in breaks if each > start]
            stop = min([length, end + 1 + _FOLLOWED * calendar.per_year // 12, *later])
            stop = max(stop, end + 1)
            seen = np.where(np.arange(length) > end, ordinary, y)[:stop]
            basis = (settled if np.isfinite(settled[:stop]).sum() > 2 else logs)[:stop]
            if np.isfinite(basis).any() and np.isfinite(seen[start:]).any():
                shares, noise = _shares(seen, basis, start, breaks, calendar)
                climbs.append(_climb(shock, shares, noise, start - length, end - length, calendar))
                if stop == length and abs(climbs[-1].factors(np.array([-1]))[0] - 1) > 0.02:
                    notes = (_account(shock, shares, calendar),)
        return cls(tuple(climbs), notes)

    def forward(self, values: Array, first: int = 0) -> Array:
        return values / self._factors(values, first)

    def back(self, values: Array, first: int = 0) -> Array:
        return values * self._factors(values, first)

    def _factors(self, values: Array, first: int) -> Array:
        at = first + np.arange(values.shape[-1], dtype=float)
        return np.prod([np.ones(len(at)), *(climb.factors(at) for climb in self.climbs)], axis=0)


def unsettled(duration: int, calendar: Calendar) -> int:
    """The periods after a collapse that say little about the seasons."""
    return min(duration, _UNSETTLED * calendar.per_year // 12)


def _shares(
    values: Array, logs: Array, start: int, breaks: tuple[int, ...], calendar: Calendar
) -> tuple[Array, float]:
    """The values from `start` on as shares of the old level, and the size of their noise."""
    known = np.flatnonzero(np.isfinite(logs))
    season = calendar.cycle if len(known) > calendar.season else 1
    most = max(120, 3 * calendar.season + int(np.sum(known >= start)))
    structure = Structure.of(logs, season, breaks, most).steadied(3.0)
    # With nothing before the collapse, today's level stands in for the old one.
    level = structure.last_level(start if known[0] < start else len(logs), calendar.per_year // 2)
    seasons = structure.seasons(np.arange(start, len(values)))
    return values[start:] / np.exp(level + seasons), structure.noise_size


def _climb(
    shock: Shock, shares: Array, noise: float, start: int, end: int, calendar: Calendar
) -> Climb:
    duration = end - start + 1
    inside = shares[:duration][np.isfinite(shares[:duration])]
    shares = np.concatenate([[inside[-1] if len(inside) else np.nan], shares[duration:]])
    at = np.flatnonzero(np.isfinite(shares))
    z = 2 * (np.sqrt(shares[at]) - 1)
    months = (
        _pace(duration * 12 / calendar.per_year, np.max(shares[at][-3:])) * 12 / calendar.per_year
    )
    soonest = max(months, _SOONEST * 12 / calendar.per_year)
    u: Array = at.astype(float) * months
    if len(z) > 1:  # a gate that reopens at one stroke has not begun a climb of that pace
        z[0] = max(z[0], z[1] + min(z[1], 0) * np.expm1(u[1] / _TIMES[0]))
    elapsed, gap = at * 12 / calendar.per_year, max(0.0, -z[0])
    terms = np.column_stack([np.ones(len(u)), _curves(u)])
    priors = np.array([1.0, *(_SIZES * (_SIZE_WITHOUT_GAP + gap))]) ** 2
    others = _WALK**2 * np.minimum.outer(elapsed, elapsed) + _DRIFT**2 * np.outer(elapsed, elapsed)
    others += np.diag((noise**2 + _LEAST_NOISE**2) * (1 + np.exp(-u / 4)))
    weighted = np.linalg.solve(others, terms).T
    doubts = np.linalg.inv(weighted @ terms + np.diag(1 / priors))
    found = doubts @ weighted @ (z - z[0] - _expected(gap, u))
    return Climb(
        shock, start, end, months, soonest, z[0] + found[0], gap, found[1:], doubts[1:, 1:]
    )


def _pace(duration: float, share: float) -> float:
    """A short collapse is soon over. One that has lasted for years, and still does, is not."""
    usual = np.sqrt(12 / min(duration, 12))
    shut = min(usual, _WHILE_SHUT / duration)
    reopened = min(1.0, share / _REOPENED)
    return float(usual**reopened * shut ** (1 - reopened))


def _expected(gap: float, u: Array) -> Array:
    return _CLOSES * gap * -np.expm1(-u / _CLOSING_TIME)


def _curves(u: Array) -> Array:
    return -np.expm1(-u[:, None] / _TIMES)


def _account(shock: Shock, shares: Array, calendar: Calendar) -> Message:
    """From the last quarter's values. The curve lacks the growth that is left to the method."""
    latest = shares[np.isfinite(shares)][-max(calendar.per_year // 4, 1) :]
    return msg(
        "The series stands at about {share:.0%} of its level before {shock}. The forecast lets "
        "the recovery go on and fade out.",
        share=float(np.median(latest)),
        shock=shock.describe(),
    )
