"""From a TBATS specification and a history to a fit: what the data allows, and what was chosen."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from forecasting.core.errors import InputError
from forecasting.models.base import Fit
from forecasting.models.tbats.estimate import ScaledSeries
from forecasting.models.tbats.kernels import ALPHA, BETA, PHI, REFUSED
from forecasting.models.tbats.selection import most_harmonics, select
from forecasting.models.tbats.settings import LONGEST, TbatsSettings
from forecasting.models.tbats.solution import Solution
from forecasting.preparation.history import History

_RUNAWAY = (
    "The forecast soon doubles this group's largest value. Regroup, or choose another partner."
)


def fit_tbats(spec: TbatsSettings, history: History) -> Fit:
    """Choose and estimate the model. `Fit.detail` is its `Solution`."""
    history.require(5, spec.title)
    recent = history.part(history.values[-LONGEST:])
    values = recent.values
    if recent.is_constant:
        note = "The series is constant, so its value is repeated."
        return Fit(lambda horizon: np.full(horizon, values[-1]), history.values, notes=(note,))
    periods, notes = _periods(spec, recent)
    if not periods:
        spec = spec.but(harmonics=None)
    solution = _solve(spec, recent, periods)
    is_cycle = history.subspace is not None and values.min() < 0 < values.max()
    if is_cycle and _runs_away(solution, recent):
        simpler = (_solve(calmer, recent, periods) for calmer in _calmer(spec))
        if calm := next((each for each in simpler if not _runs_away(each, recent)), None):
            solution = calm
            notes.append(
                "The model of least AIC left this cycle's range, so a simpler one is used."
            )
    warnings = (_RUNAWAY,) if is_cycle and _runs_away(solution, recent) else ()
    if len(values) < len(history):
        notes.append(f"Only the last {LONGEST:,} values were used.")
    if history.is_original:
        notes.append(_summary(solution))
    fitted = np.pad(solution.fitted, (len(history) - len(values), 0), constant_values=np.nan)
    chosen = _chosen(spec, solution)
    return Fit(solution.forecast, fitted, chosen, tuple(notes), warnings, detail=solution)


def _solve(spec: TbatsSettings, history: History, periods: tuple[float, ...]) -> Solution:
    box_cox = _allows_box_cox(spec, history)
    estimate = select(spec, ScaledSeries.of(history.values, box_cox), periods, box_cox)
    if estimate.criterion >= REFUSED:
        raise InputError(
            f"TBATS with these settings needs at least {estimate.form.size + 2} values and has "
            f"{len(history)}. Use a longer span, or fewer harmonics and ARMA terms."
        )
    return Solution.of(estimate)


def _calmer(spec: TbatsSettings) -> Iterator[TbatsSettings]:
    """`spec` without a trend, and then without ARMA errors, unless the user chose those."""
    if spec.trend is None and not spec.damped:
        yield (spec := spec.but(trend=False))
    if spec.arma is None:
        yield spec.but(arma=(0, 0))


def _runs_away(solution: Solution, history: History) -> bool:
    """Whether the forecast soon doubles the largest value, which a steady slope cannot do.

    A reconstruction often swerves in its last few values, and a trend takes that for a slope.
    """
    ahead = min(2 * history.calendar.horizon, len(history) // 4)
    return bool(np.abs(solution.forecast(ahead)).max() > 2 * np.abs(history.values).max())


def _periods(spec: TbatsSettings, history: History) -> tuple[tuple[float, ...], list[str]]:
    """The periods to model, with a note on each that the series is too short for."""
    usual = history.calendar.cycles if history.season > 1 else ()
    wanted = usual if spec.periods is None else spec.periods
    periods = tuple(period for period in wanted if len(history) >= int(2 * period))
    left_out = [period for period in wanted if period not in periods]
    if left_out and spec.periods:
        history.require(int(2 * max(left_out)), f"TBATS with a period of {max(left_out):g}")
    if periods and spec.harmonics is not None:
        _check_harmonics(spec.harmonics, periods)
    return periods, [
        f"The cycle of {period:.5g} periods was left out: the series holds fewer than two of them."
        for period in left_out
    ]


def _check_harmonics(harmonics: tuple[int, ...], periods: tuple[float, ...]) -> None:
    if len(harmonics) != len(periods):
        listed = ", ".join(f"{period:.5g}" for period in periods)
        raise InputError(f"Give one number of harmonics for each seasonal period ({listed}).")
    for count, period in zip(harmonics, periods, strict=True):
        if count > most_harmonics(period):
            raise InputError(
                f"A period of {period:.5g} has at most {most_harmonics(period)} harmonics, "
                f"not {count}. Ask for fewer."
            )


def _allows_box_cox(spec: TbatsSettings, history: History) -> bool:
    positive = bool(history.values.min() > 0)
    if not (spec.box_cox or spec.power is not None):
        return spec.box_cox is None and positive and not history.is_rescaled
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


def _summary(solution: Solution) -> str:
    form, params = solution.estimate.form, solution.estimate.params
    terms = [f"level smoothing {params[ALPHA]:.3f}"]
    if form.trend:
        terms.append(f"slope smoothing {params[BETA]:.3f}")
    if form.damped:
        terms.append(f"damping {params[PHI]:.3f}")
    if form.gammas:
        terms.append(
            "changing seasons" if solution.estimate.has_moving_seasons else "fixed seasons"
        )
    return f"TBATS has {', '.join(terms)}. Its AIC is {solution.aic:,.1f}."
