from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import forecasting as fc

CASES = Path(__file__).with_name("cases")
EXPECTED = pd.read_csv(CASES / "expected.csv", dtype={"step": str, "or_warning": str})


def series(file):
    return fc.read_table(CASES / file).iloc[:, 0]


@pytest.mark.filterwarnings("ignore:No value for")
@pytest.mark.parametrize(
    "row", [*EXPECTED.itertuples()], ids=lambda row: f"{row.file}-{row.model}-{row.step}"
)
def test_each_expected_figure(row):
    table = fc.forecast(series(row.file), row.model, row.horizon)
    if row.or_warning == "any" and row.model != "auto":
        assert any("strong seasons" in warning for warning in table.attrs["warnings"])
        return
    column, steps = table[row.column], row.step.split(":")
    if row.step in ("max", "sum"):
        figure = column.agg(row.step)
    elif "/" in row.step:
        figure = np.divide(*(column.iloc[int(step) - 1] for step in row.step.split("/")))
    else:
        figure = column.iloc[int(steps[0]) - 1 : int(steps[-1])].mean()
    assert row.low <= figure <= row.high


@pytest.mark.parametrize(
    ("file", "words"),
    [("typo_last_month.csv", "Outlier (2022-12)"), ("partial_last_month.csv", "not be complete")],
)
def test_an_odd_last_value_is_named_and_can_be_kept(file, words):
    y = series(file)
    assert words in fc.model("auto").fit(y).warnings[0]
    kept = {"shocks": [{"first": "2022-12", "last": "2022-12", "action": "keep"}]}
    fitted = fc.model("auto", treatment=kept).fit(y)
    assert fitted.treated.series.iloc[-1] == y.iloc[-1]


def test_the_ranges_of_a_percentage_stay_within_its_bounds():
    table = fc.forecast(series("rate_near_100.csv"), horizon=12)
    assert table.min().min() >= 0 and table.max().max() <= 100


@pytest.mark.parametrize("name", ["auto", "ssa", "theta"])
def test_a_floor_and_a_cap_hold_for_the_forecast_and_its_ranges(bali, name):
    spec = fc.model(name, treatment={"floor": 450_000, "cap": 600_000})
    table = fc.forecast(bali, spec, 24)
    assert (table.min().min(), table.max().max()) == (450_000, 600_000)
    with pytest.raises(fc.InputError, match="must be below the cap"):
        fc.model(name, treatment={"floor": 2, "cap": 1})


def test_weekends_that_never_have_a_value_get_none():
    table = fc.forecast(series("business_days.csv"), horizon=14)
    weekend = table.index.day_of_week >= 5
    assert (table[weekend] == 0).all().all() and (table["mean"][~weekend] > 50).all()


def test_sparse_series_keep_their_totals():
    random, index = np.random.default_rng(1), pd.period_range("2012-01", periods=84, freq="M")
    values = random.binomial(1, 0.3, (15, 84)) * random.gamma(4, 25, (15, 84))
    totals = [fc.model("auto").fit(pd.Series(row, index)).forecast(12).sum() for row in values]
    assert np.mean(totals) == pytest.approx(12 * 0.3 * 100, rel=0.15)
