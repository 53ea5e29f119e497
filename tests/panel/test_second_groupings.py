"""One total, split by country and by gate, with no series for a country at a gate."""

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.data.reading import About
from forecasting.panel.base_forecast import BaseForecast
from forecasting.panel.completion import hierarchy_of
from forecasting.panel.joint import JointForecast
from forecasting.panel.new_total import addable
from forecasting.project.dataset import Dataset
from tests.support.markets import COUNTRIES, GATES, markets, two_splits
from tests.support.paths import SHARED

BOTH = {frozenset(COUNTRIES), frozenset(GATES)}


def splits(hierarchy):
    ((second_total, total),) = hierarchy.second_groupings.items()
    return {frozenset(hierarchy.stated[name]) for name in (second_total, total)}


@pytest.mark.parametrize("seed", range(6))
def test_both_are_found_in_any_order(seed):
    table = two_splits(seed=seed).sample(frac=1, axis=1, random_state=seed)
    hierarchy = hierarchy_of(table)
    assert splits(hierarchy) == BOTH and hierarchy.top == "Total" and len(hierarchy.parts) == 2


def test_two_published_totals_of_the_same_visitors_are_not_added_together():
    table = two_splits().rename(columns={"Total": "Tourists"})
    table.insert(5, "Arrivals", table["Tourists"])
    hierarchy = hierarchy_of(table)
    assert hierarchy.second_groupings == {"Arrivals": "Tourists"}
    assert not addable(hierarchy, About())


def test_a_new_total_counts_each_visitor_once():
    table = two_splits()
    hierarchy = hierarchy_of(table.drop(columns="Total"), total="All")
    assert splits(hierarchy) == BOTH
    np.testing.assert_allclose(hierarchy.table["All"], table["Total"])


def test_a_new_total_over_a_split_that_falls_short_is_sure_only_at_the_edge_of_the_subtotals():
    table = two_splits()
    total, table[COUNTRIES] = table.pop("Total"), (0.95 * table[COUNTRIES]).round()
    with pytest.raises(fc.InputError, match=r"Air, Sea, Land add up to .* everything twice"):
        hierarchy_of(table, total="All")
    for gate in GATES:
        shares = markets([0], seed=len(gate))[0].rank(pct=True)
        table[f"{gate} east"] = (table[gate] * shares).round()
        table[f"{gate} west"] = table[gate] - table[f"{gate} east"]
    sure = hierarchy_of(table, total="All")
    assert splits(sure) == BOTH and not sure.warnings
    np.testing.assert_allclose(sure.table["All"], total, atol=2)
    np.testing.assert_allclose(sure.table[list(sure.others)].sum(axis=1), 0.05 * total, atol=4)


@pytest.mark.parametrize("seed", range(20))
def test_a_new_total_of_ordinary_markets_holds_them_all(seed):
    table = markets(list("abcdefgh"), seed=seed, noise=0.02)
    hierarchy = hierarchy_of(table, total="All")
    assert hierarchy.parts["All"] == tuple(table.columns) and not hierarchy.warnings


@pytest.mark.parametrize("method", ["min-trace", "bottom-up"])
def test_both_add_up_with_an_other_where_one_falls_short(method):
    table = two_splits()
    table[GATES] = (0.95 * table[GATES]).round()
    result = fc.forecast_many(table, "theta", 4, reconcile=method)
    parts, mean = result.attrs["parts"], result["mean"].unstack(0)
    assert parts["Total (split 2)"] == [*GATES, "Other (Total (split 2))"]
    for names in parts.values():
        np.testing.assert_allclose(mean[names].sum(axis=1), mean["Total"], rtol=1e-9)
    np.testing.assert_allclose(result.loc["Total (split 2)"], result.loc["Total"], rtol=1e-9)
    again = fc.forecast_many(table, "theta", 4, parts, reconcile=method)
    np.testing.assert_allclose(again.loc[result.index], result)


def test_both_add_up_on_every_path():
    hierarchy = hierarchy_of(two_splits())
    own = {name: BaseForecast.of(fc.model("theta"), y, 4) for name, y in hierarchy.table.items()}
    joint = JointForecast.of(hierarchy, own)
    for names in BOTH:
        np.testing.assert_allclose(sum(map(joint.paths, names)), joint.paths("Total"), rtol=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_other_amounts_of_about_the_same_size_are_no_split(seed):
    table = two_splits(seed=seed)[["Total", *COUNTRIES]]
    departures = markets(GATES, seed=seed + 10)
    departures = departures.div(departures.sum(axis=1), axis=0).mul(table["Total"], axis=0)
    departures = departures.mul(np.random.default_rng(seed).uniform(0.85, 1, len(table)), axis=0)
    assert set(hierarchy_of(table.join(departures.round())).outside) == set(GATES)


def test_a_split_that_is_behind_is_estimated_and_one_that_was_given_up_is_left_out():
    table = two_splits()
    table.loc[table.index[-6:], GATES] = np.nan
    late = hierarchy_of(table)
    assert splits(late) == BOTH
    np.testing.assert_allclose(late.table[GATES].sum(axis=1), table["Total"], atol=2)
    table.loc[table.index[-12:], GATES] = np.nan
    assert not hierarchy_of(table).second_groupings
    assert not hierarchy_of(table, {"Total": COUNTRIES, "Total (split 2)": GATES}).second_groupings


def test_a_correction_keeps_both():
    data = Dataset.of(two_splits(), "a.csv")
    corrected = data.with_totals(data.hierarchy.with_parts("Water", ["Sea", "Land"])).hierarchy
    levels = [set(level.members) for _, level in corrected.levels("Total")]
    assert levels == [set(COUNTRIES), {"Air", "Water"}, set(GATES)]


@pytest.mark.parametrize("months", [24, 84])
def test_indonesias_arrivals_by_nationality_and_by_gate(months):
    if not (SHARED / "panels").exists():
        pytest.skip("the agencies' tables are not here")
    countries, gates = (
        fc.read_table(SHARED / "panels" / f"indonesia_arrivals_by_{name}.csv")
        for name in ("nationality", "entry_point")
    )
    table = pd.concat([countries, gates.drop(columns="Total")], axis=1, join="inner")
    hierarchy = hierarchy_of(table.iloc[:months])
    modes = frozenset(["A. Pintu Udara", "B. Pintu Laut", "C. Pintu Darat"])
    assert splits(hierarchy) == {frozenset(countries.columns[1:]), modes}
