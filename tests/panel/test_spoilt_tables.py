"""Tables as people have them: with late parts, placeholders, repeated columns and subtotals."""

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.briefing.markets import timeline_of
from forecasting.cli import main
from forecasting.panel.completion import hierarchy_of
from forecasting.project.dataset import Dataset
from forecasting.project.forecasts import Forecasts
from forecasting.project.project import Project
from tests.support.markets import REGIONS, markets, regions, with_totals
from tests.support.paths import ROOT

TABLE_CASES = ROOT / "tests" / "panel" / "cases"
CASES = pd.read_csv(TABLE_CASES / "expected.csv").fillna({"total": ""})
COUNTRIES = [*REGIONS["Asia"], *REGIONS["Europe"]]


def monthly(seed=0, names=COUNTRIES):
    return markets(names, 84, "M", seed, noise=0.03)


def yearly_sums(result):
    return result["mean"].groupby("series").sum()


@pytest.mark.parametrize("case", list(CASES.itertuples()), ids=CASES["file"])
def test_each_case_is_within_its_bounds_or_is_refused_by_name(case):
    table = fc.read_table(TABLE_CASES / case.file)
    if case.file == "subtotal_with_unlisted_members.csv":
        with pytest.raises(fc.InputError, match=r"ASEAN .* Malaysia, Singapore, Thailand"):
            fc.forecast_many(table, total=case.total)
        result = fc.forecast_many(table, parts={"ASEAN": list(table)[:3]}, total=case.total)
    else:
        result = fc.forecast_many(table, total=case.total)
    if case.series == "no parts":
        assert result.attrs["parts"] == {}
    else:
        assert case.low <= result.loc[case.series, "mean"].mean() <= case.high


def spoilt_end(seed):
    """Return a clean table, the same with a ragged end, and the countries that are late."""
    random = np.random.default_rng(seed)
    parts = [REGIONS, {"Total": COUNTRIES}][seed % 2]
    countries = monthly(seed)
    clean = with_totals(countries, parts)
    late = list(random.choice(COUNTRIES, random.choice([1, 2, 5]), replace=False))
    filler = random.choice(["blank", "zero", "copy"])
    for name in late:
        months = random.integers(2, 13)
        last = countries[name].iloc[-months - 1]
        countries.loc[countries.index[-months:], name] = {"blank": np.nan, "zero": 0, "copy": last}[
            filler
        ]
    totals = random.choice(["current", "formula", "absent"]) if len(late) < 5 else "current"
    spoilt = with_totals(countries, parts) if totals == "formula" else clean.assign(**countries)
    if totals == "absent":
        return clean, countries, late, parts
    if totals == "current" and len(late) < 5 and random.random() < 0.5:  # one is not listed
        unlisted = next(name for name in COUNTRIES if name not in late)
        parts = {total: [n for n in names if n != unlisted] for total, names in parts.items()}
        return clean.drop(columns=unlisted), spoilt.drop(columns=unlisted), late, parts
    return clean, spoilt, late, None


@pytest.mark.parametrize("seed", range(24))
def test_a_ragged_end_moves_the_forecast_little_and_the_parts_add_up(seed):
    clean, spoilt, late, parts = spoilt_end(seed)
    expected, result = (fc.forecast_many(t, "snaive", 12, parts) for t in (clean, spoilt))
    assert result.attrs["parts"] == expected.attrs["parts"]
    ratios = yearly_sums(result) / yearly_sums(expected)
    assert ratios.between(0.85, 1.15).all() and 0.93 < ratios["Total"] < 1.07
    for total, names in result.attrs["parts"].items():
        added = sum(result.loc[name, "mean"] for name in names)
        np.testing.assert_allclose(added, result.loc[total, "mean"])
    is_exact = hierarchy_of(spoilt, parts).table[late].equals(clean[late])
    assert is_exact or any(name in said for name in late for said in result.attrs["warnings"])


@pytest.mark.parametrize("seed", range(30))
def test_a_column_that_overlaps_others_is_counted_once_or_named(seed):
    random, table = np.random.default_rng(seed), monthly(seed)
    right, unlisted = table.sum(axis=1), monthly(seed + 100, ["x"])["x"]
    some = list(random.choice(COUNTRIES, 3, replace=False))
    one, group = table[some[0]], table[some].sum(axis=1)
    piece = (one * random.uniform(0.2, 0.5, len(table))).round()
    name, values, place = [
        ("Again", one, random.integers(6)),
        (f"{some[0]} (revised)", (one * random.normal(1, 0.002, len(table))).round(), 5),
        ("Region", (group + 0.1 * group.mean() * unlisted / unlisted.mean()).round(), seed % 6),
        ("di antaranya: ibu kota", piece, COUNTRIES.index(some[0]) + 1),
        (f"{some[0]} - by air", piece, 5),
    ][seed % 5]
    table.insert(place, name, values)
    try:
        total = hierarchy_of(table, total="Total").table["Total"]
    except fc.InputError as refusal:
        assert name in str(refusal) and some[0] in str(refusal)
    else:
        np.testing.assert_allclose(total, right, rtol=0.12 if name == "Region" else 0.01)


def test_a_fresher_total_lifts_its_parts_and_they_keep_their_shares():
    table = regions()
    table.iloc[-2:] *= 1.5
    late = table.copy()
    late.loc[table.index[-2:], [*COUNTRIES, "Europe"]] = np.nan
    hierarchy = hierarchy_of(late)
    np.testing.assert_allclose(hierarchy.table, table, rtol=0.25)
    for total, names in REGIONS.items():
        np.testing.assert_allclose(hierarchy.table[names].sum(axis=1), table[total])
    assert hierarchy.estimated_from == dict.fromkeys(COUNTRIES, table.index[-2])


def test_a_part_that_is_behind_has_a_wider_range():
    table = with_totals(monthly(), {"Total": COUNTRIES})
    late = table.copy()
    late.loc[table.index[-12:], COUNTRIES] = np.nan
    results = (fc.forecast_many(each, "theta").loc[COUNTRIES] for each in (table, late))
    current, behind = (((it["upper_80"] - it["lower_80"]) / it["mean"]).mean() for it in results)
    assert current < behind < 2 * current


@pytest.mark.parametrize("filler", [0, np.nan])
def test_a_sheet_laid_out_for_the_whole_year_is_forecast_from_its_last_published_month(filler):
    table = with_totals(monthly(), REGIONS)
    sheet = table.copy()
    sheet.iloc[-7:] = filler
    result = fc.forecast_many(sheet, "theta")
    assert result.equals(fc.forecast_many(table.iloc[:-7], "theta"))
    assert filler != 0 or "zeros" in result.attrs["warnings"][0]


def test_a_sum_over_a_gap_in_the_past_is_a_gap_but_a_closed_season_is_zero():
    table = monthly()
    table.loc[table.index.month > 10, "Spain"] = np.nan
    table.loc[table.index[40:43], "Japan"] = np.nan
    hierarchy = hierarchy_of(with_totals(table, REGIONS))
    gaps = hierarchy.table.isna()
    assert list(gaps.columns[gaps.any()]) == ["Total", "Asia", "Japan"]
    assert gaps["Total"].equals(table["Japan"].isna().rename("Total"))
    assert hierarchy.table["Spain"].equals(table["Spain"].fillna(0)) and not hierarchy.ended


def test_a_market_that_was_merged_into_another_is_not_added_to_the_total_again():
    table = monthly()
    largest, other = table.iloc[-1].nlargest(2).index
    table.loc[table.index[-4:], other] += table[largest]
    table.loc[table.index[-4:], largest] = np.nan
    table = with_totals(table, {"Total": COUNTRIES})
    hierarchy = hierarchy_of(table)
    assert hierarchy.table["Total"].equals(table["Total"]) and hierarchy.ended == {largest}


@pytest.mark.parametrize(
    "names",
    [
        ["Total exports", "Oil imports", "Other imports"],
        ["Jumlah ekspor", "Impor migas", "Impor nonmigas"],
        ["Total arrivals", "Hotel nights", "Departures"],
    ],
)
def test_a_total_does_not_take_in_series_of_another_measure_however_they_move(names):
    table = with_totals(monthly(), {"Total": COUNTRIES})
    table = table[["Total", *table[COUNTRIES].mean().nlargest(2).index]]
    assert list(hierarchy_of(table).parts) == ["Total"]
    hierarchy = hierarchy_of(table.set_axis(names, axis=1))
    assert not hierarchy.parts and all(name in str(hierarchy.notes[0]) for name in names)


@pytest.mark.parametrize("seed", range(10))
def test_a_total_does_not_take_in_series_that_only_share_its_seasons(seed):
    table = monthly(seed, ["Total", "a", "b"])
    table = (table / table.mean() * [10_000, 2000, 3000]).round()
    assert not hierarchy_of(table).parts


def test_different_things_are_added_up_only_if_they_are_listed():
    table = monthly(names=["Hotel nights", "Visitors from Japan", "Tourists from China"])
    with pytest.raises(fc.InputError, match="Hotel nights and Visitors from Japan"):
        hierarchy_of(table, total="Total")
    assert hierarchy_of(table, {"Total": list(table)}).top == "Total"
    assert hierarchy_of(table.iloc[:, 1:], total="Total").top == "Total"


@pytest.mark.parametrize(
    "name", ["Machinery and parts thereof", "Cloth of which the warp is silk", "China incl. Macao"]
)
def test_a_description_is_not_taken_for_an_of_which(name):
    table = monthly(names=["Coal", name])
    table["Coal"] *= 50
    assert hierarchy_of(table, total="Total").parts == {"Total": ("Coal", name)}


def test_a_last_zero_is_real_in_a_table_where_as_much_often_falls_to_zero():
    table = monthly(names=[f"flow {number}" for number in range(30)])
    table = (1000 * table / table.mean()).round()
    table.iloc[:, 1:] *= np.random.default_rng(0).random((len(table), 29)) < 0.8
    table.iloc[-1, 0] = 0
    assert hierarchy_of(table, total="Total").table["flow 0"].equals(table["flow 0"])


def test_zeros_of_over_a_year_are_blanks_if_the_total_has_room_and_else_are_real():
    countries = monthly()
    clean = with_totals(countries, {"Total": COUNTRIES})
    countries.loc[countries.index[-18:], "Japan"] = 0
    assert hierarchy_of(clean.assign(**countries)).table.equals(clean)
    closed = with_totals(countries, {"Total": COUNTRIES})
    assert hierarchy_of(closed).table.equals(closed)


def test_a_part_that_has_ended_is_named():
    table = monthly()
    table.loc[table.index[-14:], "India"] = np.nan
    (warning,) = hierarchy_of(table, total="Total").warnings
    assert str(warning).startswith(f"India has no value after {table.index[-15]}")


def test_a_subtotal_is_noticed_with_nearly_a_third_of_it_not_listed():
    table = fc.read_table(TABLE_CASES / "subtotal_with_unlisted_members.csv")
    with pytest.raises(fc.InputError, match="ASEAN seems to include Malaysia, Singapore"):
        hierarchy_of(table.drop(columns="Thailand"), total="Total")
    assert hierarchy_of(table[["Japan", "China", "ASEAN"]], total="Total").top == "Total"


@pytest.mark.parametrize("months", [6, 30])
def test_a_short_tables_total_is_found_though_one_part_is_late_and_one_is_not_listed(months):
    table = fc.read_table(TABLE_CASES / "one_part_a_year_behind.csv").iloc[:-10]
    parts = hierarchy_of(table.drop(columns="India").iloc[-months:]).parts
    assert parts == {"Total": ("Japan", "China", "Korea", "Other")}


def test_the_command_gives_the_same_forecasts_and_scores_no_estimates(tmp_path, capsys):
    path = TABLE_CASES / "parts_a_year_behind.csv"
    command = ["batch", str(path), "--out", str(tmp_path), "--add-up", "--model", "theta"]
    assert main([*command, "--jobs", "1"]) == 0
    assert "from 2018-01 on are estimates" in capsys.readouterr().err
    table = fc.read_table(path)
    written = pd.read_csv(tmp_path / "forecasts.csv")["mean"]
    np.testing.assert_allclose(written, fc.forecast_many(table, "theta")["mean"])
    scores = pd.read_csv(tmp_path / "scores.csv", index_col="series")
    alone = fc.compare(table["Japan"].dropna(), ["theta"]).scores
    assert scores.loc["Japan", "mape"] == pytest.approx(alone.loc["theta", "mape"])


@pytest.mark.parametrize("seed", range(10))
def test_markets_that_share_large_shocks_are_not_taken_for_parts_of_each_other(seed):
    table, random = monthly(seed), np.random.default_rng(seed)
    table = table / table.rolling(12, center=True, min_periods=1).mean() * [100, 45, 35, 10, 5]
    table = (100 * table).mul(random.lognormal(0, 0.3, len(table)), axis=0).round()
    assert hierarchy_of(table, total="Total").parts == {"Total": tuple(COUNTRIES)}


def test_copies_that_could_be_chance_are_placeholders_if_they_start_with_the_others():
    countries = markets(COUNTRIES, 20, "Y", noise=0.02)
    countries["Spain"] = (100 * countries["Spain"] / countries["Spain"].mean()).round()
    table = with_totals(countries, REGIONS)
    table.loc[table.index[-2:], COUNTRIES] = countries.iloc[-3].to_numpy()
    hierarchy = hierarchy_of(table)
    assert hierarchy.estimated_from == dict.fromkeys(COUNTRIES, table.index[-2])
    assert not hierarchy.others


def test_a_value_copied_down_for_over_a_year_is_replaced_by_what_the_total_leaves():
    clean = with_totals(monthly(), {"Total": COUNTRIES})
    table = clean.copy()
    table.loc[table.index[-18:], "Japan"] = table["Japan"].iloc[-19]
    assert hierarchy_of(table).table.equals(clean)


def test_a_part_that_is_blank_every_winter_is_not_estimated_as_if_it_were_open():
    table = monthly()
    table.loc[table.index.month > 10, "Spain"] = np.nan
    assert hierarchy_of(table, total="Total").table["Spain"].iloc[-2:].tolist() == [0, 0]


def test_a_years_range_allows_for_the_estimates_in_it_unless_the_total_fixes_them():
    countries = monthly().iloc[:-1]  # to a November
    clean, year = with_totals(countries, {"Total": COUNTRIES}), countries.index[-1].year

    def width(late):
        table = clean.copy()
        table.loc[str(year), late] = np.nan
        timeline = timeline_of(Forecasts(Project.of(Dataset.of(table, "a.csv"))), "Japan")
        low, high = timeline.years[year].range()
        return (high - low) / np.ptp(timeline.table[["lower_80", "upper_80"]].iloc[0])

    assert width([]) == pytest.approx(1) and width(["Japan"]) == pytest.approx(1, rel=0.05)
    assert 3 < width(COUNTRIES) < 12  # twelve errors, neither independent nor all the same


def test_data_names_the_late_parts_of_the_open_total(open_page):
    table = fc.read_table(TABLE_CASES / "parts_a_year_behind.csv")
    app = open_page("Data", Project.of(Dataset.of(table, "a.csv"), "Total"))
    assert any("Japan" in it.value and "are estimates" in it.value for it in app.warning)


@pytest.mark.parametrize("late", [["China"], ["China", "Spain"]])
def test_a_part_that_its_total_held_before_it_was_listed_loses_nothing_to_an_other(late):
    clean = with_totals(monthly(), {"Total": COUNTRIES})
    table = clean.copy()
    table.loc[table.index[:-6], late] = np.nan
    result, expected = (yearly_sums(fc.forecast_many(each, jobs=1)) for each in (table, clean))
    pd.testing.assert_series_equal(result, expected, rtol=0.1)
