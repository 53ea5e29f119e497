import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.evaluation.intervals.bootstrap import bootstrap_table
from forecasting.evaluation.intervals.outlook import coverage, outlook

ORDER = ["lower_95", "lower_80", "mean", "upper_80", "upper_95"]
COVID = {"shocks": [{"first": "2020-02", "last": "2023-03"}]}


def monthly(values):
    return pd.Series(values, pd.period_range("2000-01", periods=len(values), freq="M"))


@pytest.mark.parametrize("name", ["snaive", "theta", "ssa", "ssa-wfts-lee", "auto"])
def test_intervals_nest_and_widen(bali, name):
    table = fc.forecast(bali, name, horizon=24)
    assert list(table.columns) == ["mean", "lower_80", "upper_80", "lower_95", "upper_95"]
    assert (np.diff(table[ORDER].to_numpy()) > 0).all()
    assert (np.diff(table["upper_95"] / table["mean"]) > 0).all()
    np.testing.assert_array_equal(table["mean"], fc.model(name).fit(bali).forecast(24))


def test_coverage_is_near_nominal_on_random_walks():
    random, inside = np.random.default_rng(0), []
    for _ in range(120):
        y = monthly(np.cumsum(random.normal(size=112)) - 100)
        result = fc.compare(y, {"last": fc.model("wfts-cheng", alpha=0)}, horizon=12)
        inside.append(coverage(result.backtests["last"]))
    share = pd.DataFrame(inside).mean()
    assert 72 < share[80] < 90 and 91 < share[95] < 99.5


def test_intervals_respect_zero():
    y = fc.sample("bali_arrivals")["arrivals"].loc[:"2022-03"]
    table = fc.forecast(y, "theta")
    assert (table >= 0).all().all() and table["upper_95"].max() < 5 * y.max()


def test_a_treated_shock_does_not_widen_the_range_for_ever():
    y = fc.sample("bali_arrivals")["arrivals"].loc["2005":]
    treatments = ({"find_shocks": False}, COVID)
    kept, treated = (fc.forecast(y, fc.model("theta", treatment=t)) for t in treatments)
    before = fc.forecast(y.loc[:"2019"], "theta")

    def width(table):
        return ((table["upper_80"] - table["lower_80"]) / table["mean"]).mean()

    assert width(treated) < width(kept) and width(treated) < 1.25 * width(before)


def test_totals_come_from_whole_paths(bali):
    result = outlook(fc.model("theta"), bali, 12)
    np.testing.assert_allclose(
        np.percentile(result.paths, 90, axis=0), result.table["upper_80"], 0.02
    )
    margins = result.table["upper_80"] - result.table["mean"]
    reach = np.percentile(result.paths.sum(axis=1), 90) - result.mean.sum()
    # Between independent errors and errors that move as one.
    assert np.hypot.reduce(margins) < reach < margins.sum()


def test_a_model_that_fits_at_no_earlier_origin_still_gets_a_range(bali):
    table = fc.forecast(bali[:40], fc.model("ssa", window=39, groups="1"))
    assert (np.diff(table[ORDER].to_numpy()) > 0).all()


@pytest.mark.parametrize("length", [2, 3, 5, 13])
def test_a_very_short_series_gets_a_range(length):
    table = fc.forecast(monthly(100.0 + np.arange(length) % 3), horizon=3)
    assert (np.diff(table[ORDER].to_numpy()) > 0).all()


@pytest.mark.parametrize("name", ["auto", "ssa"])
def test_a_months_range_and_a_years_do_not_depend_on_the_horizon(name):
    y, spec = fc.sample()["arrivals"], fc.model(name, treatment={"find_shocks": True})
    near, far = (outlook(spec, y, horizon) for horizon in (12, 60))
    np.testing.assert_allclose(near.table, far.table.iloc[:12])
    np.testing.assert_allclose(near.paths, far.paths[:, :12])


def test_the_bootstrap_band_measures_known_noise():
    steps = np.arange(144)
    noise = np.random.default_rng(0).normal(0, 2, 144)
    y = monthly(100 + 10 * np.sin(np.pi * steps / 6) + noise)
    table = bootstrap_table(fc.model("ssa", window=48, groups="1 | 2-3"), y, 12)
    assert (np.diff(table[ORDER].to_numpy()) > 0).all()
    assert (table["upper_95"] - table["lower_95"]).mean() == pytest.approx(2 * 1.96 * 2, rel=0.2)
    with pytest.raises(fc.InputError, match="plain SSA"):
        bootstrap_table(fc.model("ssa-elm"), y, 12)


def test_quiet_months_and_busy_ones_are_both_covered():
    random, inside = np.random.default_rng(1), []
    usual = np.resize(1000 * np.exp(1.3 * np.sin(np.pi * np.arange(12) / 6)), 132)
    for _ in range(40):
        y = monthly(usual + 3 * np.sqrt(usual) * random.normal(size=132))
        table = fc.forecast(y[:120], fc.model("auto", find_holidays=False))
        inside.append(y[120:].between(table["lower_80"], table["upper_80"]).to_numpy())
    by_month = np.mean(inside, axis=0)
    assert by_month[7:].mean() > 0.7 and by_month[1:6].mean() > 0.7


def test_a_fall_that_is_forecast_to_reach_zero_still_has_a_range():
    table = fc.forecast(monthly([1290.0, 1210, 1090, 1020, 900, 790, 720, 590, 500, 420, 290, 210]))
    assert table["mean"].iloc[-1] == 0 and (table["upper_80"] > table["mean"] + 20).all()


def test_a_sparse_series_has_a_range_that_holds_its_zeros_and_most_of_its_trade():
    random, inside = np.random.default_rng(0), []
    for _ in range(30):
        y = monthly(random.lognormal(6, 0.6, 100) * (random.random(100) < 0.4))
        table = fc.forecast(y[:88])
        inside.append(y[88:].between(table["lower_80"], table["upper_80"]).mean())
    # The true 80% range starts at zero, and so holds 90%.
    assert np.mean(inside) == pytest.approx(0.9, abs=0.05)


@pytest.mark.parametrize(
    ("freq", "season", "length"), [("M", 12, 20), ("W", 52, 54), ("W", 52, 80)]
)
def test_a_forecast_that_copies_one_noisy_year_is_not_taken_for_a_sure_one(freq, season, length):
    index, inside = pd.period_range("2010-01-01", periods=length + 12, freq=freq), []
    wave = 1 + 0.2 * np.sin(2 * np.pi * np.arange(len(index)) / season)
    for seed in range(30):
        noise, steps = np.random.default_rng(seed).normal(size=(2, len(index)))
        level = np.exp(0.1 * noise + 0.15 * steps.cumsum() / np.sqrt(season))
        y = pd.Series(1000 * wave * level, index)
        table = fc.forecast(y.iloc[:length], horizon=12)
        inside.append(y.iloc[length:].between(table["lower_80"], table["upper_80"]).mean())
    assert 0.74 < np.mean(inside) < 0.92
