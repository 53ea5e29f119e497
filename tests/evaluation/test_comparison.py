from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.evaluation import metrics
from forecasting.evaluation.holdouts import holdout_scores
from forecasting.evaluation.significance import Standing
from tests.support.competitions import cases


@pytest.mark.parametrize(
    ("kind", "season", "mape", "mase"),
    [("monthly", 12, 22.56, 1.631), ("quarterly", 4, 16.46, 1.699)],
)
def test_the_scorer_gives_the_competitions_figures_for_seasonal_naive(kind, season, mape, mase):
    rows = []
    for case in cases("Tourism", kind):
        forecast = fc.model("snaive").fit(case.train).forecast(len(case.test))
        rows.append(
            (
                metrics.mape(case.test, forecast),
                metrics.mase(case.test, forecast, case.train, season),
            )
        )
    means = np.mean(rows, axis=0)
    assert (round(means[0], 2), round(means[1], 3)) == (mape, mase)


def test_metrics_worked_on_paper():
    actual, forecast = [100, 200, np.nan, 300], [110, 160, 5, 300]
    assert metrics.mape(actual, forecast) == pytest.approx(10)
    assert metrics.mae(actual, forecast) == pytest.approx(50 / 3)
    assert metrics.rmse(actual, forecast) == pytest.approx(np.sqrt(1700 / 3))
    assert metrics.nmse(actual, forecast) == pytest.approx(1700 / 3 / 10_000)
    assert metrics.z_share(actual, forecast) == pytest.approx(200 / 3)
    assert metrics.r_score([1, 2], [3, 6]) == pytest.approx(1)
    bands = [str(metrics.mape_band(value)) for value in (9.9, 10, 20, 50, 50.1, np.nan)]
    assert bands == ["very good", "good", "good", "adequate", "bad", "undefined"]


def test_each_origin_is_a_fresh_fit(bali):
    result = fc.compare(bali, ["theta"], horizon=6, origins=3, step=4)
    assert [str(origin) for origin in result.by_origin.index] == ["2018-10", "2019-02", "2019-06"]
    for origin, error in result.by_origin["theta"].items():
        forecast = fc.model("theta").fit(bali.loc[:origin]).forecast(6)
        assert error == pytest.approx(metrics.mape(bali[forecast.index], forecast))
    assert result.by_horizon["theta"].mean() == pytest.approx(result.scores.loc["theta", "mape"])


def test_a_zero_actual_leaves_mape_undefined_and_mase_ranks():
    y = fc.sample("bali_arrivals")["arrivals"].loc["2012":"2021"]
    result = fc.compare(y, ["snaive", "wfts-cheng"])
    assert result.scores["mape"].isna().all() and result.scores["mase"].is_monotonic_increasing
    assert "is zero" in str(result.plan.metric_note) and "MASE" in result.verdict


def test_a_gap_in_the_test_span_is_not_scored(bali):
    holed = bali.mask(bali.index >= "2019-02")
    expected = 100 * abs(1 - bali["2018-01"] / bali["2019-01"])
    assert fc.compare(holed, ["snaive"]).scores.loc["snaive", "mape"] == pytest.approx(expected)


def test_a_failed_model_has_a_reason_and_no_numbers(bali):
    scores = fc.compare(bali, {"Mine": fc.model("ssa", window=500), "Naive": "snaive"}).scores
    assert list(scores.index) == ["Naive", "Mine"]
    assert scores.loc["Mine", ["mape", "rmse", "mae", "mase", "skill"]].isna().all()
    assert "window=500" in scores.loc["Mine", "failure"]


def test_the_verdict_admits_what_it_cannot_tell(bali):
    assert "too few periods to tell" in fc.compare(bali, ["snaive", "theta"]).verdict
    assert "No model beat repeating last year" in fc.compare(bali, ["wfts-chen"]).verdict
    growing = fc.compare(bali.loc[:"2016"], ["snaive", "theta"], horizon=1, origins=36)
    assert "is more than noise" in growing.verdict


@pytest.mark.parametrize(("miss", "ties"), [(0.96, True), (1.04, True), (0.94, False)])
def test_errors_within_five_percent_tie_as_on_the_papers_page(bali, miss, ties):
    naive = fc.compare(bali, ["snaive"])
    test, actual = naive.backtests["snaive"], bali.to_numpy()[-12:]
    near = replace(test, forecasts=actual + miss * (test.forecasts - actual))
    verdict = replace(naive, backtests={"near": near}).verdict
    assert ("It ties with repeating last year" in verdict) == ties
    assert (Standing.of(near.score, test.score) is Standing.TIED) == ties
    assert "ties" not in naive.verdict


def test_a_leader_may_tie_with_the_runner_up(bali):
    verdict = fc.compare(bali, {"one": "theta", "twin": "theta"}).verdict
    assert "It ties with twin" in verdict and "lead over twin" not in verdict


def test_the_table_of_horizons(bali):
    table, reasons = holdout_scores(bali, {"naive": fc.model("snaive")})
    assert list(table.columns) == [1, 3, 5, 7, 9, 12, 24, 36, 48]
    assert round(table.loc["naive", 12], 2) == 8.64 and not reasons


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda y: fc.model("ssa-elk"), "Did you mean 'ssa-elm'"),
        (lambda y: fc.model("elm", node=3), "no setting 'node'"),
        (lambda y: fc.model("ssa-elm", nodes=-3), "nodes=-3"),
        (lambda y: fc.model("ssa", groups=[[1], [1, 2]]), "listed twice"),
        (lambda y: fc.compare(y, ["snaive"], horizon=500), "too few to learn"),
        (lambda y: fc.compare(y, ["snaive"], origins=0), "origins=0"),
        (lambda y: fc.forecast(y, "snaive", horizon=0), "horizon=0"),
        (lambda y: fc.forecast(y.to_frame(), "snaive"), "Pick a column"),
        (lambda y: fc.forecast(pd.Series(y.to_numpy()), "snaive"), "regular dates"),
        (lambda y: fc.forecast(y * np.inf, "snaive"), "infinite"),
    ],
)
def test_bad_input_says_what_to_do(bali, call, message):
    with pytest.raises(fc.InputError, match=message):
        call(bali)


def test_a_backtest_reports_each_kind_of_warning_from_any_origin_once(bali):
    agung = {"shocks": [{"first": "2017-10", "last": "2018-01"}]}
    spec = fc.model("wfts-chen", universe=(0, 400_000), treatment=agung)
    warnings = [*map(str, fc.compare(bali, {"a": spec}, origins=15).backtests["a"].warnings)]
    assert len(warnings) == 3
    assert "poor guide" in warnings[0] and "outside the fuzzy universe" in warnings[1]
    assert "has almost none" in warnings[2]


def test_any_models_standing_against_last_year_can_be_asked(bali):
    result = fc.compare(bali, ["auto", "ssa", "wfts-chen"], origins=3)
    assert f"{result.scores.loc['ssa', 'skill']:.0f}% on average" in str(result.standing_of("ssa"))
    assert "higher than that of repeating last year in 3 of 3" in str(
        result.standing_of("wfts-chen")
    )


def test_the_verdict_opens_with_what_happened(bali):
    result = fc.compare(bali.loc[:"2016"], ["snaive", "theta"], origins=6, step=6)
    wins = (result.by_origin["theta"] < result.by_origin["snaive"]).sum()
    happened = f"in {wins} of 6 tests, and by {result.scores['skill'].max():.0f}% on average"
    assert result.verdict.index(happened) < result.verdict.index("Diebold-Mariano")


def test_the_forecasts_give_every_score(bali):
    holed = bali.mask(bali.index == "2019-03")
    result = fc.compare(holed, {"a": "theta", "b": fc.model("ssa", window=500)}, origins=3)
    rows = result.forecasts
    assert list(rows) == ["model", "origin", "date", "forecast", "actual", "scored"]
    assert set(rows["model"]) == {"a"} and (len(rows), rows["scored"].sum()) == (36, 33)
    np.testing.assert_array_equal(rows["actual"], holed[rows["date"]])
    assert metrics.mape(rows["actual"], rows["forecast"]) == pytest.approx(
        result.scores["mape"]["a"]
    )
    assert fc.compare(bali, [fc.model("ssa", window=500)]).forecasts.empty
