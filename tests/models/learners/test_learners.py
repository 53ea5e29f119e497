import numpy as np
import pandas as pd
import pytest

import forecasting as fc


def monthly(values):
    return pd.Series(values, pd.period_range("2000-01", periods=len(values), freq="M"), float)


@pytest.mark.parametrize("name", ["elm", "mlp", "svr"])
def test_a_trend_with_seasons_is_extrapolated(name):
    steps = np.arange(132)
    truth = monthly(200 + 2 * steps + 30 * np.sin(np.pi * steps / 6))
    fitted = fc.model(name, transform="none").fit(truth[:120])
    assert fitted.chosen["difference"] == "seasonal"
    np.testing.assert_allclose(fitted.forecast(12), truth[120:], rtol=0.02)


def test_the_textbook_elm_interpolates_when_it_has_a_node_for_each_example():
    y = monthly(np.random.default_rng(1).uniform(1, 2, 15))
    spec = fc.model("elm", lags=3, nodes=40, ridge=0, networks=1, difference="none")
    np.testing.assert_allclose(spec.fit(y).fitted[3:], y[3:], rtol=1e-6)


@pytest.mark.parametrize("name", ["elm", "mlp"])
def test_a_network_learns_a_nonlinear_map(name):
    values = [0.3]
    for _ in range(300):
        values.append(3.9 * values[-1] * (1 - values[-1]))
    loose = {"ridge": 1e-6} if name == "elm" else {"decay": 1e-4}
    spec = fc.model(name, lags=1, nodes=10, difference="none", transform="none", **loose)
    assert (spec.fit(monthly(values)).fitted - values).abs().mean() < 0.03


def test_overrides_are_used_and_the_seed_matters(bali):
    spec = fc.model("elm", lags=[1, 12], nodes=7)
    fitted = spec.fit(bali)
    assert (fitted.chosen["lags"], fitted.chosen["nodes"]) == ((1, 12), 7)
    assert not fitted.forecast(3).equals(fc.model(spec, seed=1).fit(bali).forecast(3))


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("wfts-chen", {}, (15 + 5 + 25) / 3),
        ("wfts-yu", {}, (15 + 2 * 5 + 3 * 15 + 4 * 25) / 10),
        ("wfts-lee", {"c": 2}, (15 + 2 * 5 + 4 * 15 + 8 * 25) / 15),
        ("wfts-cheng", {"alpha": 0.5}, (4 + 60 / 4) / 2),
        ("wfts-cheng", {"alpha": 1, "count_repeats": True}, (15 + 5 + 2 * 15 + 25) / 5),
    ],
)
def test_the_fuzzy_weightings_worked_on_paper(name, options, expected):
    # The first state is followed by the second, itself, the second and the third.
    y = monthly([4, 14, 4, 4, 14, 4, 24, 4])
    spec = fc.model(name, universe=(0, 30), intervals=3, **options)
    assert spec.fit(y).forecast(1).iloc[0] == pytest.approx(expected)


def test_theta_adds_half_of_the_slope():
    y = pd.Series(100 + 2.0 * np.arange(30), pd.period_range("1990", periods=30, freq="Y"))
    np.testing.assert_allclose(np.diff(fc.model("theta").fit(y).forecast(5)), 1.0, rtol=1e-6)


def test_ets_is_near_r_on_bali(bali):
    # R's ets scores 6.23 on this split.
    assert fc.compare(bali, ["ets"]).scores.loc["ets", "mape"] == pytest.approx(6.23, abs=1)
