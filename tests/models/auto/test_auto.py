import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.models.theta import Theta

ARRIVALS = pytest.mark.parametrize("sample", ["bali_arrivals", "indonesia_arrivals"])


@ARRIVALS
def test_it_beats_last_year_through_covid_with_no_help(sample):
    errors = fc.compare(fc.sample(sample)["arrivals"], ["snaive", "auto"], origins=7).by_origin
    assert [str(errors.index[0]), str(errors.index[-1])] == ["2023-06", "2023-12"]
    assert (errors["auto"] < errors["snaive"]).all()


@ARRIVALS
def test_in_2021_it_says_that_the_history_is_a_poor_guide(sample):
    y = fc.sample(sample)["arrivals"].loc[:"2021-06"]
    table = fc.forecast(y)
    assert np.isfinite(table).all().all() and (table >= 0).all().all()
    assert table["mean"].iloc[0] < 0.3 * y["2019-07"]
    assert "COVID-19" in table.attrs["warnings"][0] and "poor guide" in table.attrs["warnings"][0]


def test_it_says_what_it_bridged_and_defers_to_the_user():
    y = fc.sample("bali_arrivals")["arrivals"].loc["2010":]
    assert any("COVID-19" in note and "bridged" in note for note in fc.model("auto").fit(y).notes)
    kept = {"shocks": [{"first": "2020-03", "last": "2022-12", "action": "keep"}]}
    fitted = fc.model("auto", treatment=kept).fit(y)
    assert not fitted.treated.filled["2020":].any()
    assert not any("COVID-19" in note for note in fitted.notes)


def test_the_ssa_members_carry_real_weight_and_can_be_left_out(bali):
    weights = fc.model("auto", find_holidays=False).fit(bali).chosen["weights"]
    assert sum(weights.values()) == pytest.approx(1)
    assert sum(weight for name, weight in weights.items() if name.startswith("SSA")) > 0.3
    without = fc.model("auto", use_ssa=False).fit(bali).chosen["weights"]
    assert set(without) == {name for name in weights if not name.startswith("SSA")}


def test_it_survives_a_member_that_breaks(bali, monkeypatch):
    monkeypatch.setattr(Theta, "_fit", lambda self, history: 1 / 0)
    fitted = fc.model("auto").fit(bali)
    assert "Theta" not in fitted.chosen["weights"]
    assert any(warning.startswith("Theta failed") for warning in fitted.warnings)
    assert fitted.forecast(12).between(4e5, 8e5).all()


@pytest.mark.parametrize(
    ("freq", "length"),
    [("Y", 6), ("Y", 20), ("Q", 10), ("Q", 16), ("M", 8), ("M", 16), ("M", 20), ("W", 160)],
)
def test_yearly_weekly_and_short_series_get_a_range_with_no_failed_member(freq, length):
    values = 100 + np.arange(length) + np.random.default_rng(0).normal(size=length)
    table = fc.forecast(
        pd.Series(values, pd.period_range("2001-01-01", periods=length, freq=freq)), horizon=3
    )
    assert table["mean"].between(0.85 * values[-1], 1.15 * values[-1]).all()
    assert len(table.attrs["warnings"]) == (freq == "M" and length < 12)  # under one season


def test_a_long_series_is_cut_to_its_recent_part_and_says_so():
    values = 100 + np.resize(np.arange(7.0), 2500) + np.random.default_rng(0).normal(size=2500)
    y = pd.Series(values, pd.period_range("2001-01-01", periods=2500, freq="D"))
    whole, recent = (fc.model("auto").fit(data) for data in (y, y[-2000:]))
    pd.testing.assert_series_equal(whole.forecast(7), recent.forecast(7))
    assert whole.notes == ("Only the last 2,000 values were used.",)
    assert whole.fitted.index.equals(y.index)


def test_a_shock_that_would_leave_too_little_is_not_treated_unasked():
    y = pd.Series([1000.0, 20, 10], pd.period_range("2019", periods=3, freq="Y"))
    assert np.isfinite(fc.forecast(y, horizon=2)).all().all()
