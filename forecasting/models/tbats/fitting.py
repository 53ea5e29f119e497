"""Fitting TBATS: the settings are checked against the data, and the chosen form is reported."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, msg, nmsg
from forecasting.models.base import Fit
from forecasting.models.estimates import Estimates
from forecasting.models.runaway import ForecastLimits, checked_steps
from forecasting.models.tbats.estimate import Estimate, Form, ScaledSeries
from forecasting.models.tbats.kernels import ALPHA, BETA, GAMMAS, PHI, REFUSED
from forecasting.models.tbats.selection import most_harmonics, select
from forecasting.models.tbats.settings import LONGEST, TbatsSettings
from forecasting.models.tbats.solution import Solution
from forecasting.preparation.history import History

_SIMPLER = msg("The model of least AIC left this cycle's range, so a simpler one is used.")
_RUNAWAY = msg(
    "The forecast soon doubles this group's largest value. Regroup, or choose another partner.",
    code="explodes",
)


def fit_tbats(spec: TbatsSettings, history: History) -> Fit:
    """Choose and estimate the model. `Fit.detail` is its `Solution`."""
    history.require(5, msg(spec.title))
    recent = history.part(history.values[-LONGEST:])
    values = recent.values
    if recent.is_constant:
        note = msg("The series is constant, so its value is repeated.")
        return Fit(lambda horizon: np.full(horizon, values[-1]), history.values, notes=(note,))
    periods, notes = _periods(spec, recent)
    if not periods:
        spec = spec.but(harmonics=None)
    solution = _solve(spec, recent, periods)
    is_cycle = history.subspace is not None and values.min() < 0 < values.max()
    if is_cycle and _runs_away(solution, recent):
        for calmer in _calmer(spec):
            simpler = _solve(calmer, recent, periods)
            if not _runs_away(simpler, recent):
                solution = simpler
                notes.append(_SIMPLER)
                break
    warnings = (_RUNAWAY,) if is_cycle and _runs_away(solution, recent) else ()
    if len(values) < len(history):
        notes.append(msg("Only the last {count:,} values were used.", count=LONGEST))
    if history.is_original:
        notes.append(_summary(solution))
    fitted = np.pad(solution.fitted, (len(history) - len(values), 0), constant_values=np.nan)
    chosen = _chosen(spec, solution)
    found = Estimates.of(solution.estimate.params, _form(spec.but(**chosen)), values)
    return Fit(
        solution.forecast, fitted, chosen, tuple(notes), warnings, detail=solution, estimates=found
    )


def _solve(spec: TbatsSettings, history: History, periods: tuple[float, ...]) -> Solution:
    box_cox = _allows_box_cox(spec, history)
    sample = ScaledSeries.of(history.values, box_cox)
    params = spec.estimates.recalled(_form(spec), history.values) if spec.estimates else None
    if params is None or len(params) != GAMMAS + 2 * len(periods) + sum(spec.arma or ()):
        estimate, *rivals = select(spec, sample, periods, box_cox)
    else:
        p, q = spec.arma or (0, 0)
        form = Form(
            periods, spec.harmonics or (), False, bool(spec.trend), bool(spec.damped), (p, q)
        )
        estimate, rivals = Estimate.at(sample, form, params), []
    if estimate.criterion >= REFUSED:
        raise InputError(
            "TBATS with these settings needs at least {least} values and has {count}. "
            "Use a longer span, or fewer harmonics and ARMA terms.",
            least=estimate.form.size + 2,
            count=len(history),
        )
    return replace(Solution.of(estimate), rivals=tuple(rivals))


def _form(spec: TbatsSettings) -> tuple[object, ...]:
    harmonics = spec.harmonics or ()
    return spec.periods, harmonics, spec.box_cox, spec.power, spec.trend, spec.damped, spec.arma


def _calmer(spec: TbatsSettings) -> Iterator[TbatsSettings]:
    """Yield `spec` without a trend, and then without ARMA errors, unless the user chose those."""
    if spec.trend is None and not spec.damped:
        spec = spec.but(trend=False)
        yield spec
    if spec.arma is None:
        yield spec.but(arma=(0, 0))


def _runs_away(solution: Solution, history: History) -> bool:
    """Return whether the forecast soon doubles the largest value, which a steady slope cannot do.

    A reconstruction often swerves in its last few values, and a trend takes that for a slope.
    """
    ahead = min(checked_steps(history.calendar), len(history) // 4)
    return ForecastLimits.of_size(history.values, 2).are_broken_by(solution.forecast, ahead)


def _periods(spec: TbatsSettings, history: History) -> tuple[tuple[float, ...], list[Message]]:
    """Return the periods to model, with a note on each that the series is too short for."""
    usual = history.calendar.cycles if history.season > 1 else ()
    wanted = usual if spec.periods is None else spec.periods
    periods = tuple(period for period in wanted if len(history) >= int(2 * period))
    left_out = [period for period in wanted if period not in periods]
    if left_out and spec.periods:
        longest = max(left_out)
        history.require(int(2 * longest), msg("TBATS with a period of {period:g}", period=longest))
    if periods and spec.harmonics is not None:
        _check_harmonics(spec.harmonics, periods)
    return periods, [
        msg(
            "The cycle of {period:.5g} periods was left out: the series holds fewer than two of "
            "them.",
            period=period,
        )
        for period in left_out
    ]


def _check_harmonics(harmonics: tuple[int, ...], periods: tuple[float, ...]) -> None:
    if len(harmonics) != len(periods):
        raise InputError(
            "Give one number of harmonics for each seasonal period ({periods:.5g}).",
            periods=list(periods),
        )
    for asked, period in zip(harmonics, periods, strict=True):
        if asked > most_harmonics(period):
            raise InputError(
                nmsg(
                    "A period of {period:.5g} has at most {count} harmonic, not {asked}. "
                    "Ask for fewer.",
                    "A period of {period:.5g} has at most {count} harmonics, not {asked}. "
                    "Ask for fewer.",
                    most_harmonics(period),
                    period=period,
                    asked=asked,
                )
            )


def _allows_box_cox(spec: TbatsSettings, history: History) -> bool:
    positive = bool(history.values.min() > 0)
    if not (spec.box_cox or spec.power is not None):
        is_barred = history.is_rescaled or history.is_signed
        return spec.box_cox is None and positive and not is_barred
    if not positive:
        raise InputError("Box-Cox needs values above zero. Turn it off or leave it automatic.")
    return True


def _chosen(spec: TbatsSettings, solution: Solution) -> dict[str, Any]:
    form = solution.estimate.form
    box_cox = form.free_power or spec.power is not None
    return {
        "periods": form.periods,
        "harmonics": form.harmonics,
        "box_cox": box_cox,
        **({"power": solution.power} if box_cox else {}),
        "trend": form.trend,
        "damped": form.damped,
        "arma": form.arma,
    }


def _summary(solution: Solution) -> Message:
    form, params = solution.estimate.form, solution.estimate.params
    terms = [msg("level smoothing {alpha:.3f}", alpha=params[ALPHA])]
    if form.trend:
        terms.append(msg("slope smoothing {beta:.3f}", beta=params[BETA]))
    if form.damped:
        terms.append(msg("damping {phi:.3f}", phi=params[PHI]))
    if solution.estimate.has_moving_seasons:
        terms.append(msg("changing seasons"))
    elif form.gammas:
        terms.append(msg("fixed seasons"))
    return msg("TBATS has {terms}. Its AIC is {aic:,.1f}.", terms=terms, aic=solution.aic)
