"""Choosing the form of TBATS: harmonics, then Box-Cox and trend, then ARMA errors.

The form is chosen in stages, so it has the least AIC of the forms tried, and not of all forms.

1. With fixed seasons: the harmonics, then each trend with and without Box-Cox.
2. Changing seasons, for the three best forms and for one to three harmonics.
3. ARMA errors, screened by regression and then estimated jointly. One start is the best model so
   far. The other has no smoothing, which suits a cycle of any period.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from forecasting.models.tbats.arma import with_arma
from forecasting.models.tbats.estimate import Estimate, Form, ScaledSeries
from forecasting.models.tbats.kernels import ALPHA, BETA, GAMMAS, PHI, POWER
from forecasting.models.tbats.settings import MOST_HARMONICS, MOST_LAGS, TbatsSettings

_HOPELESS = 10.0  # a lead in AIC that further optimisation seldom makes up


def select(
    spec: TbatsSettings, sample: ScaledSeries, periods: tuple[float, ...], box_cox: bool
) -> list[Estimate]:
    """Return the models compared among those that `spec` leaves open, the least AIC first."""
    fixed = _with_fixed_seasons(spec, sample, periods, box_cox)
    best = _with_moving_seasons(spec, fixed)
    finalists = [best] if spec.arma == (0, 0) else _with_arma_errors(spec, best, fixed[0])
    return [*sorted(finalists, key=lambda each: each.criterion), *fixed]


def _with_fixed_seasons(
    spec: TbatsSettings, sample: ScaledSeries, periods: tuple[float, ...], box_cox: bool
) -> list[Estimate]:
    """Estimate each form of trend, with and without Box-Cox, and return them best first."""
    free_power = box_cox and spec.power is None
    params = np.zeros(GAMMAS + 2 * len(periods))
    params[ALPHA] = 0.3
    if spec.power is not None:
        params[POWER] = spec.power
    else:
        params[POWER] = 0.3 if free_power else 1.0
    form = Form(periods, spec.harmonics or _first_harmonics(periods, len(sample)), free_power)
    simplest, *others = _trends(spec)
    first = _with_trend(Estimate.at(sample, form, params), *simplest)
    if spec.harmonics is None:
        first = _with_best_harmonics(first)
    fixed = [first, *(_with_trend(first, *trend) for trend in others)]
    if free_power and spec.box_cox is None:
        fixed += [plain for each in fixed if (plain := _without_power(each))]
    if spec.harmonics is None:
        leader = _best(fixed)
        better = _with_best_harmonics(leader)
        if better is not leader:
            fixed.append(better)
    return sorted(fixed, key=lambda each: each.criterion)


def _with_moving_seasons(spec: TbatsSettings, fixed: list[Estimate]) -> Estimate:
    starts = [each.nudged() for each in fixed[:3]]
    periods = fixed[0].form.periods
    if spec.harmonics is None and periods:
        # Fixed waves cannot follow a season that changes, so they may have misjudged its shape.
        reshaped = [
            each.nudged()
            for place, period in enumerate(periods)
            for each in _other_harmonics(fixed[0], place, min(3, most_harmonics(period)))
        ]
        starts.append(_best(reshaped))
    return _best(each.optimised() if each.has_moving_seasons else each for each in starts)


def _with_arma_errors(spec: TbatsSettings, best: Estimate, fixed: Estimate) -> list[Estimate]:
    if spec.arma:
        orders = cyclic = [(spec.arma[0], spec.arma[1])]
    else:
        lags = range(min(MOST_LAGS, len(best.sample) // 10) + 1)
        orders = [(p, q) for p in lags for q in lags if p + q]
        cyclic = [(p, q) for p, q in orders if q <= 1]
    # Smoothing soaks up a cycle that an autoregression would describe, so also start from none.
    proposals = [with_arma(best, orders), with_arma(_rigid(fixed, *_trends(spec)[0]), cyclic)]
    plain = [] if spec.arma else [best]
    limit = _best(plain + proposals).criterion + _HOPELESS
    return plain + [each.optimised() for each in proposals if each.criterion <= limit]


def most_harmonics(period: float) -> int:
    """Return the most harmonics of a period. Past half of it, each repeats a lower one."""
    return min(int(period // 2), MOST_HARMONICS)


def _best(estimates: Iterable[Estimate]) -> Estimate:
    return min(estimates, key=lambda each: each.criterion)


def _trends(spec: TbatsSettings) -> list[tuple[bool, bool]]:
    return [
        (trend, damped)
        for trend, damped in ((False, False), (True, False), (True, True))
        if spec.trend in (None, trend) and spec.damped in (None, damped)
    ]


def _first_harmonics(periods: tuple[float, ...], length: int) -> tuple[int, ...]:
    return tuple(min(most_harmonics(period), 6, length // (4 * len(periods))) for period in periods)


def _first_phi(trend: bool, damped: bool) -> float:
    """Return the starting phi: 0 takes the slope out of the model, and 1 leaves it undamped."""
    if damped:
        return 0.95
    return 1.0 if trend else 0.0


def _with_trend(base: Estimate, trend: bool, damped: bool) -> Estimate:
    params = base.params.copy()
    params[ALPHA] = np.clip(params[ALPHA], 0.05, 1.5)
    params[BETA] = 0.05 * params[ALPHA] if trend else 0.0
    params[PHI] = _first_phi(trend, damped)
    form = replace(base.form, trend=trend, damped=damped)
    return Estimate.at(base.sample, form, params).optimised()


def _without_power(base: Estimate) -> Estimate | None:
    params = base.params.copy()
    params[POWER] = 1.0
    plain = Estimate.at(base.sample, replace(base.form, free_power=False), params)
    return plain.optimised() if plain.criterion < base.criterion + _HOPELESS else None


def _with_best_harmonics(best: Estimate) -> Estimate:
    """Try every count for each period in turn. With fixed seasons each costs one regression."""
    for _ in range(3):
        before = best
        for place, period in enumerate(best.form.periods):
            best = _best([best, *_other_harmonics(best, place, most_harmonics(period))])
        if best is before:
            break
        best = best.optimised()
    return best


def _other_harmonics(base: Estimate, place: int, most: int) -> Iterator[Estimate]:
    """Yield `base` with each other count of harmonics, up to `most`, for one period."""
    counts = base.form.harmonics
    for count in range(most + 1):
        if count != counts[place]:
            form = replace(base.form, harmonics=(*counts[:place], count, *counts[place + 1 :]))
            yield Estimate.at(base.sample, form, base.params)


def _rigid(base: Estimate, trend: bool, damped: bool) -> Estimate:
    """Return `base` with no smoothing at all, which makes it a regression on its harmonics."""
    params = np.zeros(len(base.params))
    params[POWER], params[PHI] = base.params[POWER], _first_phi(trend, damped)
    return Estimate.at(base.sample, replace(base.form, trend=trend, damped=damped), params)
