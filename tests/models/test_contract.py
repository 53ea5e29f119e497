"""What every model in the catalogue must do."""

import numpy as np
import pandas as pd
import pytest
from pydantic import TypeAdapter

import forecasting as fc
from forecasting.catalogue import CATALOGUE, PARTNERS, label_of
from forecasting.models.base import AnySpec

every_model = pytest.mark.parametrize("name", CATALOGUE)


def series(values, freq="M"):
    return pd.Series(values, pd.period_range("2001-01-01", periods=len(values), freq=freq), float)


def wave(length=48, season=12):
    steps = np.arange(length)
    return 10 * np.sin(2 * np.pi * steps / season) + np.random.default_rng(0).normal(size=length)


def test_the_catalogue_has_every_documented_name():
    rules = ["chen", "yu", "cheng", "lee"]
    singles = ["snaive", "ets", "theta", "sarima", "tbats", "elm", "mlp", "svr"]
    partners = ["vector", "elm", "tbats", "mlp", "svr", "sarima", "ets"]
    assert set(CATALOGUE) == {
        *singles,
        *(f"{prefix}wfts-{rule}" for rule in rules for prefix in ("", "ssa-")),
        *(f"ssa-{partner}" for partner in partners),
        *["ssa", "sarima-elm", "sarima-mlp", "auto"],
    }


@every_model
def test_forecast_is_finite_repeatable_and_leaves_its_input_alone(name, bali):
    y = bali.loc["2012":"2016"]
    before = y.copy()
    fitted = fc.model(name).fit(y)
    forecast = fitted.forecast(15)
    assert forecast.index.equals(pd.period_range("2017-01", periods=15, freq="M"))
    assert forecast.between(0.4 * y.min(), 2 * y.max()).all()
    assert fitted.fitted.index.equals(y.index)
    np.testing.assert_allclose(fitted.forecast(4), forecast[:4], rtol=1e-9)
    pd.testing.assert_series_equal(fc.model(name).fit(y).forecast(15), forecast, check_exact=True)
    pd.testing.assert_series_equal(y, before, check_exact=True)


@every_model
@pytest.mark.parametrize("span", [("2012", "2016"), ("2015", "2022-08"), ("2016", "2024")])
def test_the_resolved_model_leaves_nothing_to_choose_and_gives_the_same_forecast(name, span):
    y = fc.sample("bali_arrivals")["arrivals"].loc[slice(*span)]
    fitted = fc.model(name, treatment={"find_shocks": True}).fit(y)
    saved = TypeAdapter(AnySpec)
    again = saved.validate_json(saved.dump_json(fitted.resolved)).fit(y)
    np.testing.assert_allclose(again.forecast(24), fitted.forecast(24), rtol=1e-7)
    assert not again.spec.treatment.find_shocks and again.spec.transform != "auto"
    for fit in again.result.everything():
        assert not fit.spec or all(getattr(fit.spec, key, 0) is not None for key in fit.chosen)


@pytest.mark.parametrize("name", ["sarima", "tbats"])
def test_a_resolved_model_carries_no_estimate_to_other_data(name, bali):
    resolved = fc.model(name).fit(bali).resolved
    forecasts = (
        each.fit(bali[:-12]).forecast(6) for each in (resolved, resolved.but(estimates=None))
    )
    pd.testing.assert_series_equal(*forecasts)


@every_model
def test_test_values_change_no_forecast(name, bali):
    y = bali.loc["2011":"2015"].copy()
    y.iloc[-14] = np.nan  # a gap just before the origin invites filling from the future
    changed = y.copy()
    changed.iloc[-12:] *= np.linspace(0.01, 50, 12)
    first, second = (fc.compare(data, [name], horizon=12).backtests[name] for data in (y, changed))
    assert not first.failure
    np.testing.assert_array_equal(first.forecasts, second.forecasts)
    np.testing.assert_array_equal(first.forecasts[0], fc.model(name).fit(y[:-12]).forecast(12))


@every_model
@pytest.mark.parametrize("level", [0.0, 250.0])
def test_a_constant_series_stays_constant(name, level):
    forecast = fc.model(name).fit(series(np.full(40, level))).forecast(6)
    np.testing.assert_allclose(forecast, level, rtol=1e-6, atol=1e-9)


@every_model
@pytest.mark.parametrize("length", [1, 2, 3, 5, 9, 14])
def test_a_very_short_series_gets_a_forecast_or_a_clear_error(name, length):
    try:
        forecast = fc.model(name).fit(series(100 + wave(length))).forecast(3)
    except fc.InputError as error:
        assert length < 14
        assert "at least" in str(error) or "longer span" in str(error)
    else:
        assert forecast.between(30, 200).all()


@every_model
def test_a_negative_series_may_stay_negative(name):
    assert fc.model(name).fit(series(wave() - 50)).forecast(12).between(-90, -20).all()


@every_model
def test_a_series_with_zeros_gets_no_negative_forecast(name):
    assert fc.model(name).fit(series(np.maximum(wave(), 0))).forecast(12).between(0, 40).all()


@every_model
@pytest.mark.parametrize(("freq", "length", "season"), [("Y", 25, 5), ("Q", 28, 4), ("D", 50, 7)])
def test_the_season_comes_from_the_index(name, freq, length, season):
    y = series(100 + wave(length, season), freq)
    forecast = fc.model(name).fit(y).forecast(5)
    assert forecast.index[0] == y.index[-1] + 1
    assert forecast.between(50, 150).all()


@every_model
def test_all_of_bali_with_covid(name):
    forecast = fc.model(name).fit(fc.sample("bali_arrivals")["arrivals"]).forecast(12)
    assert np.isfinite(forecast).all() and (forecast >= 0).all()


@every_model
def test_a_specification_is_its_own_key_and_saved_form(name):
    spec, saved = fc.model(name), TypeAdapter(AnySpec)
    again = saved.validate_json(saved.dump_json(spec))
    assert again == spec and hash(again) == hash(spec)
    assert label_of(again) == name


@pytest.mark.parametrize("name", PARTNERS)
def test_every_single_model_serves_in_every_hybrid(name, bali):
    y = bali.loc["2013":"2016"]
    for spec in [
        fc.model("ssa", window=24, groups="1 | 2-3", partners=[name, "vector"], remainder=name),
        fc.model("residual", base=name, partner=name),
        fc.model("sequential", partner=name),
    ]:
        assert spec.fit(y).forecast(6).between(0.5 * y.min(), 2 * y.max()).all()
