import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.data.reading import About
from forecasting.panel.completion import checked_table, hierarchy_of
from forecasting.panel.new_total import addable
from tests.support.markets import REGIONS, markets, regions, with_totals
from tests.support.paths import SHARED


def sets(parts):
    return {total: set(names) for total, names in parts.items()}


def found(table):
    hierarchy = hierarchy_of(table)
    return {total: set(names) - hierarchy.others.keys() for total, names in hierarchy.parts.items()}


def published(name):
    if not (SHARED / "panels").exists():
        pytest.skip("the agencies' tables are not here")
    return fc.read_table(SHARED / "panels" / f"{name}.csv")


@pytest.mark.parametrize("name", ["indonesia_arrivals_by_entry_point", "japan_arrivals_by_market"])
def test_published_structures_are_found_unaided(name):
    table = published(name)
    parents = pd.read_csv(SHARED / "panels" / f"{name}.parents.csv")
    expected = sets(parents.groupby("parent")["series"].agg(list).to_dict())
    assert found(table) == found(table.iloc[:, ::-1]) == expected


@pytest.mark.parametrize(
    "change",
    [
        lambda table: table.iloc[-24:],
        lambda table: (table / 100).round(),
        lambda table: table.drop(columns=["Total", "Stateless and other"]),
    ],
)
def test_japans_regions_are_found_in_a_short_a_rounded_and_a_partial_table(change):
    table = published("japan_arrivals_by_market")
    changed = change(table)
    assert found(changed) == {
        name: parts for name, parts in found(table).items() if name in changed
    }


def test_a_copy_of_a_series_is_no_total():
    assert found(regions().assign(Copy=regions()["Japan"])) == sets(REGIONS)


def test_none_is_invented_for_occupancy_rates():
    hierarchy = hierarchy_of(published("bali_hotel_occupancy_by_star"))
    assert not hierarchy.parts and not addable(hierarchy, About())


@pytest.mark.parametrize("seed", range(8))
def test_a_tree_is_found_without_names_or_order_despite_rounding_gaps_and_a_slip(seed):
    random = np.random.default_rng(seed)
    parts = {f"g{g}": [f"s{g}{i}" for i in range(random.integers(2, 6))] for g in range(3)}
    table = markets([*(s for group in parts.values() for s in group), "apart"], 60, "M", seed)
    parts["x"] = list(parts)
    table = (with_totals(table, parts) / 1000).round(2)
    table.iloc[random.integers(60, size=3), random.integers(table.shape[1])] = np.nan
    table.iloc[7, random.integers(table.shape[1])] *= 1.2
    assert found(table[random.permutation(table.columns)]) == sets(parts)


@pytest.mark.parametrize(("count", "periods"), [(3, 60), (12, 20), (60, 12), (60, 100)])
@pytest.mark.parametrize("scale", [1, 3000])
def test_unrelated_series_have_no_totals(count, periods, scale):
    for seed in range(3):
        table = markets([f"s{i}" for i in range(count)], periods, seed=seed, noise=0.02)
        assert found((table / scale).round()) == {}


def test_parts_that_fall_short_get_an_other():
    table = regions().drop(columns="India").rename(columns={"Asia": "Jumlah Asia"})
    hierarchy = hierarchy_of(table)
    assert hierarchy.parts["Jumlah Asia"] == ("Japan", "China", "Other (Jumlah Asia)")
    np.testing.assert_allclose(hierarchy.table["Other (Jumlah Asia)"], regions()["India"])


def test_a_blank_that_the_sum_explains_is_filled_in():
    table = regions()
    table.iloc[5, table.columns.get_loc("Spain")] = np.nan
    assert hierarchy_of(table).table.equals(regions())


def test_rates_are_never_summed():
    table = regions()
    table["Growth (%)"] = table["Japan"] + table["China"]
    assert hierarchy_of(table).outside == ["Growth (%)"]
    with pytest.raises(fc.InputError, match="cannot be added up"):
        hierarchy_of(table, {"Growth (%)": ["Japan", "China"]})
    table = regions()
    table.attrs = {"title": "Consumer price index"}
    assert found(table) == {}
    with pytest.raises(fc.InputError, match="would mean nothing"):
        hierarchy_of(table, total="Sum")
    assert not addable(hierarchy_of(fc.sample("bali_arrivals_and_rupiah")), About())


GOODS, PLACES = ["Palm oil", "Coal"], ["Viet Nam", "India", "United States"]


@pytest.mark.parametrize("separator", [" ", " - ", "_", None])
def test_crossed_headings_get_a_total_for_each_product_and_market(separator):
    pairs = [(good, place) for good in GOODS for place in PLACES]
    table = markets([(separator or "").join(pair) for pair in pairs])
    if separator is None:
        table.columns = pd.MultiIndex.from_tuples(pairs)
    hierarchy = hierarchy_of(checked_table(table), total="Total")
    goods, places, cells = (list(each.members) for each in hierarchy.breakdowns("Total"))
    assert (goods, places, len(cells)) == (GOODS, PLACES, 6)
    np.testing.assert_allclose(hierarchy.table[places].sum(axis=1), table.sum(axis=1))


def test_a_table_that_has_both_margins_needs_nothing_made():
    parts = {place: [f"{good} {place}" for good in GOODS] for place in PLACES}
    parts |= {good: [f"{good} {place}" for place in PLACES] for good in GOODS}
    cells = [cell for good in GOODS for cell in parts[good]]
    hierarchy = hierarchy_of(with_totals(markets(cells), parts | {"Total": GOODS}))
    assert not hierarchy.made
    assert [set(b.members) for b in hierarchy.breakdowns("Total")] == [
        set(names) for names in (GOODS, PLACES, cells)
    ]


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"Total": ["Asia", "Mars"]}, "no series 'Mars'"),
        ({"Total": ["Asia"], "Asia": ["Total"]}, "a part of itself"),
        (REGIONS | {"Total": ["Asia", "Japan"]}, "Japan would be counted twice"),
        ({"Japan": ["Asia", "Europe"]}, "more than it does"),
        ({"Total": []}, "has no parts"),
        ({"Total": "Asia"}, "a list of its parts"),
    ],
)
def test_parts_that_cannot_be_right_are_refused(parts, words):
    with pytest.raises(fc.InputError, match=words):
        hierarchy_of(regions(), parts)


@pytest.mark.filterwarnings("ignore:No value for")
@pytest.mark.parametrize("kind", ["foreign", "domestic"])
@pytest.mark.parametrize(
    "last", ["2012-12", "2013-08", "2015-08", "2016-12", "2018-12", "2022-12", None]
)
def test_the_members_of_the_eu_are_told_from_the_others_despite_years_of_blanks(kind, last):
    hierarchy = hierarchy_of(published(f"eurostat_{kind}_nights_by_country").loc[:last])
    assert list(hierarchy.parts) == ["EU27_2020"] and hierarchy.outside == [
        "AL",
        "CH",
        "IS",
        "LI",
        "ME",
        "MK",
        "NO",
        "RS",
    ]


@pytest.mark.parametrize("seed", range(5))
def test_no_outsider_stands_in_for_a_part_that_is_blank_for_years(seed):
    inside, outside = [f"in{i}" for i in range(12)], [f"out{i}" for i in range(5)]
    table = markets(inside + outside, 96, "M", seed)
    table[["in0", *outside]] /= 10
    table = with_totals(table.round(), {"x": inside})
    table.loc[table.index[30:], "in0"] = table.loc[table.index[:40], outside[:2]] = np.nan
    assert found(table[np.random.default_rng(seed).permutation(table.columns)]) == {
        "x": set(inside)
    }


def test_series_that_began_late_are_not_parts_for_having_been_blank():
    table = markets(["a", "b", "c", "late", "later"], 400, "M")
    table[["late", "later"]] = table[["c", "c"]].to_numpy() * [0.7, 0.25]
    table.iloc[::2, 3] *= 1.2
    table.iloc[:-24, 3:] = np.nan
    assert found(with_totals(table, {"x": ["a", "b", "c"]})[["x", *table]]) == {
        "x": {"a", "b", "c"}
    }


def test_a_tiny_part_that_is_blank_leaves_no_gap_in_a_large_other():
    table = markets(["a", "b", "tiny", "unlisted"])
    table["tiny"] = (table["unlisted"] / 100).round()
    table = table.assign(Total=table.sum(axis=1))
    table.iloc[10:14, 2] = table.iloc[20:22, 0] = np.nan
    other = hierarchy_of(table.drop(columns="unlisted"), {"Total": ["a", "b", "tiny"]}).table[
        "Other"
    ]
    np.testing.assert_allclose(other.iloc[:20], table["unlisted"].iloc[:20], rtol=0.02)
    assert other.iloc[20:22].isna().all()


@pytest.mark.skipif(not (SHARED / "real_files").exists(), reason="the real files are not at hand")
def test_no_small_market_is_used_to_fill_the_gap_in_another_region():
    table = fc.read_table(SHARED / "real_files" / "jnto_sheet_per_year.xlsx").loc[:"2016-04"]
    stated = hierarchy_of(table).stated
    assert set(stated["北アメリカ計"]) == {"米国", "カナダ", "メキシコ"}
    assert "アフリカ計" in stated["総数"] and "ロシア" not in stated.get("アジア計", ())
