"""TBATS against R's figures, the published state-space matrices, and exact signals."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import block_diag

import forecasting as fc
from forecasting.models.tbats import Tbats, kernels
from forecasting.models.tbats.estimate import waves_of
from forecasting.preparation.history import History
from forecasting.ssa.grouping import frequency_bands
from tests.support.competitions import cases
from tests.support.paths import REFERENCE_DATA

REFERENCE = json.loads((REFERENCE_DATA / "tests_and_tbats.json").read_text())
T = np.arange(144.0)


def series(values, freq="M"):
    return pd.Series(values, pd.period_range("2001-01-01", periods=len(values), freq=freq), float)


def noise(length, seed=0):
    return np.random.default_rng(seed).normal(size=length)


def reference(name):
    file, start, end = REFERENCE[name]["series"].split()
    return fc.sample(Path(file).stem).iloc[:, 0].loc[start:end], REFERENCE[name]["tbats"]


def matrices(params, periods, harmonics):
    """F, g and w without ARMA errors, written out from De Livera, Hyndman and Snyder."""
    _, alpha, beta, phi, *gammas = params
    parts, g, w = [[[1, phi], [0, phi]]], [alpha, beta], [1, phi]
    for place, (period, count) in enumerate(zip(periods, harmonics, strict=True)):
        for angle in 2 * np.pi * np.arange(1, count + 1) / period:
            if np.isclose(angle, np.pi):
                parts.append([[-1, 0], [0, 0]])
            else:
                parts.append([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
            g += gammas[2 * place : 2 * place + 2]
            w += [1, 0]
    return block_diag(*parts), np.array(g), np.array(w)


@pytest.mark.parametrize(
    ("periods", "harmonics"),
    [((), ()), ((12,), (2,)), ((12,), (6,)), ((365.25 / 7,), (12,)), ((7, 365.25), (3, 20))],
)
def test_the_cheap_admissibility_check_agrees_with_eigenvalues(periods, harmonics):
    random, verdicts = np.random.default_rng(1), []
    for _ in range(150):
        phi = random.choice([0, 0.9, 1])
        gammas = random.normal(size=2 * len(periods)) * 10 ** random.uniform(-8, -1)
        params = np.array([1, random.uniform(0, 2.4), phi * random.uniform(0, 0.3), phi, *gammas])
        f, g, w = matrices(params, periods, harmonics)
        radius = np.abs(np.linalg.eigvals(f - np.outer(g, w))).max()
        blocks = kernels.blocks_of(params, waves_of(periods, harmonics))
        verdicts.append(kernels.is_forecastable(blocks, kernels.RADIUS))
        assert verdicts[-1] == (radius < kernels.RADIUS)
        assert kernels.is_forecastable(blocks, radius + 1e-6)
        assert not kernels.is_forecastable(blocks, radius - 1e-6)
    assert 10 < sum(verdicts) < 140


def test_the_arma_check_agrees_with_polynomial_roots():
    for seed in range(300):
        lags = 0.6 * noise(1 + seed % 5, seed)
        for sign in (-1.0, 1.0):
            assert kernels.is_stable(lags, sign) == (abs(np.roots([1, *sign * lags])).max() < 1)


def test_the_deviance_is_that_of_the_full_state_space_form():
    """With ARMA(1, 1) errors, and the starting states found by a dense regression."""
    params, ar, ma = np.array([0.4, 0.3, 0.02, 0.9, 0.01, 0.004]), 0.5, -0.2
    f, g, w = matrices(params, (12,), (2,))
    tail = np.array([ar, ma])
    f = np.block([[f, np.outer(g, tail)], [np.zeros((2, len(g))), np.array([tail, [0, 0]])]])
    g, w = np.r_[g, 1, 1], np.r_[w, tail]
    y = np.exp(0.1 * np.cumsum(noise(90)))
    state, response, shocks, rows = np.zeros(len(g)), w, [], []
    for value in (y**0.4 - 1) / 0.4:
        shocks.append(value - w @ state)
        rows.append(response)
        state, response = f @ state + g * shocks[-1], response @ (f - np.outer(g, w))
    left = shocks - np.array(rows) @ np.linalg.lstsq(rows, shocks)[0]
    data, waves = np.array([y - 1, np.log(y)]), waves_of((12,), (2,))
    found = kernels.deviance(np.r_[params, ar, ma], data, waves, 1, 1, 0.0)
    assert found == pytest.approx(90 * np.log(left @ left), abs=1e-6)


def test_forecasts_are_powers_of_the_transition_matrix(bali):
    fitted = Tbats(harmonics=(3,), damped=True, power=0, arma=(0, 0)).fit(bali)
    solution = fitted.result.detail
    f, g, w = matrices(solution.estimate.params, (12,), (3,))
    scale, state, steps = solution.estimate.sample.scale, solution.start, []
    for value in np.log(bali / scale):
        steps.append(w @ state)
        state = f @ state + g * (value - steps[-1])
    ahead = [w @ np.linalg.matrix_power(f, h) @ state for h in range(18)]
    np.testing.assert_allclose(fitted.fitted, scale * np.exp(steps), rtol=1e-9)
    np.testing.assert_allclose(fitted.forecast(18), scale * np.exp(ahead), rtol=1e-9)


@pytest.mark.parametrize("name", ["bali", "exports_adjusted"])
def test_the_choice_likelihood_and_forecast_match_r(name):
    y, theirs = reference(name)
    assert Tbats().fit(y).result.detail.aic < theirs["aic"]
    # R's models have no ARMA errors, and it never tries the sixth harmonic of a monthly season.
    fitted = Tbats(arma=(0, 0), harmonics=(5,) if name == "bali" else None).fit(y)
    harmonics, damped = ((5,), False) if name == "bali" else ((0,), True)
    expected = {"harmonics": harmonics, "trend": damped, "damped": damped, "arma": (0, 0)}
    assert expected.items() <= fitted.chosen.items()
    assert fitted.chosen["power"] < 0.05
    assert fitted.result.detail.likelihood == pytest.approx(theirs["likelihood"], abs=1)
    assert fitted.result.detail.aic == pytest.approx(theirs["aic"], abs=1)
    np.testing.assert_allclose(fitted.forecast(12), theirs["mean"], rtol=0.025)


@pytest.mark.parametrize(
    ("name", "their_params"),
    [
        ("indonesia", [0.05644622, 0.5030614, 0, 0, -0.01599047, 0.006103967]),
        ("exports", [0.00839033, 0.396994, 0.06036034, 1, -0.01003939, 0.01394031]),
    ],
)
def test_where_r_has_the_better_likelihood_its_parameters_are_not_admissible(name, their_params):
    """The parameters are those of forecast 8.20's fits in the reference file."""
    y, theirs = reference(name)
    f, g, w = matrices(their_params, (12,), (5,))
    assert 1.001 < np.abs(np.linalg.eigvals(f - np.outer(g, w))).max() < 1.01
    same = Tbats(harmonics=(5,), trend=bool(their_params[3]), damped=False, arma=(0, 0)).fit(y)
    ours = same.result.detail
    assert ours.aic - ours.likelihood == pytest.approx(theirs["aic"] - theirs["likelihood"])
    assert 0 < ours.likelihood - theirs["likelihood"] < 8
    np.testing.assert_allclose(same.forecast(12), theirs["mean"], rtol=0.05)


@pytest.mark.parametrize(
    "signal",
    [
        np.sin(2 * np.pi * T / 12),
        np.sin(2 * np.pi * T / 7.3),
        np.sin(T / 15),
        0.99**T * np.sin(0.9 * T),
        (1 + T / 100) * np.sin(np.pi * T / 6),
        (-1) ** T,
        T - 30,
        (T - 50) ** 2 - 900,
        np.exp(T / 50),
        1e9 + np.sin(T),
        1e200 * (2 + np.sin(T)),
        1e-200 * np.sin(T),
    ],
)
def test_a_noise_free_component_is_continued(signal):
    forecast = Tbats().fit(series(signal[:120])).forecast(24)
    np.testing.assert_allclose(forecast, signal[120:], rtol=0, atol=1e-3 * np.ptp(signal))


def test_every_ssa_group_gets_an_admissible_model_and_a_calm_forecast(bali):
    ssa, history = fc.decompose(bali, 60, 60), History.of(bali)
    for group in frequency_bands(ssa, 24).groups:
        values = ssa.series_of(group)
        fit = Tbats().fit_part(history.part(values, ssa.subspace(group)))
        assert np.abs(fit.predict(24)).max() < 3 * np.abs(values).max()
        form = fit.detail.estimate.form
        f, g, w = matrices(fit.detail.estimate.params[:6], form.periods, form.harmonics)
        assert np.abs(np.linalg.eigvals(f - np.outer(g, w))).max() < 1 + 2e-6


def test_ssa_groups_are_fitted_as_closely_as_by_an_unconstrained_autoregression(bali):
    ssa, history, ratios = fc.decompose(bali, 60, 60), History.of(bali), []
    for group in frequency_bands(ssa, 24).groups:
        values = ssa.series_of(group)
        rows = np.lib.stride_tricks.sliding_window_view(values, 6)
        squares = np.linalg.lstsq(rows[:, :5], rows[:, 5])[1][0]
        errors = (Tbats().fit_part(history.part(values)).fitted - values)[5:]
        ratios.append(np.sqrt(errors @ errors / squares))
    assert np.mean(ratios) < 1 and max(ratios) < 1.25


def test_a_cycle_that_swerves_at_its_end_is_calmed_or_flagged(bali):
    ssa = fc.decompose(bali, 60)
    group = History.of(bali).part(ssa.series_of([8]), ssa.subspace([8]))
    free, forced = Tbats().fit_part(group), Tbats(damped=True, arma=(5, 0)).fit_part(group)
    assert "simpler" in str(free.notes[0]) and not free.warnings
    assert "doubles" in str(forced.warnings[0]) and forced.chosen["arma"] == (5, 0)


def test_changing_seasons_and_their_parameters_are_recovered():
    truth = np.array([1, 0.2, 0, 0, 0.08, 0.03])
    f, g, w = matrices(truth, (12,), (1,))
    state, values = np.array([0.0, 0, 5, 0]), []
    for shock in noise(1500):
        values.append(w @ state + shock)
        state = f @ state + g * shock
    fitted = Tbats(box_cox=False, trend=False, arma=(0, 0)).fit(series(values))
    assert fitted.chosen["harmonics"] == (1,)
    np.testing.assert_allclose(fitted.result.detail.estimate.params, truth, atol=0.035)


def test_the_optimiser_does_not_mistake_rounding_for_a_fit():
    """Redundant states make the regression for the starting states singular."""
    for case in cases()[::12]:
        solution = Tbats().fit(case.validation().train).result.detail
        sample = solution.estimate.sample
        searched = solution.estimate.deviance + 2 * len(sample) * np.log(sample.scale)
        assert solution.likelihood == pytest.approx(searched, abs=0.1)


def test_arma_errors_are_found():
    errors, shocks = [0.0, 0.0], noise(600)
    for shock in shocks:
        errors.append(1.2 * errors[-1] - 0.7 * errors[-2] + shock)
    fitted = Tbats().fit(series(errors[2:]))
    assert fitted.chosen["arma"][0] >= 2
    assert np.std(errors[2:] - fitted.fitted - shocks) < 0.2


def test_a_long_daily_series_gets_a_weekly_and_a_yearly_season():
    days = np.arange(4000.0)
    week, year = (2 * np.pi * days / period for period in (7, 365.25))
    signal = 100 + 10 * np.sin(week) + 20 * np.sin(year) + 5 * np.cos(3 * year)
    fitted = Tbats().fit(series(signal + noise(4000), "D")[:-200])
    assert fitted.chosen["periods"] == (7, 365.25)
    assert fitted.fitted.count() == 3000 and "last 3,000" in " ".join(fitted.notes)
    np.testing.assert_allclose(fitted.forecast(200), signal[-200:], atol=0.6)


def test_periods_follow_the_calendar_and_the_length(bali):
    short = Tbats().fit(series(50 + noise(400), "D"))
    assert short.chosen["periods"] == (7,) and "365.25" in short.notes[0]
    adjusted = History.of(bali).part(bali.to_numpy(), season=1)
    assert Tbats().fit_part(adjusted).chosen["periods"] == ()
    assert Tbats(periods=()).fit(bali).chosen["periods"] == ()


def test_two_periods_do_not_count_a_shared_wave_twice():
    assert len(waves_of((12, 6), (4, 3))) == 5


@pytest.mark.parametrize(
    "settings",
    [
        {"periods": (12, 30.5), "harmonics": (2, 1), "arma": (1, 2)},
        {"box_cox": False, "trend": True, "damped": False},
        {"power": 0.5, "damped": True},
        {"box_cox": True, "trend": False, "arma": (0, 1)},
    ],
)
def test_each_choice_can_be_overridden(settings, bali):
    assert settings.items() <= Tbats(**settings).fit(bali).chosen.items()


def test_what_was_chosen_can_be_given_back(bali):
    first = Tbats().fit(bali)
    again = Tbats(**first.chosen).fit(bali)
    assert again.chosen == first.chosen
    np.testing.assert_allclose(again.forecast(12), first.forecast(12), rtol=0.01)


@pytest.mark.parametrize(
    ("settings", "values", "words"),
    [
        ({"box_cox": True}, noise(40), "above zero"),
        ({"power": 0}, np.arange(40), "above zero"),
        ({"periods": (30,)}, noise(40), "at least 60 values"),
        ({"periods": (1,)}, noise(40), "periods=1"),
        ({"periods": (12, 12)}, noise(40), "twice"),
        ({"harmonics": (7,)}, noise(40), "at most 6 harmonics"),
        ({"harmonics": (1, 2)}, noise(40), "one number of harmonics"),
        ({"harmonics": ()}, noise(40), "one number of harmonics"),
        ({"harmonics": (6,), "arma": (5, 5)}, noise(24), "longer span"),
        ({"arma": (5, 5)}, noise(5), "longer span"),
        ({"arma": (1,)}, noise(40), "two whole numbers"),
        ({"trend": False, "damped": True}, noise(40), "Only a trend"),
        ({"box_cox": False, "power": 0.5}, noise(40), "needs Box-Cox"),
        ({}, noise(4), "at least 5 values"),
    ],
)
def test_impossible_settings_are_explained(settings, values, words):
    with pytest.raises(fc.InputError, match=words):
        fc.model("tbats", **settings, treatment={"find_shocks": False}).fit(series(values))


@pytest.mark.parametrize("length", range(5, 30))
def test_a_short_series_gets_a_modest_model(length):
    forecast = Tbats().fit(series(100 + 5 * noise(length, length))).forecast(3)
    assert forecast.between(70, 130).all()


def run_python(code, **env):
    subprocess.run([sys.executable, "-c", code], env=os.environ | env, check=True)


def test_the_specification_does_not_import_numba():
    run_python("import sys, forecasting.models.tbats; assert 'numba' not in sys.modules")


def test_kernels_compile_where_no_cache_can_be_written():
    # Numba's only place for a cache is then NUMBA_CACHE_DIR, which is not set.
    run_python(
        "import numpy; from forecasting.models.tbats.kernels import is_stable\n"
        "assert is_stable(numpy.array([0.5]), 1.0) and is_stable.stats.cache_path is None",
        NUMBA_CACHE_LOCATOR_CLASSES="UserProvidedCacheLocator",
        NUMBA_CACHE_DIR="",
    )
