import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.cli import main
from forecasting.panel.base_forecast import BaseForecast
from forecasting.panel.completion import hierarchy_of
from forecasting.panel.joint import JointForecast
from tests.support.markets import REGIONS, markets, regions, with_totals


def assert_adds_up(result):
    assert result.attrs["parts"] and not result.isna().any(axis=None)
    for total, parts in result.attrs["parts"].items():
        added = sum(result.loc[part, "mean"] for part in parts)
        np.testing.assert_allclose(added, result.loc[total, "mean"], rtol=1e-12)
    ordered = result[["lower_95", "lower_80", "mean", "upper_80", "upper_95"]].to_numpy()
    assert (np.diff(ordered) >= 0).all()


@pytest.mark.parametrize("model", ["auto", "ssa", "snaive"])
def test_parts_add_up_with_any_model(model):
    result = fc.forecast_many(regions(), model, 4)
    assert result.attrs["parts"] == REGIONS
    assert_adds_up(result)
    alone = fc.forecast(regions()["Japan"], model, 4)
    assert result.loc["Japan"].index.equals(alone.index) and list(result) == list(alone)
    np.testing.assert_allclose(result.loc["Japan", "mean"], alone["mean"], rtol=0.1)


def test_bottom_up_keeps_the_parts_own_forecasts():
    result = fc.forecast_many(regions(), "theta", 4, reconcile="bottom-up")
    assert_adds_up(result)
    alone = fc.forecast(regions()["Spain"], "theta", 4)
    np.testing.assert_allclose(result.loc["Spain", "mean"], alone["mean"])


def test_a_longer_horizon_only_extends_the_result():
    short, long = (fc.forecast_many(regions(), "theta", horizon) for horizon in (2, 9))
    np.testing.assert_allclose(short, long.loc[short.index])


def test_without_a_total_each_series_is_forecast_alone_unless_one_is_asked_for():
    table = markets(["a", "b"])
    result = fc.forecast_many(table, "theta", 4)
    assert result.attrs["parts"] == {}
    np.testing.assert_allclose(result.loc["b"], fc.forecast(table["b"], "theta", 4))
    made = fc.forecast_many(table, "theta", 4, total="Both")
    assert_adds_up(made)
    assert made.equals(fc.forecast_many(table, "theta", 4, parts={"Both": ["a", "b"]}))


def test_the_parts_of_a_result_can_be_given_back():
    table = regions().drop(columns=["Europe", "France", "Spain", "Asia"])
    result = fc.forecast_many(table, "theta", 4)
    assert result.attrs["parts"] == {"Total": ["Japan", "China", "India", "Other"]}
    assert result.equals(fc.forecast_many(table, "theta", 4, result.attrs["parts"]))


def test_amounts_stay_at_or_above_zero_and_balances_need_not():
    table = markets(["big", "fading", "rare", "shut"])
    table["fading"] = np.linspace(4000, 0, 48).round()
    table["rare"] *= np.random.default_rng(0).random(48) < 0.3
    table["shut"] = 0.0
    result = fc.forecast_many(table, "ssa", 8, total="Total")
    assert_adds_up(result)
    assert result.min(axis=None) >= 0 and result.loc["shut", "mean"].max() < 1e-3
    result = fc.forecast_many(table.assign(fading=-table["big"] / 2), "theta", 8, total="Total")
    assert_adds_up(result)
    assert result.loc["fading", "mean"].max() < 0


def test_a_series_that_fails_is_named_and_stood_in_for_by_its_share():
    table = markets(["a", "b", "new"])
    table.iloc[:-3, 2] = np.nan
    table = with_totals(table, {"Total": ["a", "b", "new"]})
    result = fc.forecast_many(table, "ssa-elm", 4)
    assert_adds_up(result)
    assert list(result.attrs["failed"]) == ["new"]
    assert any(w.startswith("new: It could not") and "share" in w for w in result.attrs["warnings"])
    share = result.loc["new", "mean"].sum() / result.loc["Total", "mean"].sum()
    assert share == pytest.approx(table["new"].sum() / table["Total"].iloc[-3:].sum(), rel=1e-6)


def test_a_part_that_is_late_goes_on_and_one_that_ended_is_zero():
    table = markets(["a", "late", "gone"])
    table.iloc[30:, 2] = np.nan
    table = with_totals(table, {"Total": list(table)})
    table.iloc[-1, table.columns.get_indexer(["a", "late"])] = np.nan
    result = fc.forecast_many(table, "theta", 4)
    assert_adds_up(result)
    assert result.loc["late"].index[0] == table.index[-1] + 1
    assert result.loc["gone"].max(axis=None) == 0


@pytest.mark.parametrize("sign", [1, -1])
def test_paths_add_up_and_keep_the_correlation_of_the_errors(sign):
    table = markets(["a", "b", "c", "d"], 120, "M", noise=0.02)
    shock = np.exp(np.random.default_rng(1).normal(0, 0.1, 120))
    table["a"], table["b"] = table["a"] * shock, table["b"] * shock**sign
    hierarchy = hierarchy_of(table, {"Total": list(table)})
    own = {name: BaseForecast.of(fc.model("theta"), y, 3) for name, y in hierarchy.table.items()}
    joint = JointForecast.of(hierarchy, own)
    paths = np.array([joint.paths(name)[:, 0] for name in table])
    np.testing.assert_allclose(paths.sum(axis=0), joint.paths("Total")[:, 0])
    errors = np.array([own[name].latest_errors(100) for name in table])
    np.testing.assert_allclose(np.corrcoef(paths), np.corrcoef(errors), atol=0.25)
    assert sign * np.corrcoef(paths)[0, 1] > 0.6


@pytest.mark.parametrize(
    ("table", "options", "words"),
    [
        (regions()["Total"], {}, "not Series"),
        (regions().iloc[:0], {}, "no values"),
        (regions().reset_index(drop=True), {}, "regular dates"),
        (regions().assign(Spain="x"), {}, "Spain: The series holds text"),
        (regions().rename(columns={"Spain": "France"}), {}, "Two series are called"),
        (regions(), {"reconcile": "top-down"}, "Choose from: min-trace, bottom-up"),
        (regions(), {"horizon": 0}, "whole number"),
        (regions().iloc[:3], {"model": "ssa-elm"}, "No series could be forecast"),
    ],
)
def test_bad_input_is_explained(table, options, words):
    with pytest.raises(fc.InputError, match=words):
        fc.forecast_many(table, **options)


def test_the_command_gives_the_same_numbers_resumes_and_takes_its_parts_back(tmp_path, capsys):
    table = regions().rename(columns={"Spain": "=1+1"})
    table.to_csv(tmp_path / "a.csv")
    out = tmp_path / "out"
    command = ["batch", str(tmp_path / "a.csv"), "--out", str(out), "--add-up", "--horizon", "4"]
    expected = fc.forecast_many(table, "theta", 4)
    for more in (["--jobs", "2"], ["--parts", str(out / "parts.csv")]):
        assert main([*command, "--model", "theta,snaive", *more]) == 0
        written = pd.read_csv(out / "forecasts.csv")
        assert list(written)[:3] == ["series", "model", "date"]
        np.testing.assert_allclose(written.query("model == 'theta'").iloc[:, 3:], expected)
    said = capsys.readouterr().err
    assert "Total = Asia, Europe." in said and "Resuming: 8 of 8" in said


def test_a_gate_that_is_still_shut_is_not_given_what_the_others_leave_over():
    table = markets(["a", "b", "shut"], 96, "M")
    table.index = pd.period_range(end="2022-11", periods=96, freq="M")
    table.loc["2020-04":"2022-03"] *= 0.01
    table.loc["2022-04":, "a"] *= np.linspace(0.1, 0.9, 8)
    table.loc["2022-04":, "b"] *= 0.5
    table.loc["2020-04":, "shut"] = 0
    result = fc.forecast_many(table, total="Total")
    assert_adds_up(result)
    alone = fc.forecast(table["shut"])["mean"].sum()
    assert result.loc["shut", "mean"].sum() == pytest.approx(alone, rel=0.5)


def test_erratic_small_markets_do_not_drag_down_the_range_of_a_large_one():
    random, table = np.random.default_rng(0), 100 * markets(["large", "second"], 36, "M", noise=0.1)
    size = table["large"].mean() / 300
    for place in range(60):
        table[f"erratic {place}"] = size * random.lognormal(0, 2, 36)
    together = fc.forecast_many(table, total="Total").loc["large"].sum()
    ratios = together / fc.forecast(table["large"]).sum()
    assert ratios[["lower_80", "upper_80"]].between(0.75, 1.25).all()
