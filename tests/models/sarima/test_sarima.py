"""SARIMA against statsmodels' own estimator, known processes and awkward series."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import toeplitz
from scipy.signal import lfilter
from statsmodels.tsa.arima_process import arma_acovf
from statsmodels.tsa.statespace.sarimax import SARIMAX

from forecasting.core.errors import InputError
from forecasting.core.parallel import quiet
from forecasting.models.sarima import Sarima
from forecasting.models.sarima.estimate import FINE, estimate
from forecasting.models.sarima.filters import _products
from forecasting.models.sarima.orders import Terms
from forecasting.preparation.history import History

pytestmark = pytest.mark.filterwarnings("error")
AIRLINE = Sarima(order=(0, 1, 1), seasonal_order=(0, 1, 1), transform="log")
STEPS = np.arange(144.0)


def series(values, freq="M"):
    return pd.Series(values, pd.period_range("2001-01-01", periods=len(values), freq=freq), float)


def noise(length, seed=0):
    return np.random.default_rng(seed).normal(size=length)


@settings(max_examples=25)
@given(st.builds(Terms, *[st.integers(0, 2)] * 4, st.integers(0, 1)), st.integers(0, 99))
def test_the_compiled_likelihood_is_the_exact_one(terms, seed):
    values = 3 + lfilter([1, 0.4], [1, -0.5], noise(90, seed))
    found = estimate(values, terms, 4)
    # The Gaussian density written out in full: no filter, so no filter's rounding.
    covariance = toeplitz(arma_acovf(*_products(found, 4), 90))
    centred = values - found.mean
    variance = centred @ np.linalg.solve(covariance, centred) / 90
    exact = 90 * (np.log(2 * np.pi * variance) + 1) + np.linalg.slogdet(covariance)[1]
    assert found.deviance == pytest.approx(exact, abs=1e-4)


def test_the_airline_model_is_what_statsmodels_would_estimate(bali):
    with quiet():
        theirs = SARIMAX(np.log(bali.values), order=(0, 1, 1), seasonal_order=(0, 1, 1, 12))
        theirs = theirs.fit(disp=False)
    ours = AIRLINE.fit(bali)
    detail = ours.result.detail
    assert detail.name == "SARIMA(0,1,1)(0,1,1)[12]"
    np.testing.assert_allclose(list(detail.coefficients.values()), theirs.params[:2], atol=2e-3)
    assert detail.aicc == pytest.approx(theirs.aicc, abs=0.01)
    np.testing.assert_allclose(ours.forecast(30), np.exp(theirs.forecast(30)), rtol=1e-3)
    assert ours.fitted[:13].isna().all()
    np.testing.assert_allclose(ours.fitted[13:], np.exp(theirs.fittedvalues[13:]), rtol=1e-3)
    np.testing.assert_allclose(
        detail.residuals, theirs.standardized_forecasts_error[0, 13:], atol=0.01
    )


def test_statsmodels_cannot_improve_on_our_optimum(bali):
    values = np.log(bali).diff().diff(12).dropna().to_numpy()
    ours = estimate(values, Terms(1, 1, 1, 1, 0), 12, tolerance=FINE)
    with quiet():
        theirs = SARIMAX(values, order=(1, 0, 1), seasonal_order=(1, 0, 1, 12)).fit(disp=False)
    assert ours.deviance <= -2 * theirs.llf + 0.01


def test_a_constant_after_one_difference_is_steady_growth():
    y = series(np.cumsum(2 + noise(50)), "Y")
    forecast = Sarima(order=(0, 1, 0), constant=True, transform="none").fit(y).forecast(3)
    np.testing.assert_allclose(forecast, y.iloc[-1] + y.diff().mean() * np.arange(1, 4))
    flat = Sarima(order=(0, 1, 0), constant=False, transform="none").fit(y).forecast(3)
    np.testing.assert_allclose(flat, y.iloc[-1])


def test_the_search_recovers_a_known_process():
    fitted = Sarima().fit(series(lfilter([1], [1, -0.6, 0.5], noise(600)) - 20, "Q"))
    assert fitted.chosen["order"][:2] == (2, 0) and fitted.chosen["constant"]
    assert fitted.result.detail.coefficients["ar", 2] == pytest.approx(-0.5, abs=0.1)
    assert fitted.forecast(60).iloc[-1] == pytest.approx(-20, abs=0.2)


def test_differences_follow_the_trend_and_the_seasons():
    walk = noise(144).cumsum() + STEPS - 500
    plain = Sarima().fit(series(walk)).chosen
    assert (plain["order"][1], plain["seasonal_order"][1]) == (1, 0)
    seasonal = Sarima().fit(series(walk + 20 * np.sin(STEPS * np.pi / 6))).chosen
    assert seasonal["seasonal_order"][1] == 1


def test_given_orders_are_kept_and_choices_can_be_given_back(bali):
    assert Sarima(order=(3, 0, 0)).fit(bali).chosen["order"] == (3, 0, 0)
    assert Sarima(seasonal_order=(1, 0, 0)).fit(bali).chosen["seasonal_order"] == (1, 0, 0)
    fitted = Sarima().fit(bali)
    again = Sarima(**fitted.chosen).fit(bali)
    np.testing.assert_allclose(again.forecast(12), fitted.forecast(12), rtol=0.01)


@pytest.mark.parametrize(("scale", "back"), [("log", np.exp), ("sqrt", np.square), (None, np.abs)])
def test_the_scale_is_the_one_on_which_the_swings_are_steady(scale, back):
    steady = 1 + STEPS / 30 + 0.3 * np.sin(STEPS * np.pi / 6) + 0.05 * noise(144)
    assert Sarima().fit(series(back(steady))).chosen.get("transform") == scale


def test_units_change_nothing(bali):
    forecast = Sarima().fit(bali).forecast(12)
    for unit in (1e-9, 1e9):
        np.testing.assert_allclose(Sarima().fit(bali * unit).forecast(12), forecast * unit, 1e-3)


@pytest.mark.parametrize(
    "values",
    [
        np.sin(STEPS / 2.7),
        np.sin(STEPS / 2.7) + 1e-3 * noise(144),
        np.sin(STEPS * np.pi / 6) * (1 + STEPS / 100),
        np.sin(STEPS / 20),
        STEPS**2 - 500,
        (-1) ** STEPS,
    ],
)
def test_smooth_components_are_continued(values):
    fit = Sarima().fit_part(History.of(series(values[:120])).part(values[:120]))
    np.testing.assert_allclose(fit.predict(24), values[120:], atol=0.02 * values.std())


@pytest.mark.parametrize("values", [0 * STEPS, 0 * STEPS + 7, 3 * STEPS - 9, STEPS % 12 + STEPS])
def test_exact_patterns_are_continued_exactly(values):
    fitted = Sarima().fit(series(values[:120]))
    np.testing.assert_allclose(fitted.forecast(24), values[120:], atol=1e-8)
    assert "exact pattern" in fitted.notes[-1]


@pytest.mark.parametrize(("freq", "season", "cycles"), [("D", 7, 30), ("W", 52, 5), ("Q", 4, 12)])
def test_other_seasons(freq, season, cycles):
    pattern = np.tile(100 + 10 * noise(season, 1), cycles)
    forecast = Sarima().fit(series(pattern + noise(len(pattern)), freq)).forecast(season)
    assert np.abs(forecast - pattern[:season]).mean() < 1


def test_zeros_and_short_series():
    counts = np.random.default_rng(0).poisson(0.7, 60)
    assert Sarima().fit(series(counts)).forecast(12).between(0, 3).all()
    assert Sarima().fit(series([5, 7, 6, 8])).forecast(3).between(4, 10).all()
    with pytest.raises(InputError, match="at least 18 values and has 15"):
        AIRLINE.fit(series(50 + noise(15)))


def test_a_seasonal_order_without_a_season_is_left_out_and_said_so():
    fitted = AIRLINE.fit(series(50 + noise(30), "Y"))
    assert fitted.chosen["seasonal_order"] == (0, 0, 0)
    assert "no season" in fitted.notes[-1]


@pytest.mark.parametrize("order", [(1, 1), (1, 3, 1), (-1, 0, 0), (0.5, 0, 0), "abc", 3])
def test_a_bad_order_is_refused(order):
    with pytest.raises(InputError, match="three whole numbers"):
        Sarima.build(order=order)


def test_threads_give_the_same_forecasts(bali):
    def forecast(end):
        return Sarima().fit(bali[:end]).forecast(6).to_numpy()

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(forecast, range(100, 108)))
    np.testing.assert_array_equal(together, [forecast(end) for end in range(100, 108)])


def test_the_specification_imports_no_heavy_library():
    code = "import sys, forecasting.models.sarima; print({'numba', 'statsmodels'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
