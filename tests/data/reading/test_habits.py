"""Habits of statistics offices and analysts that only a whole row or column explains."""

import calendar

import pandas as pd
import pytest

import forecasting as fc
from forecasting.data.reading import limits
from forecasting.data.reading.layout import grid

NAMES = list(calendar.month_name)[1:]
ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]
VALUES = [500 + n * n for n in range(24)]


def text(rows):
    return "".join(";".join(map(str, row)) + "\n" for row in rows)


def only(reading):
    (name,) = reading.table
    return str(reading.table.index[0]), reading.table[name].tolist()


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("under", [(2018, 2019), (2019, 2018, "+/- (%)"), (2018, "%", 2019, "%")])
def test_each_month_heads_several_years(under, turned, read):
    rows = [["Month", "", "Bali"]]
    for month, name in enumerate(NAMES):
        for place, year in enumerate(under):
            value = VALUES[(year - 2018) * 12 + month] if year in (2018, 2019) else 1.5
            rows.append(["" if place else name, year, value])
    assert only(read(text(zip(*rows, strict=True) if turned else rows))) == ("2018-01", VALUES)


@pytest.mark.parametrize(
    "months",
    [
        list("JFMAMJJASOND"),
        ROMAN,
        [f"{month}月" for month in range(1, 13)],
        [f"total_{name.lower()}" for name in NAMES],
        ["January", "Febuary", *NAMES[2:11], "Desembar"],
        ["January", "February x)", "March (a)", "April 1", *NAMES[4:]],
    ],
)
def test_months_known_from_their_row(months, read):
    rows = [["Year", *months], [2018, *VALUES[:12]], [2019, *VALUES[12:]]]
    assert only(read(text(rows))) == ("2018-01", VALUES)


@pytest.mark.parametrize(
    ("first", "spell"),
    [
        ("2018-01", lambda p: p.strftime("%m.%Y")),
        ("2018-01", lambda p: p.strftime("%m%Y")),
        ("2018-01", lambda p: f"{p.year}년 {p.month}월"),
        ("2018-01", lambda p: f"{ROMAN[p.month - 1]} {p.year}"),
        ("2018Q1", lambda p: f"{['First', 'Second', 'Third', 'Fourth'][p.quarter - 1]} Q {p.year}"),
        ("2018Q1", lambda p: f"Q{p.quarter} ({p.start_time:%b}-{p.end_time:%b}) {p.year}"),
    ],
)
def test_more_spellings(first, spell, read):
    dates = map(spell, pd.period_range(pd.Period(first), periods=24))
    assert only(read(text([["Period", "a"], *zip(dates, VALUES, strict=True)]))) == (first, VALUES)


def test_a_week_written_as_its_range(read):
    table = read("d;a\n2019-01-06 to 2019-01-12;7\n2019-01-13 to 2019-01-19;9\n").table
    assert str(table.index[0]) == "2019-01-06/2019-01-12"


def test_years_with_spaces_and_footnotes(read):
    years = [2014, "2 0 1 5", "2016 1", "2017x", "2018 (Angka Sementara)", "2019xx)"]
    assert only(read(text([["Gate", *years], ["Bali", *VALUES[:6]]]))) == ("2014", VALUES[:6])


def test_the_numbers_of_the_columns_are_no_series(read):
    rows = [["2019"], ["No", "Gate", *NAMES], range(1, 15), [1, "Bali", *VALUES[:12]]]
    assert only(read(text(rows))) == ("2019-01", VALUES[:12])


def test_the_date_of_entry_gives_way_to_the_period(read):
    rows = [[f"2019-{m + 1:02}-05", 2019, NAMES[m - 1], VALUES[m - 1]] for m in range(1, 7)]
    content = text([["created_at", "Year", "Month", "a"], *rows])
    assert only(read(content)) == ("2019-01", VALUES[:6])
    assert only(read(text([["created_at", "a"], *(row[::3] for row in rows)])))[0] == "2019-02"


@pytest.mark.parametrize(
    ("heading", "labels"),
    [("Region", ROMAN[:4]), ("Country", ["MAR", "MAC"]), ("", ["Q1", "Q2", "Q3", "Q4", "Q5"])],
)
def test_labels_that_look_like_periods(heading, labels, read):
    rows = [[heading, 2017, 2018, 2019], *([label, 70, 90, 80] for label in labels)]
    assert list(read(text(rows)).table) == labels


def test_years_after_one_word(read):
    rows = [["Gate", *(f"visits_{year}" for year in range(2016, 2020))], ["Bali", 70, 90, 80, 60]]
    assert only(read(text(rows))) == ("2016", [70, 90, 80, 60])


def test_sections_name_the_years_under_them(read, contents):
    rows = [["Year", *NAMES]]
    for name in ("Air", "Sea"):
        rows += [[name], [2018, *VALUES[:12]], [2019, *VALUES[12:]]]
    assert contents(read(text(rows)).table) == ("2018-01", {"Air": VALUES, "Sea": VALUES})


def test_months_sorted_by_name_under_a_year_written_once(read):
    rows = [["Year", "Month", "a"]] + [
        [year if name == "April" else "", name, VALUES[(year - 2018) * 12 + NAMES.index(name)]]
        for year in (2018, 2019)
        for name in sorted(NAMES)
    ]
    assert only(read(text(rows))) == ("2018-01", VALUES)


def test_yearly_totals_beside_the_months_are_no_series(read):
    rows = [
        [month, VALUES[n]]
        for n, month in enumerate(pd.period_range("2018-01", "2019-12", freq="M"))
    ]
    rows[0] += ["", 2018, 6506]
    rows[1] += ["", 2019, 9818]
    reading = read(text([["Month", "a", "", "Year", "Total"], *rows]))
    assert only(reading) == ("2018-01", VALUES)
    assert "column D" in str(reading.warnings[0])


def test_the_year_so_far_is_no_year(read):
    assert only(read("Year;;a\n2017;;70\n2018;;90\n2019;Jan-May;30\n")) == ("2017", [70, 90])


def test_a_code_for_no_value(read, contents):
    reading = read("Year;a;balance\n2017;70;-5\n2018;-999;-999\n2019;80;60\n")
    assert contents(reading.table)[1] == {"a": [70, None, 80], "balance": [-5, -999, 60]}
    assert "-999" in str(reading.warnings[0])


def test_words_of_scale_and_unit(read):
    reading = read("Tahun;a\n2017;500 rb\n2018;1,5 juta\n2019;1.200.000 orang\n")
    assert only(reading) == ("2017", [5e5, 1.5e6, 1.2e6])


def test_evenings_in_utc_are_doubted(read):
    content = "d;a\n2018-12-31T17:00:00Z;7\n2019-01-31T17:00:00Z;9\n2019-02-28T17:00:00Z;8\n"
    assert "UTC" in str(read(content).warnings[0])
    assert not read(content.replace("T17", "T00")).warnings


@pytest.mark.parametrize("shape", ["wide", "across", "long", "tall"])
def test_a_table_past_the_limits_is_refused_before_most_cells_are_parsed(shape, read, monkeypatch):
    periods, series = (400, 60) if shape == "tall" else (100, 200)
    days = pd.period_range("2019-01-01", periods=periods, freq="D")
    rows = [["date", *(f"s{n}" for n in range(series))]]
    rows += [[day, *range(at * 1000, at * 1000 + series)] for at, day in enumerate(days, 100)]
    if shape == "long":
        rows = [["name", "date", "v"]] + [
            [rows[0][n], row[0], row[n]] for n in range(1, series + 1) for row in rows[1:]
        ]
    content = text(zip(*rows, strict=True) if shape == "across" else rows)
    monkeypatch.setattr(limits, "MAX_SERIES", series)
    monkeypatch.setattr(limits, "MAX_POINTS", periods)
    assert read(content).table.shape == (periods, series)

    parsed, parse = [], grid.Tokens.of
    monkeypatch.setattr(grid.Tokens, "of", lambda cells: parsed.append(len(cells)) or parse(cells))
    monkeypatch.setattr(limits, "MAX_POINTS" if shape == "tall" else "MAX_SERIES", 150)
    with pytest.raises(fc.InputError, match="over the limit of 150"):
        read(content)
    assert sum(parsed) < periods * series / 3
