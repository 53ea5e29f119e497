"""The curve along which a series comes back from a collapse.

From the collapse's last period on, u months have passed, and the series, without its seasons, is
a share r of its old level. With z = 2 (√r - 1), and a gap of g = max(0, -z) when u is 0::

    z[u] = z0 + 0.55 g (1 - exp(-u/6)) + Σ a[i] (1 - exp(-u/τ[i])) + walk[u] + noise

So about half of the gap is expected to close, and the a[i], for τ of 2, 8 and 24 months, say how
far this series departs from that: it may pass its old level, or settle below. Each term has a
Gaussian prior, so a new month moves the curve a little. The walk is left to the method.
A first step that is too large for any of the terms is a jump, and the curve starts after it.

The first months of a rise may be no guide to the rest. So a forecast weighs the curve with a second
reading, in which the recovery starts afresh from today's level. The second counts as one month of
evidence, and the curve as the months that it has been fitted to.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.data.frequency import Calendar, calendar_of
from forecasting.data.series import Array
from forecasting.data.shocks.old_level import shares_of_old_level
from forecasting.data.shocks.shock import Shock

# These were set on recoveries from COVID-19 in Japan, Indonesia and Europe. Times are in months.
_SHARE_THAT_CLOSES, _CLOSING_TIME = 0.55, 6.0
_TIME_CONSTANTS = np.array([2.0, 8.0, 24.0])  # the τ[i]
_PRIOR_SIZE, _PRIOR_WITHOUT_GAP = 0.1, 0.3  # each a[i] has a standard deviation of 0.1 (0.3 + g)
_WALK, _LEAST_NOISE = 0.02, 0.02  # standard deviations
_FITTED_MONTHS = 60  # after the collapse
_UNSETTLED_MONTHS = 6  # after a collapse, the seasonal pattern is not yet back

# The pace is the number of months that pass on the curve in one real month.
_REOPENED = 0.15  # under this share of its old level, a series may not have begun to recover
_PACE_WHILE_SHUT = 2.0  # until it has, the pace is this over the collapse's length in months
_PACE_IF_REOPENED = 0.25  # the ranges allow for at least this pace
_LEAST_ROOT_SHARE = 1e-3


@dataclass(frozen=True, eq=False)
class RecoveryCurve:
    """The fitted recovery from one collapse. Position 0 is the first period to forecast."""

    shock: Shock
    start: int  # the collapse's first position
    end: int  # its last position
    latest: int  # the position of the last value that is fitted, or `end` if none is later
    months_per_period: float  # the time that passes on the curve in one period
    months_if_reopened: float  # the time that might pass, if the series were to reopen
    bottom: float  # z0
    gap: float  # g
    coefficients: Array  # the a[i]
    covariance: Array  # of the a[i]
    weight_afresh: float  # of the reading in which the recovery starts afresh from today
    # The median share of the old level in the last quarter, if the fit reaches the end of the data.
    # It is observed, because the curve lacks the growth that is left to the method.
    share_today: float | None

    @classmethod
    def fitted(
        cls, shock: Shock, shares: Array, noise: float, start: int, end: int, calendar: Calendar
    ) -> Self:
        """Fit the curve to the shares of the old level from `start` on, whose noise is in logs."""
        last_quarter = shares[np.isfinite(shares)][-max(calendar.per_year // 4, 1) :]
        today = float(np.median(last_quarter)) if start + len(shares) == 0 else None
        duration = end - start + 1
        inside = shares[:duration][np.isfinite(shares[:duration])]
        shares = np.concatenate([[inside[-1] if len(inside) else np.nan], shares[duration:]])
        at = np.flatnonzero(np.isfinite(shares))
        z = 2 * (np.sqrt(shares[at]) - 1)
        pace = _pace(duration * 12 / calendar.per_year, np.max(shares[at][-3:]))
        months = pace * 12 / calendar.per_year
        u: Array = at.astype(float) * months
        if len(z) > 1:  # a gate that reopens at one stroke will not go on rising at that pace
            z[0] = max(z[0], z[1] + min(z[1], 0) * np.expm1(u[1] / _TIME_CONSTANTS[0]))
        gap = max(0.0, -z[0])
        terms = np.column_stack([np.ones(len(u)), _terms(u)])
        priors = np.array([1.0, *[_PRIOR_SIZE * (_PRIOR_WITHOUT_GAP + gap)] * 3]) ** 2
        errors = _WALK**2 * np.minimum.outer(at, at) * 12 / calendar.per_year
        errors += np.diag((noise**2 + _LEAST_NOISE**2) * (1 + np.exp(-u / 4)))  # more at first
        weighted = np.linalg.solve(errors, terms).T
        covariance = np.linalg.inv(weighted @ terms + np.diag(1 / priors))
        found = covariance @ weighted @ (z - z[0] - _expected_rise(gap, u))
        return cls(
            shock,
            start,
            end,
            latest=end + int(at[-1]),
            months_per_period=months,
            months_if_reopened=max(months, _PACE_IF_REOPENED * 12 / calendar.per_year),
            bottom=z[0] + found[0],
            gap=gap,
            coefficients=found[1:],
            covariance=covariance[1:, 1:],
            weight_afresh=0.0 if today is None else 1 / (1 + at[-1] * 12 / calendar.per_year),
            share_today=today,
        )

    def share(self, at: Array) -> Array:
        """Return the share of the old level at some positions from `end` on."""
        return _share_of(self._z(at))

    def factors(self, at: Array) -> Array:
        """Return the series at some positions as a multiple of the level where it will settle."""
        # With nothing after the collapse, the method can see only the old level.
        settles = self.share(np.array([np.inf])) if self.latest > self.end else 1.0
        passed = np.clip((at - self.start + 1) / (self.end - self.start + 1), 0, 1)
        today, ahead = float(self._z(np.array([self.latest]))[0]), np.maximum(at - self.latest, 0)
        afresh = _share_of(today + _expected_rise(max(0.0, -today), ahead * self.months_per_period))
        weight = self.weight_afresh * (ahead > 0)
        return 1 + passed * (((1 - weight) * self.share(at) + weight * afresh) / settles - 1)

    def standard_errors(self, horizon: int) -> Array:
        """Return the standard error of the rise that is still to come at each step, in logs."""
        ahead, now = np.arange(float(horizon)), np.array([(-1 - self.end) * self.months_per_period])
        to_come = _terms(now + (ahead + 1) * self.months_if_reopened) - _terms(now)
        variances = np.einsum("hi,ij,hj->h", to_come, self.covariance, to_come)
        return np.sqrt(variances / self.share(ahead))

    def _z(self, at: Array) -> Array:
        u = np.maximum(at - self.end, 0) * self.months_per_period
        return self.bottom + _expected_rise(self.gap, u) + _terms(u) @ self.coefficients


def recovery_curves(
    y: pd.Series, outside: pd.Series, collapses: Sequence[Shock]
) -> tuple[RecoveryCurve, ...]:
    """Return the curve of each collapse that has enough known values around it.

    Args:
        y: A series of amounts.
        outside: The same series, with NaN in every shock that is replaced by estimates.
        collapses: The shocks whose recovery is to be followed.
    """
    calendar, length = calendar_of(y.index), len(y)
    spans = [np.flatnonzero(shock.covers(y.index))[[0, -1]] for shock in collapses]
    positive = outside.where(outside > 0).to_numpy()
    settled = positive.copy()
    for start, end in spans:
        settled[start : end + 1 + unsettled_periods(end - start + 1, calendar)] = np.nan
    breaks, curves = tuple(int(start) for start, _ in spans), []
    for shock, (start, end) in zip(collapses, spans, strict=True):
        later = [each for each in breaks if each > start]
        stop = min([length, end + 1 + _FITTED_MONTHS * calendar.per_year // 12, *later])
        stop = max(stop, end + 1)
        values = np.where(np.arange(length) > end, outside, y)[:stop]
        ordinary = (settled if np.isfinite(settled[:stop]).sum() > 2 else positive)[:stop]
        if np.isfinite(ordinary).any() and np.isfinite(values[start:]).any():
            shares, noise = shares_of_old_level(
                values, start, calendar, ordinary=ordinary, breaks=breaks
            )
            curves.append(
                RecoveryCurve.fitted(shock, shares, noise, start - length, end - length, calendar)
            )
    return tuple(curves)


def unsettled_periods(duration: int, calendar: Calendar) -> int:
    """Return how many periods after a collapse of some duration say little about the seasons."""
    return min(duration, _UNSETTLED_MONTHS * calendar.per_year // 12)


def _pace(duration: float, share: float) -> float:
    """Return the pace of the recovery from a collapse of some months, which has reached `share`.

    The series may be on its way back, or still shut, and the longer it has been shut the slower it
    is likely to move. The two readings are weighed by its share.
    """
    reopened = min(1.0, share / _REOPENED)
    return float(min(1.0, _PACE_WHILE_SHUT / duration) ** (1 - reopened))


def _share_of(z: Array) -> Array:
    return np.maximum(1 + z / 2, _LEAST_ROOT_SHARE) ** 2


def _expected_rise(gap: float, u: Array) -> Array:
    return _SHARE_THAT_CLOSES * gap * -np.expm1(-u / _CLOSING_TIME)


def _terms(u: Array) -> Array:
    """Return 1 - exp(-u/τ), with a row for each u and a column for each time constant."""
    return -np.expm1(-u[:, None] / _TIME_CONSTANTS)
