"""Choosing the form of TBATS: harmonics, then Box-Cox and trend, then ARMA errors."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from forecasting.models.tbats.arma import with_arma
from forecasting.models.tbats.estimate import Estimate, Form, Sample
from forecasting.models.tbats.kernels import ALPHA, BETA, GAMMAS, PHI, POWER
from forecasting.models.tbats.spec import MOST_HARMONICS, Tbats

_HOPELESS = 10.0  # a lead in AIC that further optimisation seldom makes up


def select(spec: Tbats, sample: Sample, periods: tuple[float, ...], box_cox: bool) -> Estimate:
    """The model with the least AIC among those that `spec` leaves open."""
    free_power = box_cox and spec.power is None
    params = np.zeros(GAMMAS + 2 * len(periods))
    params[ALPHA] = 0.3
    params[POWER] = 0.3 if free_power else 1.0 if spec.power is None else spec.power
    form = Form(periods, spec.harmonics or _first_harmonics(periods, len(sample)), free_power)
    trends = _trends(spec)
    first = _with_trend(Estimate.at(sample, form, params), *trends[0])
    if spec.harmonics is None:
        first = _with_best_harmonics(first)
    fixed = [first, *(_with_trend(first, *trend) for trend in trends[1:])]
    if free_power and spec.box_cox is None:
        fixed += [plain for each in fixed if (plain := _without_power(each))]
    if spec.harmonics is None:
        fixed.append(_with_best_harmonics(_best(fixed)))
    fixed.sort(key=lambda each: each.criterion)
    best = _best(each.with_moving_seasons() for each in fixed[:3])
    if spec.arma == (0, 0):
        return best
    order = (spec.arma[0], spec.arma[1]) if spec.arma else None
    # Smoothing soaks up a cycle that ARMA errors would describe better, so also start from none.
    proposals = [with_arma(base, order) for base in (best, _rigid(fixed[0], *trends[0]))]
    rival = _best(proposals if order else [best, *proposals]).criterion
    finished = [
        each.optimised(seasons=bool(each.params[each.form.gammas].any()))
        for each in proposals
        if each.criterion <= rival + _HOPELESS
    ]
    return _best(finished if order else [best, *finished])


def most_harmonics(period: float) -> int:
    """Beyond half the period, a harmonic repeats a lower one."""
    return min(int(period // 2), MOST_HARMONICS)


def _best(estimates: Iterable[Estimate]) -> Estimate:
    return min(estimates, key=lambda each: each.criterion)


def _trends(spec: Tbats) -> list[tuple[bool, bool]]:
    return [
        (trend, damped)
        for trend, damped in ((False, False), (True, False), (True, True))
        if spec.trend in (None, trend) and spec.damped in (None, damped)
    ]


def _first_harmonics(periods: tuple[float, ...], length: int) -> tuple[int, ...]:
    return tuple(min(most_harmonics(period), 6, length // (4 * len(periods))) for period in periods)


def _with_trend(base: Estimate, trend: bool, damped: bool) -> Estimate:
    params = base.params.copy()
    params[ALPHA] = np.clip(params[ALPHA], 0.05, 1.5)
    params[BETA] = 0.05 * params[ALPHA] * trend
    params[PHI] = 0.95 if damped else float(trend)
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
            counts, tried = list(best.form.harmonics), [best]
            for counts[place] in range(most_harmonics(period) + 1):
                form = replace(best.form, harmonics=tuple(counts))
                tried.append(Estimate.at(best.sample, form, best.params))
            best = _best(tried)
        if best is before:
            break
        best = best.optimised()
    return best


def _rigid(base: Estimate, trend: bool, damped: bool) -> Estimate:
    """`base` with no smoothing at all: a regression on its waves."""
    params = np.zeros(len(base.params))
    params[POWER], params[PHI] = base.params[POWER], 0.95 if damped else float(trend)
    return Estimate.at(base.sample, replace(base.form, trend=trend, damped=damped), params)
