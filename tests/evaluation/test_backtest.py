"""The one backtest: dated errors, and one rule for the score."""

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.evaluation.backtest import backtest, baseline, where_it_fits
from forecasting.evaluation.plan import Plan
from forecasting.models.theta import Theta


def test_errors_are_dated_and_their_losses_average_to_the_score(bali):
    bali["2019-05"] = np.nan
    test = baseline(Plan.at_end(bali, 12, origins=2, step=6))
    row = test.errors.set_index(["origin", "date"]).loc[pd.Period("2018-06"), pd.Period("2019-02")]
    assert (row["step"], row["actual"], row["forecast"]) == (8, bali["2019-02"], bali["2018-02"])
    assert row["error"] == bali["2018-02"] - bali["2019-02"]
    assert len(test.errors) == 22
    assert test.errors["loss"].mean() == pytest.approx(test.score)


@pytest.mark.parametrize(
    ("values", "metric", "score"),
    [([1, 2, 4, 5], "mape", 20), ([1, 2, 4, 0], "mase", 4 / 1.5), ([3, 3, 3, 0], "mae", 3)],
)
def test_the_rule_where_an_actual_is_zero(values, metric, score):
    y = pd.Series(values, pd.period_range("2001", periods=4, freq="Y"), float)
    test = baseline(Plan.at_end(y, 1))
    assert (test.plan.metric, test.score) == (metric, pytest.approx(score))


def test_repeating_last_year_means_the_published_values(bali):
    agung = {"shocks": [{"first": "2017-10", "last": "2018-03"}]}
    bridged = fc.model("snaive", treatment=agung)
    result = fc.compare(bali, [bridged])
    np.testing.assert_array_equal(result.baseline.path(), bali["2018"])
    assert result.scores["skill"].item() != 0


def test_origins_at_which_a_model_fails_can_be_left_out(bali):
    plan, spec = Plan(bali, 6, (30, 60, 90)), fc.model("ssa", window=48, groups="1")
    assert "2011-06" in str(backtest(plan, spec).failure)
    assert where_it_fits(plan, spec).plan.cuts == (60, 90)


def test_a_passing_failure_is_reported_but_not_remembered(bali, monkeypatch):
    def exhausted(self, history):
        raise MemoryError

    plan, spec = Plan.at_end(bali + 0.5, 3), fc.model("combination", members=["theta", "snaive"])
    with monkeypatch.context() as patch:
        patch.setattr(Theta, "_fit", exhausted)
        assert "ran out of memory" in str(backtest(plan, spec).failure)
    assert backtest(plan, spec).score > 0
