"""A new total counts nothing twice in silence, and asks nothing of an ordinary table."""

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.panel.completion import hierarchy_of
from forecasting.panel.places import countries_in
from tests.support.markets import markets
from tests.support.paths import SHARED


def refusal(table):
    try:
        hierarchy_of(table, total="Sum")
    except fc.InputError as error:
        return str(error)
    return ""


def with_subtotal(name, members, others, unlisted, periods=96, freq="M", seed=0):
    """Return a table, in any order, with a subtotal of which the share `unlisted` has no column."""
    table = markets([*members, *others, "a", "b"], periods, freq, seed)
    listed, rest = table[members].sum(axis=1), table.pop("a") + table.pop("b")
    table[name] = (listed + rest * listed.mean() / rest.mean() * unlisted / (1 - unlisted)).round()
    return table.sample(frac=1, axis=1, random_state=seed)


@pytest.mark.parametrize(("periods", "freq"), [(24, "M"), (40, "Q"), (24, "Y")])
@pytest.mark.parametrize(
    ("name", "members", "others"),
    [
        ("ASEAN", ["Malaysia", "Singapore"], ["Japan", "China"]),
        ("Wisman Asia Tenggara", ["Wisman Singapura"], ["Wisman Jepang", "Lainnya"]),
        ("Uni Eropa", ["Belanda", "Jerman", "Prancis"], ["Inggris", "Amerika Serikat"]),
        ("Asia", ["ASEAN", "Japan"], ["Europe"]),
        ("EU27", ["DE", "EL"], ["CH", "NO"]),
        ("Jawa", ["Jawa Barat", "Jawa Timur"], ["Bali", "Luar Jawa"]),
        ("27 Mineral fuels", ["2701 Coal"], ["1511 Palm oil", "72 Iron and steel"]),
    ],
)
def test_a_heading_shows_a_subtotal_that_is_mostly_not_listed(name, members, others, periods, freq):
    said = refusal(with_subtotal(name, members, others, 0.8, periods, freq))
    assert said.startswith(f"{name} seems to include") and all(each in said for each in members)
    assert not any(each in said for each in others)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("has_covid", [False, True])
def test_movements_show_a_subtotal_of_which_half_is_not_listed(seed, has_covid):
    members = ["Textiles", "Footwear", "Paper"][: 1 + seed % 3]
    table = with_subtotal("Manufactures", members, ["Coal", "Coffee"], 0.5, 180, seed=seed)
    if has_covid:
        table.iloc[-50:-26] = (table.iloc[-50:-26] * np.geomspace(0.01, 0.6, 24)[:, None]).round()
    assert refusal(table).startswith("Manufactures seems to include")


@pytest.mark.parametrize(
    ("name", "members", "others"),
    [
        ("Negara tetangga", ["Malaysia", "Singapura"], ["Jepang", "Lainnya"]),
        ("Indonesia", ["Bali", "Jakarta"], []),
    ],
)
def test_a_heading_of_another_kind_than_the_rest_needs_less_evidence(name, members, others):
    tables = (with_subtotal(name, members, others, 0.6, 48, seed=seed) for seed in range(10))
    assert all(refusal(table).startswith(f"{name} seems to include") for table in tables)


@pytest.mark.parametrize(
    ("name", "copy"),
    [
        ("Japan (ribu orang)", lambda y: (y / 1000).round(1)),
        ("Japan, last year", lambda y: y.shift(12)),
        ("Japan adjusted", lambda y: y.rolling(12, center=True, min_periods=1).mean()),
        ("Column 6", lambda y: (0.62 * y).round(-1)),
        ("Column 6", lambda y: y.iloc[48:]),
    ],
)
def test_a_copy_in_another_unit_rounding_or_span_is_named(name, copy):
    table = markets(["Japan", "Coal", "Tin", "Tea"], 96, "M")
    said = refusal(table.assign(**{name: copy(table["Japan"])}))
    assert name in said and "Japan" in said.replace(name, "")


@pytest.mark.parametrize("name", ["antara lain Tokyo", "Dari jumlah itu: Tokyo", "di mana Tokyo"])
def test_an_of_which_in_indonesian_is_left_to_its_series(name):
    table = markets(["Jepang", "Tiongkok", "India"])
    total = table.sum(axis=1)
    table.insert(1, name, (0.3 * table["Jepang"]).round())
    np.testing.assert_allclose(hierarchy_of(table, total="Jumlah").table["Jumlah"], total)


@pytest.mark.parametrize(
    "names",
    [
        ["Exports", "Imports", "Trade balance"],
        ["Ekspor", "Impor", "Neraca"],
        ["Inbound", "Outbound", "Net"],
    ],
)
def test_a_flow_is_no_sum_of_its_opposite_and_the_balance(names):
    one, other = (y for _, y in markets(["a", "b"]).items())
    table = pd.concat([one + other, other, one], axis=1, keys=names)
    assert not hierarchy_of(table).parts and refusal(table)
    table["Total trade"] = one + 2 * other
    assert hierarchy_of(table).parts == {"Total trade": tuple(names[:2])}
    assert f"{names[2]} and Total trade count different things" in refusal(table)


def test_a_target_is_not_added_to_what_was_reached():
    assert "Target count different things" in refusal(markets(["Bali", "Batam", "Target"]))


@pytest.mark.parametrize(
    ("heading", "codes"),
    [
        ("South Africa", "ZA"),
        ("Arrivals from Papua New Guinea", "PG"),
        ("China incl. Hong Kong", "CN HK"),
        ("North America excl. USA", "CA MX"),
        ("Non-EU", ""),
        ("Sales in us dollars", ""),
    ],
)
def test_the_countries_of_a_heading(heading, codes):
    assert countries_in(heading) == set(codes.split())


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize(
    "names",
    [
        ["Europe", "Jumlah Afrika", "Japan", "Other Asia", "Australia"],
        ["Non-oil", "Oil", "Services"],
        list("abcdefgh"),
    ],
)
def test_series_that_do_not_overlap_are_added_without_a_question(names, seed):
    assert not refusal(markets(names, 60, "M", seed))


@pytest.mark.filterwarnings("ignore:No value for")
@pytest.mark.parametrize(
    "name",
    [
        "eurostat_foreign_nights_by_country",
        "indonesia_arrivals_by_entry_point",
        "indonesia_arrivals_by_nationality",
        "indonesia_arrivals_main_gates_from_2014",
        "indonesia_exports_hs84_hs85_by_destination",
        "japan_arrivals_by_market",
    ],
)
def test_the_smallest_parts_of_a_published_table_are_added_without_a_question(name):
    if not (SHARED / "panels").exists():
        pytest.skip("the agencies' tables are not here")
    table = fc.read_table(SHARED / "panels" / f"{name}.csv")
    assert not refusal(table.drop(columns=table.columns.intersection([*hierarchy_of(table).parts])))
