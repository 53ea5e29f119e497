"""Drivers in the regression step: their estimates, their futures, and what is never seen."""

from io import StringIO

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.statespace.sarimax import SARIMAX

import forecasting as fc
from forecasting.cli import main
from forecasting.core.errors import InputError
from forecasting.core.parallel import quiet
from forecasting.evaluation.intervals.outlook import coverage
from forecasting.evaluation.metrics import mape
from forecasting.preparation.calendar.shapes import SHAPES
from forecasting.preparation.drivers.arima import ArimaRegression, Arma
from tests.support.driver_cases import driver_case

pytestmark = pytest.mark.filterwarnings("error")


def driven(name="theta", *drivers):
    return fc.model(name, treatment={"drivers": list(drivers or ["x"])})


def effect_in(y, table):
    return driven().fit(y, table).effects.loc["x"]


def width(table):
    return (table["upper_95"] - table["lower_95"]) / table["mean"]


@pytest.fixture(scope="module")
def case():
    return driver_case(1, 0.8, "seats")


@pytest.mark.parametrize("errors", ["wandering", "smooth"])
def test_the_estimate_and_its_range_are_those_of_sarimax(errors):
    case = driver_case(4, 0.8, "rate", errors)
    found = effect_in(case.y, case.past)
    y, x = np.log(case.y)[case.lag :], np.log(case.past).shift(case.lag).dropna()
    with quiet():
        models = (
            SARIMAX(100 * y, 100 * x, (p, 1, 1), (0, 1, 1, 12), simple_differencing=True)
            for p in (0, 1)
        )
        fits = [model.fit(disp=False, cov_type="oim", maxiter=200) for model in models]
    peer = min(fits, key=lambda fit: fit.aic)
    assert found.lag == case.lag and found.clear and found.elasticity
    assert found.effect == pytest.approx(peer.params["x"], abs=0.002)
    assert [found.lower_95, found.upper_95] == pytest.approx(
        list(peer.conf_int().loc["x"]), abs=0.01
    )


def test_gaps_have_the_exact_likelihood_of_sarimax():
    case = driver_case(0, 0.8)
    y, x = 100 * np.log(case.y.to_numpy()), 100 * np.log(case.past.to_numpy())
    y[[30, 31, 32, 77, 110]] = np.nan
    regression = ArimaRegression(y, 12, ())
    columns, target = regression.whitened(x, regression.likeliest(x, Arma()))
    ours = np.linalg.lstsq(columns, target)[0]
    order = (int(regression.likeliest(x, Arma()).ar != 0), 1, 1)
    with quiet():
        peer = SARIMAX(y, x, order, (0, 1, 1, 12), use_exact_diffuse=True).fit(disp=False)
    assert ours[0] == pytest.approx(peer.params[0], abs=0.003)


@pytest.mark.parametrize("effect", [0.0, 0.15, 0.8])
def test_the_range_holds_the_truth_nine_times_in_ten(effect):
    kinds = ["returning", "wandering", "smooth"] * 7
    cases = (driver_case(seed, effect, "rate", errors, 96) for seed, errors in enumerate(kinds))
    found = pd.DataFrame([effect_in(case.y, case.past) for case in cases])
    assert ((found.lower_95 <= effect) & (effect <= found.upper_95)).mean() >= 0.9


@pytest.mark.parametrize("name", ["auto", "snaive", "ets", "ssa", "ssa-elm", "sarima-elm"])
def test_a_known_future_helps_any_model(case, name):
    plain = fc.model(name).fit(case.y).forecast(12)
    fitted = driven(name).fit(case.y, case.past, case.future)
    assert mape(case.actual, fitted.forecast(12)) < 0.75 * mape(case.actual, plain)
    assert fitted.effects.equals(driven().fit(case.y, case.past).effects)
    again = fitted.resolved.fit(case.y, case.past, case.future)
    np.testing.assert_allclose(again.forecast(12), fitted.forecast(12), rtol=1e-6)


@pytest.mark.parametrize("driver", ["rate", "trend"])
def test_an_unrelated_driver_is_called_unclear_and_costs_little(driver):
    errors, unclear = [], []
    for seed in range(100, 120):
        case = driver_case(seed, 0.0, driver)
        fits = fc.model("theta").fit(case.y), driven().fit(case.y, case.past, case.future)
        errors.append([mape(case.actual, fitted.forecast(12)) for fitted in fits])
        unclear.append("x is unclear" in fits[1].notes[0] and not fits[1].effects.clear.any())
    without, with_it = np.mean(errors, axis=0)
    assert with_it < 1.03 * without and np.mean(unclear) >= 0.9


def test_a_scenario_moves_the_forecast_by_the_elasticity_after_the_lag(case):
    usual, more = (driven().fit(case.y, case.past, k * case.future) for k in (1, 1.1))
    found = usual.effects.loc["x"]
    expected = np.where(np.arange(12) >= found.lag, 1.1**found.effect, 1)
    np.testing.assert_allclose(more.forecast(12) / usual.forecast(12), expected)
    assert usual.notes[0].startswith(
        f"A 10% rise in x goes with a rise of {1.1**found.effect - 1:.1%} in the series "
        f"{found.lag} months later (95%: +"
    )
    assert not more.warnings
    assert "their unit" in driven().fit(case.y, case.past, case.future / 1000).warnings[0]


def test_later_rows_are_known_values_unless_the_series_was_cut_short(case):
    whole = pd.concat([case.past, case.future])
    known, unknown = (driven().fit(case.y, case.past, s).forecast(12) for s in (case.future, None))
    assert driven().fit(case.y, whole).forecast(12).equals(known)
    hindsight = whole.assign(arrivals=pd.concat([case.y, case.actual]))
    assert driven().fit(case.y, hindsight).forecast(12).equals(unknown)


@pytest.mark.parametrize("name", ["auto", "theta"])
def test_an_unknown_future_widens_the_range_only_after_the_lag(case, name):
    unknown = fc.forecast(case.y, driven(name), drivers=case.past)
    known = fc.forecast(case.y, driven(name), drivers=case.past, scenario=case.future)
    ratio = width(unknown) / width(known)
    np.testing.assert_allclose(ratio[: case.lag], 1, rtol=1e-9)
    assert (ratio[case.lag :] > 1.2).all()


@pytest.mark.parametrize("ahead", [0, 5])
def test_a_backtest_sees_only_what_was_known_at_the_origin(case, ahead):
    spec = driven("ssa", {"name": "x", "lag": 0, "known_ahead": ahead})
    spec = fc.model(spec, window=36, groups=[[1], [2, 3]])

    def tested(changed_from):
        table = case.past.copy()
        table.iloc[changed_from:] *= 3
        return fc.compare(case.y, {"m": spec}, 12, 2, step=12, drivers=table[::-1]).backtests["m"]

    usual, seen = tested(144), 120 + ahead
    np.testing.assert_array_equal(tested(seen).forecasts[0], usual.forecasts[0])
    assert not np.array_equal(tested(seen - 1).forecasts[0], usual.forecasts[0])


def test_the_ranges_of_a_backtest_do_not_see_the_future_either(case):
    changed = case.past.copy()
    changed.iloc[-12:] *= 3
    first, second = (
        coverage(fc.compare(case.y, {"m": driven()}, drivers=table).backtests["m"])
        for table in (case.past, changed)
    )
    assert first.equals(second)


def test_a_driver_that_jumps_is_not_taken_for_shocks():
    case = driver_case(2, 0.0)
    fair = pd.Series(0.0, case.y.index, name="x")
    fair.iloc[[20, 51, 90, 118]] = 1
    y = case.y * 1.5**fair
    assert fc.model("auto").fit(y).shocks
    fitted = driven("auto").fit(y, fair)
    found = fitted.effects.loc["x"]
    assert not fitted.shocks and not found.elasticity
    assert found.lower_95 < np.log(1.5) < found.upper_95 and "A rise of 1 in x" in fitted.notes[0]


def test_a_holiday_in_both_series_is_not_the_drivers_doing():
    case = driver_case(5, 0.0, "seats")
    columns = SHAPES["lebaran"].columns(case.y.index)[:, -1]
    holiday = np.exp(0.3 * columns / np.ptp(columns))
    assert not effect_in(case.y * holiday, case.past.mul(holiday, axis=0)).clear


def test_a_collapse_does_not_decide_the_estimate_of_a_model_that_leaves_it_in():
    table = fc.sample("bali_arrivals_and_rupiah")
    found = driven("ets", "idr_per_usd").fit(table["arrivals"], table).effects.iloc[0]
    assert -1 < found.lower_95 < 0 < found.upper_95 < 1


def test_two_drivers_that_move_alike_share_one_effect(case):
    table = case.past.assign(twin=2 * case.past["x"], line=np.exp(np.arange(144) / 50))
    found = driven("theta", "x", "twin", "line").fit(case.y, table).effects
    assert found["effect"].sum() == pytest.approx(effect_in(case.y, case.past).effect, abs=0.02)
    assert found.loc["line", "effect"] == 0 and found.loc["line", "upper_95"] == np.inf


def test_a_balance_and_a_percentage_are_measured_in_their_own_units():
    random = np.random.default_rng(0)
    index = pd.period_range("1995", periods=80, freq="Q")
    rate = pd.Series(8 + random.normal(0, 0.5, 80).cumsum(), index, name="Interest rate (%)")
    y = (300 - 40 * rate.shift(1).bfill() + random.normal(0, 5, 80)).rename("Trade balance")
    fitted = driven("theta", rate.name).fit(y - y.mean(), rate)
    found = fitted.effects.iloc[0]
    assert found.lower_95 < -40 < found.upper_95 and found.lag == 1
    assert "one percentage point" in fitted.notes[0] and "1 quarter later" in fitted.notes[0]


@pytest.mark.parametrize(("freq", "length"), [("Y", 40), ("Q", 40), ("W", 200), ("D", 900)])
def test_every_frequency(freq, length):
    random, index = np.random.default_rng(1), pd.period_range(end="2018", periods=length, freq=freq)
    x = pd.Series(np.exp(random.normal(5, 0.1, length)), index, name="x")
    y = 100 * x.shift(1).bfill() ** 0.5 * np.exp(random.normal(0, 0.01, length))
    found = effect_in(y.rename("y"), x)
    assert found.lag == 1 and found.effect == pytest.approx(0.5, abs=0.05)


def test_awkward_drivers(case):
    x, truth = case.past["x"], effect_in(case.y, case.past).effect
    holed = x.mask(x.index.year == 2011)
    for table in (x[40:], x[:-5], holed, x.to_timestamp(how="end"), x * 1e-9):
        fitted = driven().fit(case.y, table)
        assert fitted.effects.loc["x", "effect"] == pytest.approx(truth, abs=0.06)
        assert fitted.forecast(30).between(5e4, 5e5).all()
    for y, table in ((case.y, 0 * x + 3), (case.y[:15], x), (case.y[:5], x), (0 * case.y + 7, x)):
        fitted = driven().fit(y, table)
        np.testing.assert_allclose(fitted.forecast(3), fc.model("theta").fit(y).forecast(3))


def test_bad_input_is_explained(case):
    y, table = case.y, case.past
    for arguments, reason in [
        ((y,), "no driver column 'x'"),
        ((y, table.add_prefix("a")), "It has: ax"),
        ((y.rename("x"), table), "its own driver"),
        ((y, table.reset_index()), "same calendar"),
        ((y, pd.concat([table, table])), "one row for each period"),
        ((y, table.assign(x="many")), "text in the drivers"),
    ]:
        with pytest.raises(InputError, match=reason):
            driven().fit(*arguments)
    assert "sets none of" in driven().fit(y, table, case.future.add_prefix("a")).warnings[0]
    with pytest.raises(InputError, match="named twice"):
        driven("theta", "x", "x")


def test_the_command_line_takes_known_values_from_the_file(case, tmp_path, capsys):
    path = tmp_path / "seats.csv"
    pd.concat([case.past, case.future]).assign(arrivals=case.y).to_csv(path, index_label="date")
    shared = [str(path), "--series", "arrivals", "--driver", "X"]
    assert main(["forecast", *shared, "--model", "theta"]) == 0
    out, said = capsys.readouterr()
    expected = driven().fit(case.y, case.past, case.future).forecast(12)
    np.testing.assert_allclose(pd.read_csv(StringIO(out))["mean"], expected, rtol=1e-5)
    assert "A 10% rise in x goes with" in said
    assert main(["compare", *shared, "--models", "theta"]) == 0
    assert set(pd.read_csv(StringIO(capsys.readouterr().out))["model"]) == {"theta", "theta + x"}
