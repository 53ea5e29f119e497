import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.data.shocks.detection import find_major_shocks
from forecasting.preparation.survey import Survey
from forecasting.preparation.treatment import UNTREATED
from tests.support.paths import SHARED

NATIONALITIES = SHARED / "real_files" / "bali_by_nationality.csv"


def findings(y):
    return Survey.of(y, UNTREATED).findings


def spans(y):
    return [(finding.shock.first, finding.shock.last) for finding in findings(y)]


def holds(y, period):
    return any(first <= period <= last for first, last in spans(y))


def test_balis_bombing_eruption_and_pandemic():
    y = fc.sample("bali_arrivals")["arrivals"]
    assert all(
        holds(y, period) for period in ("2002-11", "2005-11", "2017-12", "2020-04", "2022-03")
    )
    assert not any(holds(y, period) for period in ("1995-06", "2012-01", "2019-06", "2024-01"))
    assert findings(y)[-1].shock.kind == "covid"


def test_a_shock_in_progress_is_marked_and_starts_where_hindsight_puts_it():
    y = fc.sample("indonesia_arrivals")["arrivals"]
    [during], [after] = findings(y.loc[:"2021-06"]), findings(y)
    assert during.shock.last == "2021-06" and after.shock.last < "2023"
    assert during.shock.first == after.shock.first


@pytest.mark.skipif(not NATIONALITIES.exists(), reason="the nationality file is not at hand")
def test_taiwans_false_zeros():
    assert ("2011-01", "2011-12") in spans(fc.read_table(NATIONALITIES)["Taiwan"])


def test_zeros_are_suspect_between_ordinary_values_but_not_every_winter(bali):
    assert ("2012-03", "2012-05") in spans(bali.mask(bali.index.isin(bali.index[38:41]), 0))
    assert not find_major_shocks(bali.loc[:"2016"].mask(lambda y: y.index.month <= 3, 0))


def test_noise_and_strong_seasons_raise_no_alarm():
    random, index = np.random.default_rng(3), pd.period_range("2000-01", periods=180, freq="M")
    seasons = np.sin(np.pi * np.arange(180) / 6)
    alarms = [
        bool(spans(pd.Series(np.exp(8 + seasons + random.normal(0, noise, 180)), index)))
        for noise in (0.05, 0.1, 0.3)
        for _ in range(20)
    ]
    assert np.mean(alarms) <= 0.1


def ordinary(seed=0, length=96):
    steps = np.arange(length)
    logs = 7 + 0.003 * steps + 0.2 * np.sin(np.pi * steps / 6)
    noise = np.random.default_rng(seed).normal(0, 0.03, length)
    return pd.Series(np.exp(logs + noise), pd.period_range("2010-01", periods=length, freq="M"))


@pytest.mark.parametrize(
    ("first", "last", "factor", "described", "action"),
    [
        ("2014-05", "2014-05", 3, "Outlier (2014-05)", "bridge"),
        ("2014-05", "2014-05", 0.3, "Outlier (2014-05)", "bridge"),
        ("2016-03", "2016-06", 1.8, "Surge (2016-03 to 2016-06)", "bridge"),
        ("2015-02", None, 1.6, "Shift in level (2015-02)", "shift"),
        ("2015-02", None, 0.5, "Shift in level (2015-02)", "shift"),
        ("2012-01", None, 0.2, "Shift in level (2012-01)", "shift"),
        ("2014-01", None, 4, "Shift in level (2014-01)", "shift"),
        ("2017-05", None, 0.6, "Shift in level (2017-05)", "shift"),
        ("2017-12", None, 0.4, "Incomplete period (2017-12)", "bridge"),
        (None, "2012-06", 0, "The time before it opened (2010-01 to 2012-06)", "start-after"),
        ("2016-06", None, 0, "The time before it closed (2010-01 to 2016-05)", "start-after"),
    ],
)
def test_each_kind_is_found_once_and_named(first, last, factor, described, action):
    y = ordinary()
    y.loc[first:last] *= factor
    [found] = findings(y)
    assert (str(found.shock.describe()), found.shock.action) == (described, action)
    assert found.is_sure


def test_a_forecast_goes_on_from_the_new_level_after_a_shift():
    y = ordinary(length=108)
    y.loc["2017-05":] *= 1.6
    forecast = fc.model("auto").fit(y.iloc[:96]).forecast(12)
    np.testing.assert_allclose(forecast, y.iloc[96:], rtol=0.1)


def test_a_steady_decline_is_no_shock():
    assert not findings(ordinary() * np.minimum(1, np.linspace(2.2, 0.2, 96)))


def test_covid_is_found_in_yearly_totals():
    months = fc.sample("bali_arrivals")["arrivals"].loc["2007":]
    [found] = findings(months.groupby(months.index.asfreq("Y")).sum())
    assert (found.shock.kind, found.shock.first) == ("covid", "2020") and found.is_sure


def test_a_fresh_fall_ends_at_its_bottom_once_the_series_has_clearly_left_it(bali):
    def last_of(shares):
        y = bali.loc[:"2016"].copy()
        y.iloc[-len(shares) :] *= shares
        return find_major_shocks(y)[-1].shock.last

    assert last_of([0.55, 0.4, 0.25, 0.25, 0.2, 0.15, 0.15]) == "2016-12"
    assert last_of([0.55, 0.4, 0.25, 0.25, 0.5, 0.7, 0.8]) == "2016-09"


@pytest.mark.parametrize(("origin", "last"), [("2021-06", "2021-06"), ("2024-12", "2022-07")])
def test_a_fall_that_runs_into_the_pandemic_is_named_for_both(origin, last):
    y = fc.sample("indonesia_arrivals")["arrivals"].loc[:origin].copy()
    y.loc["2019-08":"2020-02"] *= 0.4
    both = find_major_shocks(y)[-1].shock
    assert (both.first, both.last, both.kind) == ("2019-08", last, "fall-then-covid")


def test_a_closed_gate_stays_closed_though_a_few_still_pass():
    y = ordinary(length=120)
    y.loc["2016-06":] = 0
    y.loc[["2017-03", "2018-07", "2019-06", "2019-11"]] = [4, 15, 2, 9]
    assert (findings(y)[0].shock.last, findings(y)[0].shock.action) == ("2016-05", "start-after")
    assert fc.forecast(y)["upper_95"].max() < 30


def test_a_route_opens_after_its_few_charter_flights():
    y = ordinary()
    y.iloc[:-6] = 0
    y.iloc[[10, 40]] = [12, 19]
    assert spans(y) == [("2010-01", "2017-06")]


@pytest.mark.parametrize(("step", "span"), [(1, "2015-12"), (-1, "2011-12")])
def test_the_zeros_beside_a_long_trickle_are_found_at_either_end(step, span):
    y = ordinary() * np.concatenate([np.geomspace(1, 0.001, 72), np.zeros(24)])[::step]
    assert spans(y)[0] == ("2010-01", span)


def test_an_incomplete_month_after_a_weak_one_is_no_collapse():
    y = ordinary()
    y.iloc[-2:] *= [0.8, 0.1]
    assert fc.forecast(y)["mean"].sum() > 0.85 * y["2016"].sum()


def test_a_small_remnant_that_is_never_zero_has_not_closed():
    y = ordinary(length=120)
    y.loc["2016-06":] *= 0.01
    assert all(finding.shock.action != "start-after" for finding in findings(y))


def test_a_borderline_outlier_is_not_treated_kept_and_treated_again():
    for seed in range(40):
        y = ordinary(seed) * np.exp(np.random.default_rng(seed + 50).normal(0, 0.06, 96))
        y.loc["2014-05"] *= 1.45
        sure = [any(f.is_sure for f in findings(y.iloc[:cut])) for cut in range(84, 97)]
        assert np.count_nonzero(np.diff(sure)) <= 1, seed


def test_keeping_the_pandemic_leaves_the_other_findings_as_they_were():
    y = fc.sample("bali_arrivals")["arrivals"]
    [covid] = (each.shock for each in findings(y) if each.shock.kind == "covid")
    kept = Survey.of(y, UNTREATED.but(shocks=[covid.but(action="keep")]))
    assert list(kept.findings) == [each for each in findings(y) if each.shock != covid]


def test_the_usual_lows_of_an_erratic_port_do_not_prolong_the_pandemic():
    months = pd.period_range("2017-01", "2026-08", freq="M")
    y = pd.Series(1000 * np.random.default_rng(0).lognormal(0, 1.3, len(months)), months)
    y.loc["2020-04":"2022-09"] = 5.0
    [covid] = (each.shock for each in find_major_shocks(y) if "covid" in each.shock.kind)
    assert "2022-09" <= covid.last <= "2023-06"


def test_a_gate_with_years_of_trickle_is_not_sparse_and_its_lull_is_not_all_covid(bali):
    y = pd.Series(bali.iloc[-116:].to_numpy(), pd.period_range("2017-01", periods=116, freq="M"))
    shut = y.loc["2020-04":"2025-06"].index
    y[shut] = np.resize([0, 0, 4, 0, 11], len(shut))
    shock = find_major_shocks(y)[-1].shock
    assert (shock.kind, shock.last) == ("covid-then-lull", "2025-06")


def test_a_second_wave_belongs_to_the_same_pandemic():
    y = ordinary(length=135)
    y.loc["2020-03":] *= [0.4, 0.03, 0.1, 0.7, 1.2, 1.3, 1.3, 1.2, 0.62, 0.9, 0.9, 0.9, 0.95]
    assert [(each.shock.kind, each.shock.last) for each in findings(y)] == [("covid", "2020-11")]


def kinds(y):
    return [each.shock.kind for each in findings(y)]


def test_growth_since_the_middle_of_2020_is_no_recovery():
    y = ordinary(length=186) * np.exp(0.012 * np.arange(186))
    assert kinds(y.loc["2020-06":]) == []


def test_the_zeros_of_the_lockdowns_are_real_and_end_no_series():
    y = ordinary(length=144)
    assert kinds(y.mask(y.index.isin(y.loc["2020-04":"2020-05"].index), 0)) == ["covid"]
    assert kinds(y.mask(y.index >= "2020-04", 0)) == ["covid"]


def test_a_zero_among_small_counts_is_real():
    y = ordinary()
    y[:] = np.random.default_rng(0).poisson(3, len(y))
    assert (y == 0).any() and "zeros" not in kinds(y)


def test_years_of_missing_values_are_not_made_up():
    y = ordinary(length=120)
    y.loc["2011":"2015"] = np.nan
    assert str(fc.model("auto").fit(y).treated.series.index[0]) == "2016-01"


def test_a_month_or_an_era_that_is_always_noisy_has_few_outliers():
    months, noise = ordinary(length=120).index, np.random.default_rng(0).normal(0, 0.25, (10, 120))
    for is_noisy in (months.month == 8, months.year < 2013):
        counts = [len(findings(ordinary(length=120) * np.exp(row * is_noisy))) for row in noise]
        assert np.mean(counts) < 2.5


def test_two_months_at_ten_times_the_level_are_a_shift():
    y = ordinary()
    y.iloc[-2:] *= 10
    assert [(each.shock.kind, each.is_sure) for each in findings(y)] == [("shift", True)]


@pytest.mark.parametrize("month", ["2018-09", "2019-05", "2019-09"])
def test_a_typo_before_the_pandemic_is_no_part_of_it(month):
    y = fc.sample("indonesia_arrivals")["arrivals"].loc[:"2022-12"].copy()
    [clean] = find_major_shocks(y)
    y[month] /= 10
    [found] = find_major_shocks(y)
    assert (found.shock.kind, found.shock.last) == ("covid", clean.shock.last)


@pytest.mark.parametrize("first", ["2021-09", "2022-01", "2022-04"])
def test_data_that_begins_in_the_reopening_begins_in_the_pandemic(first):
    y = fc.sample("bali_arrivals")["arrivals"].loc[first:]
    (found,) = find_major_shocks(y.loc[:"2023"])
    assert (found.shock.kind, found.shock.first) == ("covid", first)
    table = fc.forecast(y.loc[:"2023"])
    assert table["mean"].sum() == pytest.approx(y.loc["2024"].sum(), rel=0.15)
    assert (table["upper_80"] < 2 * table["lower_80"]).all()


@pytest.mark.parametrize("first", ["2022-01", "2022-07"])
def test_fast_growth_from_2022_is_no_pandemic(first):
    index = pd.period_range(first, periods=48, freq="M")
    seasons = 1 + 0.8 * np.sin(np.pi * (index.month - 4) / 6)
    assert not find_major_shocks(pd.Series(1000 * seasons * 2 ** (np.arange(48) / 12), index))


@pytest.mark.parametrize("blank", [("2020-01", "2021-12"), ("2020-04", "2022-03")])
@pytest.mark.parametrize("first", ["2012", "2019"])
def test_a_pandemic_that_was_left_blank_gives_the_same_forecast(first, blank):
    y = fc.sample("bali_arrivals")["arrivals"].loc[first:]
    blanked = y.mask(y.index.isin(y.loc[slice(*blank)].index))
    columns = ["mean", "lower_80", "upper_80"]
    np.testing.assert_allclose(fc.forecast(blanked)[columns], fc.forecast(y)[columns], rtol=0.1)


def test_a_resorts_winters_do_not_prolong_the_pandemic_in_a_short_history():
    usual = np.tile([25.0, 380, 720, 110], 4) * np.repeat([1, 1.02, 1.04, 1.06], 4)
    shares = np.concatenate([[0.1, 0.2, 0.6, 0.7, 0.6], np.ones(11)])
    y = pd.Series(usual * shares, pd.period_range("2021Q1", periods=16, freq="Q"))
    assert find_major_shocks(y)[0].shock.last < "2023"
    np.testing.assert_allclose(fc.forecast(y, horizon=4)["mean"], usual[-4:], rtol=0.15)
