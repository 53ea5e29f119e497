"""Series as people really have them: seeded variations of each kind of hard case."""

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.data.frequency import calendar_of
from forecasting.evaluation.metrics import mape
from tests.support.made_up import ordinary

SEEDS = range(2)


def drawn(seed, freq):
    """Return a series of a random length, noise and last date, and the length of its season."""
    random = np.random.default_rng([seed, 1])
    cycles = {"Y": (12, 25), "W": (4.5, 5.5), "D": (15, 30)}.get(freq, (6, 12))
    end = pd.Timestamp("2015-01-01") + pd.Timedelta(days=int(random.integers(1800)))
    y = ordinary(seed, freq, random.uniform(*cycles), random.uniform(0.01, 0.06), end)
    return y, calendar_of(y.index).season, random


def forecast(y, horizon):
    fitted = fc.model("auto", find_holidays=False).fit(y)
    return fitted.forecast(horizon), " ".join((*fitted.warnings, *fitted.notes))


def with_end(y, count, fill):
    y = y.copy()
    for at in range(len(y) - count, len(y)):
        y.iloc[at] = fill(y, at)
    return y


SPOILS = {
    "zeros": (lambda y, at: 0, "zeros"),
    "blanks": (lambda y, at: np.nan, "Not yet published"),
    "last value": (lambda y, at: y.iloc[at - 1], "copies"),
    "last season": (lambda y, at: y.iloc[at - calendar_of(y.index).season], "copies"),
}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("freq", "YQMWD")
@pytest.mark.parametrize("spoil", SPOILS)
def test_an_unpublished_end_moves_the_forecast_little_and_is_named(spoil, freq, seed):
    y, season, random = drawn(seed, freq)
    (fill, cause), count = SPOILS[spoil], random.integers(2, max(season, 3))
    spoiled, said = forecast(with_end(y, count, fill), season)
    assert mape(forecast(y.iloc[:-count], count + season)[0].iloc[count:], spoiled) < 6
    assert cause in said


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("freq", "YQMWD")
@pytest.mark.parametrize("factor", [1e-3, 1e3, 1e6])
def test_a_new_unit_is_followed_and_named(factor, freq, seed):
    y, season, random = drawn(seed, freq)
    count = random.integers(2, 5)
    spoiled, said = forecast(with_end(y, count, lambda y, at: factor * y.iloc[at]), season)
    assert mape(factor * forecast(y, season)[0], spoiled) < 10
    assert "unit had changed" in said


@pytest.mark.parametrize(("first", "last"), [("2024-10", None), ("2023", None), ("2023", "2023")])
def test_a_smaller_unit_is_found_though_covid_once_took_the_values_as_low(first, last):
    y = fc.sample("bali_arrivals")["arrivals"].loc["2015":]
    spoiled, said = forecast(y.mask(y.index.isin(y.loc[first:last].index), y / 1000), 12)
    assert mape(forecast(y, 12)[0] / (1 if last else 1000), spoiled) < 10
    assert "unit had changed" in said


def test_the_end_of_a_resorts_season_is_no_change_of_unit():
    y = ordinary(0)
    y = y.where(y.index.month.isin(range(5, 10)), y / 100)
    ahead, said = forecast(y.loc[:"2018"], 12)
    assert ahead.sum() == pytest.approx(y["2019"].sum(), rel=0.05) and "Shift" not in said


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("freq", "QMW")
@pytest.mark.parametrize("factor", [1e-3, 1e3, 15_000])
def test_a_year_in_another_unit_moves_the_forecast_little_and_is_named(factor, freq, seed):
    y, season, random = drawn(seed, freq)
    stop = len(y) - random.integers(2, 2 * season)
    is_other = np.isin(np.arange(len(y)), range(stop - season, stop))
    spoiled, said = forecast(y.mask(is_other, factor * y), season)
    assert mape(forecast(y, season)[0], spoiled) < 10
    assert said.count("unit had changed") == 2


@pytest.mark.parametrize("value", [0, np.nan])
@pytest.mark.parametrize("origin", ["2020-09", "2021-08", "2022-05"])
def test_an_unpublished_end_inside_a_collapse_moves_the_forecast_little(origin, value):
    y = fc.sample("indonesia_arrivals")["arrivals"].loc[: pd.Period(origin) + 4]
    spoiled, said = forecast(y.mask(y.index > origin, value), 12)
    assert spoiled.sum() == pytest.approx(forecast(y.loc[:origin], 16)[0].iloc[4:].sum(), rel=0.1)
    assert "Not yet published" in said


@pytest.mark.parametrize("factor", [0.55, 1.8])
@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_a_step_that_is_too_recent_to_tell_is_warned_of(count, factor):
    y = ordinary(0)
    y.iloc[-count:] *= factor
    assert any(str(y.index[-count]) in each for each in fc.model("auto").fit(y).warnings)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("freq", "QMD")
@pytest.mark.parametrize("value", [0, np.nan])
def test_the_closed_part_of_the_season_is_forecast_as_zero(value, freq, seed):
    y, season, random = drawn(seed, freq)
    closed = (random.integers(season) + np.arange(random.integers(1, season * 0.7))) % season
    is_closed = np.isin(np.arange(len(y) + season) % season, closed)
    spoiled, said = forecast(y.mask(is_closed[: len(y)], value), season)
    ahead = is_closed[len(y) :]
    assert not spoiled[ahead].any() and "forecast as zero" in said
    assert mape(forecast(y, season)[0][~ahead], spoiled[~ahead]) < 6


@pytest.mark.parametrize("value", [0, np.nan])
@pytest.mark.parametrize("end", ["2018-10", "2018-12", "2019-03"])
def test_a_resort_keeps_its_level_wherever_in_its_closed_months_the_data_ends(end, value):
    y = ordinary(0, noise=0.01, growth=0) * np.resize([1, 1, 1, 4, 3, 2, 1.5, 1, 1, 1, 1, 1], 108)
    y = y.where(y.index.month.isin(range(4, 10)), value)
    assert forecast(y.loc[:end], 12)[0].sum() == pytest.approx(y["2019"].sum(), rel=0.03)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("freq", "QMWD")
@pytest.mark.parametrize("change", ["moved", "new event"])
def test_the_last_years_outweigh_older_ones(change, freq, seed):
    y, season, random = drawn(seed, freq)
    since = round(season * random.uniform(2, 3)) + season * (freq == "D")
    steps = np.arange(len(y) + season) - len(y) + since
    if change == "moved":
        factors = np.exp(0.45 * np.sin(2 * np.pi * steps / season + random.uniform(0, 6)))
    else:
        factors = np.where(steps % season == random.integers(season), 2.0, 1.0)
    factors[steps < 0] = 1
    spoiled, _ = forecast(y * factors[: len(y)], season)
    ratios = spoiled / (forecast(y, season)[0] * factors[len(y) :])
    assert ratios.between(0.8, 1.25).all()


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("freq", "QM")
@pytest.mark.parametrize("years", [2, 3])
@pytest.mark.parametrize("factor", [0.5, 1.8])
def test_an_event_of_every_few_years_comes_again_in_its_year_only(factor, years, freq, seed):
    y, every = ordinary(seed, freq, 9.5), years * calendar_of(ordinary(seed, freq).index).season
    factors = np.where(np.arange(len(y) + every) % every == 5 * seed % every, factor, 1.0)
    spoiled, said = forecast(y * factors[: len(y)], every)
    np.testing.assert_allclose(spoiled, forecast(y, every)[0] * factors[len(y) :], rtol=0.12)
    assert "The event of" in said


@pytest.mark.parametrize("month", [5, 6])
def test_a_new_yearly_event_is_not_taken_for_the_holiday_that_fell_in_it(month):
    y = ordinary(0, end="2018-12")
    risen = y.mask((y.index.year > 2015) & y.index.month.isin([month, month + 1]), 4 * y)
    fitted = fc.model("auto").fit(risen)
    ratios = fitted.forecast(12) / forecast(y, 12)[0]
    np.testing.assert_allclose(ratios, (risen / y)["2018"], rtol=0.1)
    assert not fitted.prepared.treatment.holidays


@pytest.mark.parametrize("years", [(2018, 2019), (2012, 2014, 2016, 2018)])
def test_a_deep_fall_that_recurs_is_no_collapse(years):
    y = ordinary(0, noise=0.015)
    fallen = y.mask(y.index.year.isin(years) & y.index.month.isin([4, 5]), 0.35 * y)
    spoiled, said = forecast(fallen, 12)
    ratios = spoiled / forecast(y, 12)[0]
    np.testing.assert_allclose(ratios, np.where(ratios.index.month.isin([4, 5]), 0.35, 1), 0.1)
    assert "Sudden fall" not in said


@pytest.mark.parametrize("years", [(2018, 2019), (2012, 2014, 2016, 2018)])
def test_a_rise_that_recurs_in_a_balance_is_expected_again(years):
    y = ordinary(0)
    y = (y - y.quantile(0.3)) / y.mean()
    risen = y + 2.0 * (y.index.year.isin(years) & (y.index.month == 10))
    assert (forecast(risen, 12)[0] - forecast(y, 12)[0])["2020-10"] == pytest.approx(2, 0.15)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("freq", "YQM")
@pytest.mark.parametrize("growth", [-0.2, 0.15, 0.4])
def test_twelve_years_of_steady_growth_continue(growth, freq, seed):
    y = ordinary(seed, freq, 13, 0.02, growth=growth)
    season = calendar_of(y.index).season
    ahead, _ = forecast(y.iloc[:-season], season)
    assert np.log(ahead.sum() / y.iloc[-2 * season : -season].sum()) == pytest.approx(growth, 0.3)


@pytest.mark.parametrize(("freq", "length"), [("M", 5), ("M", 11), ("W", 30), ("Q", 3), ("D", 6)])
def test_less_than_a_season_is_no_trend(freq, length):
    y = pd.Series(
        800.0 + 60 * np.arange(length), pd.period_range("2024", periods=length, freq=freq)
    )
    ahead, said = forecast(y + np.random.default_rng(0).normal(0, 9, length), 12)
    assert ahead.between(y.mean(), 1.02 * y.iloc[-1]).all() and "one season" in said


@pytest.mark.parametrize("freq", "YQMWD")
@pytest.mark.parametrize("count", [1, 2, 3])
def test_the_first_values_of_a_route_are_its_level(count, freq):
    y = drawn(0, freq)[0]
    y.iloc[:-count] = 0
    table = fc.forecast(y, horizon=4)
    assert table["mean"].between(0.8 * y.iloc[-count:].min(), 1.2 * y.max()).all()
    assert (table["upper_80"] > 1.05 * table["mean"]).all()


def through_covid(seed, start, end):
    """Return a resort's series with a fall in 2020 and 2021, and a year that follows it."""
    y = ordinary(seed, "M", 14, end="2025-12") ** 2
    share = pd.Series([1, 0.1, 0.55, 0.25, 0.7, 0.95], y.index[[97, 99, 103, 108, 115, 124]])
    y = y * share.reindex(y.index).interpolate(limit_direction="both")
    return y.loc[start:end], y.loc[pd.Period(end) + 1 :].iloc[:12]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("start", "end"), [("2019-01", "2021-08"), ("2019-01", "2022-12"), ("2020-01", "2023-06")]
)
def test_a_short_history_keeps_its_seasons_through_covid(start, end, seed):
    y, actual = through_covid(seed, start, end)
    assert mape(actual, forecast(y, 12)[0]) < 20


@pytest.mark.parametrize("seed", SEEDS)
def test_covid_is_one_shock_and_its_forecast_moves_no_more_than_the_series_does(seed):
    y = ordinary(seed, end="2020-12")
    y.iloc[-10:] *= [0.65, 0.14, 0.1, 0.12, 0.18, 0.27, 0.33, 0.38, 0.42, 0.47]
    fits = [fc.model("auto").fit(y.iloc[:cut]) for cut in range(len(y) - 6, len(y) + 1)]
    assert all([shock.kind for shock in fit.shocks] == ["covid"] for fit in fits)
    totals = [fit.forecast(18).loc["2021-01":"2021-08"].sum() for fit in fits]
    assert np.abs(np.diff(np.log(totals))).max() < np.log(0.27 / 0.18) + 0.1  # its noise
