"""Every number is a value, a date, a label or left out for a reason. All figures are made up."""

import calendar
import datetime

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.data.reading.report import CellRole

MONTHS = list(calendar.month_abbr[1:])
MARKETS = ["Aland", "Borland", "Corland", "Dorland", "Estland", "Forland"]


def figures(seed, count=12):
    return np.random.default_rng(seed).integers(300, 900, count).tolist()


def turned(rows):
    width = max(map(len, rows))
    return [list(row) for row in zip(*([*r, *[""] * (width - len(r))] for r in rows), strict=True)]


def series(reading, name):
    """The first period and the values of the one series whose name holds every part of `name`."""
    assert not reading.warnings, list(map(str, reading.warnings))
    (found,) = [n for n in reading.table if all(part in n for part in name.split("|"))]
    y = reading.table[found].dropna()
    return str(y.index[0]), y.tolist()


@pytest.fixture
def book(read, write):
    return lambda rows, **more: read({"b.xlsx": write("xlsx", {**more, "Sheet1": rows})})


SPELLINGS = {
    "creeping day": lambda p: datetime.date(p.year, p.month, 1 + p.ordinal % 27),
    "month's end": lambda p: p.end_time.date(),
    "iso": str,
    "name": lambda p: p.strftime("%b-%y"),
    "day first": lambda p: p.strftime("15/%m/%Y"),
    "first day": lambda p: p.strftime("01/%m/%Y"),
    "digits": lambda p: p.year * 100 + p.month,
    "day number": lambda p: (p.start_time - pd.Timestamp("1899-12-30")).days,
}


@pytest.mark.parametrize("later", SPELLINGS)
@pytest.mark.parametrize("first", SPELLINGS)
def test_dates_that_change_their_spelling(first, later, book):
    index = pd.period_range("2021-01", periods=30, freq="M")
    for switch, turn in ((20, list), (26, turned), (5, turned), (29, list)):
        dates = [SPELLINGS[first if n < switch else later](p) for n, p in enumerate(index)]
        rows = [
            ["Month", "Aland", "Borland"],
            *zip(dates, figures(1, 30), figures(2, 30), strict=True),
        ]
        assert series(book(turn(rows)), "Aland") == ("2021-01", figures(1, 30)), switch


@pytest.mark.parametrize(
    ("freq", "spell"),
    [
        ("Q", lambda p: p.end_time.date()),
        ("Q", lambda p: p.strftime("%b %Y")),
        ("Y", lambda p: p.end_time.date()),
    ],
)
@pytest.mark.parametrize("switch", [3, 9])
def test_quarters_and_years_that_change_their_spelling(freq, spell, switch, book):
    index = pd.period_range("2010", periods=12, freq=freq)
    dates = [spell(p) if n < switch else str(p) for n, p in enumerate(index)]
    reading = book([["Date", "a"], *zip(dates, figures(1), strict=True)])
    assert series(reading, "a") == (str(index[0]), figures(1))


@pytest.mark.parametrize("heading", ["Tahun", "", "Download"])
@pytest.mark.parametrize("spell", [int, "FY {}".format])
@pytest.mark.parametrize(
    "order", ["name total year", "name year total", "year total name", "total name year"]
)
def test_the_year_or_the_name_after_the_months(heading, spell, order, book):
    def line(cells, **around):
        first, *last = (around[key] for key in order.split())
        return [first, *cells, *last]

    rows = [line(MONTHS, name="Gate", total="Total", year=heading)]
    for year in (2024, 2023):
        for n, name in enumerate(MARKETS[:3]):
            cells = figures(year + n)
            rows.append(line(cells, name=name, total=sum(cells), year=spell(year)))
    assert series(book(rows), "Borland") == ("2023-01", figures(2024) + figures(2025))


BETWEEN_PAGES = {
    "nothing": [],
    "a gap": [[], []],
    "the title": [[], ["Visitors by market, 2024"], []],
    "continued": [["Table 1 (continued)"]],
    "a page number": [["", "", "", "", 1], [], ["Visitors by market, 2024 (continued)"]],
    "a footer with a year": [["Yearbook 2025"], ["Page 1 of 2"], []],
    "a footer that comes once": [["Office of Figures, Bulletin 2026"]],
    "a footer in cells": [[], ["Source: Office of Figures", "", 2025]],
}


@pytest.mark.parametrize("between", BETWEEN_PAGES)
@pytest.mark.parametrize("shape", ["wide", "two heading rows", "long"])
def test_pages_of_one_table(between, shape, book):
    head, body = (
        [["No", "Market", *MONTHS]],
        [[n + 1, m, *figures(n)] for n, m in enumerate(MARKETS)],
    )
    if shape == "two heading rows":
        head = [["No", "Market", "Month"], ["", "", *MONTHS]]
    if shape == "long":
        head = [["Market", "Month", "Visitors"]]
        body = [[row[1], *pair] for row in body for pair in zip(MONTHS, row[2:], strict=True)]
    rows, size = [["Visitors by market, 2024"], []], len(body) // 2 - 1
    for start in range(0, len(body), size):
        rows += [*BETWEEN_PAGES[between] * bool(start), *head, *body[start : start + size]]
    reading = book([*rows, ["Yearbook 2025"]])
    assert list(reading.table) == MARKETS
    assert all(series(reading, m) == ("2024-01", figures(n)) for n, m in enumerate(MARKETS))


def test_half_a_year_in_each_block(book):
    rows = [["Visitors, 2024"]]
    for half in (slice(6), slice(6, 12)):
        rows += [
            [],
            ["Market", *MONTHS[half]],
            *([m, *figures(n)[half]] for n, m in enumerate(MARKETS)),
        ]
    assert series(book(rows), "Corland") == ("2024-01", figures(2))


@pytest.mark.parametrize("turn", [list, turned])
@pytest.mark.parametrize("gap", [[], [[]]])
@pytest.mark.parametrize("named_by", ["corner", "parent", "total"])
def test_stacked_blocks_that_share_a_label(turn, gap, named_by, book):
    dates, rows = [f"2022-{month:02}" for month in range(1, 13)], []
    for n, subject in enumerate(["Earnings", "Spending"]):
        rows += [*gap, [subject if named_by == "corner" else "Item", *dates]]
        if named_by != "corner":
            rows.append([subject if named_by == "parent" else f"Total {subject}", *figures(n + 9)])
        indent = "  " * (named_by == "parent")
        rows += [[f"{indent}Lodging", *figures(n)], [f"{indent}Fares", *figures(n + 5)]]
    assert series(book(turn(rows)), "Spending|Lodging") == ("2022-01", figures(1))


@pytest.mark.parametrize("turn", [list, turned])
@pytest.mark.parametrize(
    "labels",
    [
        [(2024, "Visitors"), (2025, "Visitors")],
        [("", "Total 2025"), ("", "Total 2024")],
        [("", 2024)],
        [("", "Total 2024"), ("", "Growth 2025/2024 (%)"), ("", "+/-")],
    ],
)
def test_foot_lines_that_compare_with_last_year(turn, labels, book):
    rows = [
        ["", "Market", *MONTHS[:5]],
        *([n + 1, m, *figures(n, 5)] for n, m in enumerate(MARKETS)),
    ]
    rows += [[], *([*label, *(6 * v for v in figures(n + 9, 5))] for n, label in enumerate(labels))]
    reading = book([["Arrivals by market in 2025"], [], *turn(rows)])
    assert series(reading, "Corland") == ("2025-01", figures(2, 5))


def test_years_under_months_that_run_down_do_not_date_them(book):
    rows = [["Arrivals in 2025"], ["Month", "a"], *zip(MONTHS, figures(1), strict=True)]
    assert series(book([*rows, [2025, sum(figures(1))], [2024, 7000]]), "a") == (
        "2025-01",
        figures(1),
    )


@pytest.mark.parametrize(
    "side",
    [
        [["Dimension", "Label"], *(["Time", year] for year in range(2010, 2024))],
        [["Dimension", "Code", "Label"], *(["Time", year, year] for year in range(2010, 2024))],
        [["Years"], *([year] for year in range(2023, 2005, -1))],
        [["Years", *range(2010, 2024)]],
        [["Year", "Position"], *([year, year - 2009] for year in range(2010, 2024))],
        [["No", "Year"], *([year - 2009, year] for year in range(2010, 2024))],
        [["Area", "From", "To"], *([market, 2010, 2021] for market in MARKETS)],
    ],
)
def test_a_side_sheet_that_lists_years(side, book):
    rows = [["TIME", *range(2010, 2022)], *([m, *figures(n)] for n, m in enumerate(MARKETS[:3]))]
    reading = book(rows, Structure=side)
    assert list(reading.table) == MARKETS[:3] and series(reading, "Aland") == ("2010", figures(0))


@pytest.mark.parametrize("month", ["02", "2", "2.0"])
@pytest.mark.parametrize("order", [(0, 1, 2, 3), (1, 0, 2, 3), (2, 3, 1, 0)])
def test_one_february_in_columns(month, order, read):
    rows = [["year", "month", "site", "n"], *(["2023", month, m, "95"] for m in MARKETS)]
    table = read("".join(",".join(row[at] for at in order) + "\n" for row in rows)).table
    assert list(map(str, table.index)) == ["2023-02"] and list(table) == MARKETS


@pytest.mark.parametrize(
    "headings", [("Commodity Code", "Commodity"), ("cmdCode", "cmdDesc"), ("Kode HS", "Uraian")]
)
@pytest.mark.parametrize("codes", [(7731, 7732), ("H77", "H78")])
@pytest.mark.parametrize("shape", ["long", "wide", "a sheet a year"])
def test_a_code_whose_description_is_reworded(headings, codes, shape, book):
    years = range(2015, 2021)
    cells = [
        (
            year,
            code,
            f"{kind}, etc" if year < 2018 else f"{kind} of cane",
            figures(n, 6)[year - 2015],
        )
        for year in years
        for n, (code, kind) in enumerate(zip(codes, ["Baskets", "Mats"], strict=True))
    ]
    if shape == "long":
        reading = book([["Year", *headings, "Value"], *cells])
    elif shape == "wide":
        table = pd.DataFrame(cells).pivot(index=[1, 2], columns=0, values=3).reset_index()
        reading = book([[*headings, *years], *table.astype(object).fillna("").to_numpy().tolist()])
    else:
        head = ["Year", *headings, "Value"]
        reading = book([], **{f"Y{y}": [head, *(c for c in cells if c[0] == y)] for y in years})
    assert series(reading, "Mats") == ("2015", figures(1, 6)) and reading.table.shape[1] == 2


def test_countries_that_take_turns_under_one_code_stay_apart(read):
    lines = (f"{2010 + n},7731,{'Chad' if n < 4 else 'Fiji'},{50 + n * n}\n" for n in range(8))
    assert list(read("Year,HS Code,Country,Value\n" + "".join(lines)).table) == ["Chad", "Fiji"]


@pytest.mark.parametrize(
    ("turn", "label"),
    [(list, "  This month"), (list, "Seasonally adjusted"), (turned, "Original series")],
)
def test_a_lone_series_keeps_the_heading_over_its_kind_of_data(turn, label, book):
    dates = [f"2022M{month:02}" for month in range(1, 13)]
    rows = [["", *dates], ["All tourists"], [label, *figures(1)]]
    assert "All tourists" in book(turn(rows)).table.columns[0]


@pytest.mark.parametrize(
    "code", [lambda n: (100 + n,), lambda n: (f"C{n}", 0), lambda n: (n, 0, f"{n}-0")]
)
@pytest.mark.parametrize("second", [True, False])
@pytest.mark.parametrize("own_column", [True, False])
def test_a_country_that_heads_its_rows_beside_codes(code, second, own_column, book):
    pad, shift = [""] * len(code(0)), [""] * own_column
    rows = [[*"ABC"[: len(pad)], "Item", *shift, *range(2012, 2020)]]
    for n, market in enumerate(MARKETS[:3], 4):
        rows += [[*code(n), market], *[[*pad, "Hotels"]] * second]
        for k, item in enumerate(["Rooms", "Beds"]):
            own = [code(n)[0], 7.41 + k / 100, f"{n}-7.4{k}"][: len(pad)]
            rows.append([*own, *shift, item, *figures(2 * n + k, 8)])
    assert series(book(rows), "Borland|Beds") == ("2012", figures(11, 8))


@pytest.mark.parametrize("gap", [[], [[]]])
@pytest.mark.parametrize("key", ["Measure", "Series name", "Beschreibung"])
@pytest.mark.parametrize("width", [1, 2])
def test_a_banner_names_no_series(gap, key, width, book):
    names = ["Export prices", "Import prices"][:width]
    rows = [["Portal", "Query text", "Query filters", "", "Saved on"], *gap]
    rows += [["Frequency", *["Monthly"] * width], [key, *names]]
    rows += [[f"2022-{month:02}", *figures(month, width)] for month in range(1, 13)]
    assert list(book(rows).table) == names


@pytest.mark.parametrize("column", [0, 1])
@pytest.mark.parametrize(
    "lines",
    [
        ["Ferry passengers who landed", "at Port Alfa, 2022-2023"],
        ["NUMBER OF FERRY PASSENGERS", "LANDING EACH MONTH"],
        ["Ferry passengers by", "Month and Port,", "2022 and 2023"],
        ["Ferry Passengers Landed", "Port Alfa Terminal One"],
    ],
)
def test_a_title_over_several_rows(column, lines, book):
    rows = [*([""] * column + [line] for line in lines), [], ["Month", 2022, 2023]]
    reading = book([*rows, *zip(MONTHS, figures(1), figures(2), strict=True)])
    assert "ferry passengers" in reading.table.columns[0].lower()


@pytest.mark.parametrize(
    ("heading", "day", "first"),
    [
        ("Week beginning", 1, "2023-01-01/2023-01-07"),
        ("week_start", 7, "2023-01-07/2023-01-13"),
        ("W/C", 2, "2023-01-02/2023-01-08"),
        ("Minggu mulai", 1, "2023-01-01/2023-01-07"),
        ("Week ending", 9, "2023-01-03/2023-01-09"),
        ("Week ending", 8, "2023-01-02/2023-01-08"),
    ],
)
def test_the_heading_says_which_end_of_its_week_a_date_is(heading, day, first, read, either_way):
    dates = pd.date_range(f"2023-01-{day:02}", periods=12, freq="7D").strftime("%Y-%m-%d")
    assert series(read(either_way([[heading, *dates], ["a", *figures(1)]])), "a")[0] == first


def tidy(year, seed):
    return [
        ["Month", "Aland"],
        *zip((f"{year}-{m:02}" for m in range(1, 13)), figures(seed), strict=True),
    ]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (turned(tidy(2022, 1)), [["Visitors, 2023"], ["Market", *MONTHS], ["Aland", *figures(2)]]),
        (tidy(2022, 1), turned(tidy(2023, 2))),
        (turned(tidy(2022, 1)), tidy(2023, 2)),
        ([["Visitors, 2022"], ["Market", *MONTHS], ["Aland", *figures(1)]], turned(tidy(2023, 2))),
    ],
)
def test_a_second_table_of_another_shape_carries_the_first_on(first, second, book):
    reading = book([*first, [], *second])
    assert series(reading, "Aland") == ("2022-01", figures(1) + figures(2))
    assert reading.table.shape[1] == 1


@pytest.mark.parametrize("turn", [list, turned])
def test_a_block_without_dates_is_never_passed_over_or_taken_for_series(turn, book):
    rows = turn([[*row, row[1] if n else "Borland"] for n, row in enumerate(tidy(2022, 1))])
    other = [["Port", "Berths", "Cranes"], ["Alfa", 14, 31], ["Beta", 52, 17], ["Gama", 23, 9]]
    reading = book([*rows, [], *other])
    assert list(reading.table) == ["Aland", "Borland"] and not reading.is_whole
    roles = reading.sheets[0].roles
    assert (roles[-3:, 1:3] == CellRole.UNEXPLAINED).all() and roles[1, 1] == CellRole.VALUE


def test_a_reading_that_leaves_most_numbers_unexplained_is_refused(book):
    rows = [*tidy(2022, 1)[:5], *([f"stage {n}", v] for n, v in enumerate(figures(2, 20)))]
    with pytest.raises(fc.InputError, match="4 numbers, but not for 20 others, in B6:B25"):
        book(rows)


def test_a_year_written_once_after_the_months(book):
    rows = [
        [m, *figures(year + n), "" if n else year]
        for year in (2022, 2023)
        for n, m in enumerate("AB")
    ]
    assert series(book([["Gate", *MONTHS, "Year"], *rows]), "B") == (
        "2022-01",
        figures(2023) + figures(2024),
    )


@pytest.mark.parametrize(
    "again", [SPELLINGS["day number"], SPELLINGS["digits"], lambda p: (p + 9).year]
)
def test_the_date_said_again_as_a_number_is_no_series(again, book):
    index = pd.period_range("2021-01", periods=24, freq="M")
    rows = [[str(p), again(p), value] for p, value in zip(index, figures(1, 24), strict=True)]
    assert list(book([["Month", "Key", "a"], *rows]).table) == ["a"]


def test_unlabelled_values_of_the_size_of_years_are_values(read):
    assert read("2022-01,2022-02,2022-03\n1850,2104,1932\n").table.iloc[:, 0].tolist() == [
        1850,
        2104,
        1932,
    ]


def test_headings_inside_a_table_are_no_wrapped_title(book):
    rows = [["Item", *range(2012, 2020)]]
    for n, market in enumerate(["UNITED STATES OF ALAND", "BORLAND"]):
        rows += [[market], ["HOTELS"], ["Rooms", *figures(n, 8)], ["Beds", *figures(n + 2, 8)]]
    assert book(rows).table.columns[0] == "UNITED STATES OF ALAND · Rooms"


def test_each_cell_has_its_role(book):
    rows = [["Visitors"], ["No", "Market", "2022-01", "2022-02", "2022-03", "Total"]]
    rows += [[n + 1, m, *figures(n, 3), sum(figures(n, 3))] for n, m in enumerate(MARKETS[:2])]
    names = [[CellRole(role).name for role in row] for row in book(rows).sheets[0].roles]
    assert names[0][0] == "UNUSED" and names[1][2:5] == ["DATE"] * 3
    assert names[2] == ["LABEL", "LABEL", "VALUE", "VALUE", "VALUE", "LEFT_OUT"]
