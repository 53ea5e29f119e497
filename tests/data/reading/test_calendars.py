"""Dates in other languages and eras, and dates that a spreadsheet has spoiled."""

import datetime

import pytest
from babel import Locale, localedata

VALUES = [500 + n * n for n in range(24)]
THAI = list(Locale("th").months["format"]["wide"].values())
SHORT_THAI = list(Locale("th").months["format"]["abbreviated"].values())
NAMES = list(Locale("en").months["format"]["abbreviated"].values())


def only(reading):
    (name,) = reading.table
    assert not reading.warnings
    return str(reading.table.index[0]), reading.table[name].tolist()


def names_in(language, context="stand-alone", width="wide"):
    months = Locale.parse(language).months[context][width]
    return [months[month] for month in range(1, 13)]


def test_the_months_of_every_language(read):
    unread = []
    for language in (name for name in localedata.locale_identifiers() if "_" not in name):
        months = names_in(language)
        if len({name.casefold() for name in months}) < 12:
            continue
        lines = [f"{2021 + n // 12}\t{months[n % 12]}\t{v}\n" for n, v in enumerate(VALUES)]
        table = read("".join(["year\tmonth\tn\n", *lines])).table
        if table.shape != (24, 1) or table.iloc[:, 0].tolist() != VALUES:
            unread.append(language)
    assert not unread, " ".join(unread)


@pytest.mark.parametrize(
    "language", ["it", "pt", "tr", "pl", "hr", "cs", "fi", "ru", "el", "vi", "ar", "hi", "sw"]
)
@pytest.mark.parametrize("width", ["wide", "abbreviated"])
def test_months_in_whole_dates_and_under_years(language, width, read, either_way):
    months = names_in(language, "format", width)
    dates = [f"{month} {year}" for year in (2021, 2022) for month in months]
    assert only(read(either_way([["", *dates], ["a", *VALUES]]))) == ("2021-01", VALUES)
    grid = [["", *map(str.upper, months)], [2021, *VALUES[:12]], [2022, *VALUES[12:]]]
    assert only(read(either_way(grid))) == ("2021-01", VALUES)


@pytest.mark.parametrize(("language", "first"), [("hr", "2021-09"), ("pl", "2021-10")])
def test_one_word_is_another_month_in_another_language(language, first, read):
    months = names_in(language)
    at = months.index("listopad")
    content = "2021\n" + "".join(
        f"{month};{n + 50}\n" for n, month in enumerate(months[at - 1 : at + 2])
    )
    assert only(read(content)) == (first, [50, 51, 52])


@pytest.mark.parametrize(
    "spell",
    [
        lambda year, month: f"{THAI[month - 1]} {year}",
        lambda year, month: f"{THAI[month - 1]} พ.ศ. {year}",
        lambda year, month: f"{SHORT_THAI[month - 1]}-{year % 100}",
        lambda year, month: f"1 {SHORT_THAI[month - 1]} {year}",
        lambda year, month: f"{NAMES[month - 1]} {year}",
        lambda year, month: f"{year}-{month:02}",
        lambda year, month: f"{year}-{month:02}-01",
        lambda year, month: f"15/{month}/{year}",
        lambda year, month: year * 100 + month,
    ],
)
def test_buddhist_dates(spell, read, either_way):
    dates = [spell(year, month) for year in (2564, 2565) for month in range(1, 13)]
    assert only(read(either_way([["Period", *dates], ["a", *VALUES]]))) == ("2021-01", VALUES)


@pytest.mark.parametrize(
    "years", [(2564, 2565), ("2.021", "2.022"), ("2,021", "2,022"), ("2 021", "2 022")]
)
def test_years_that_look_like_values(years, read, either_way):
    grid = [["", *NAMES], [years[0], *VALUES[:12]], [years[1], *VALUES[12:]]]
    assert only(read(either_way(grid))) == ("2021-01", VALUES)
    rows = [["", *NAMES * 2], ["a", *VALUES], ["Year", *[years[0]] * 12, *[years[1]] * 12]]
    assert only(read(either_way(rows))) == ("2021-01", VALUES)
    assert only(read(either_way([["Year", *years], ["a", 70, 90]]))) == ("2021", [70, 90])


def test_years_that_a_spreadsheet_took_for_fractions(read, write):
    rows = [["Tahun", "a"], [2.019, 70], [2.02, 90], [2.021, 80]]
    assert only(read(write("xlsx", {"S": rows}))) == ("2019", [70, 90, 80])


@pytest.mark.parametrize("where", ["title", "sheet"])
def test_a_buddhist_year_for_each_sheet(where, read, write):
    sheets = {
        str(year if where == "sheet" else f"s{year % 2}"): [
            [f"นักท่องเที่ยว ปี {year}" if where == "title" else "นักท่องเที่ยว"],
            ["", *SHORT_THAI],
            ["ภูเก็ต", *values],
        ]
        for year, values in ((2564, VALUES[:12]), (2565, VALUES[12:]))
    }
    assert only(read(write("xlsx", sheets))) == ("2021-01", VALUES)


@pytest.mark.parametrize(
    "values", [[2500, 2500, 2500], [2501, 2502, 2503], [2565, 2531, 2577], [2.021, 2.034, 2.01]]
)
def test_values_that_only_look_like_such_years(values, read, write):
    rows = [["Prices, 2021"], ["Month", "a"], *zip(NAMES, values, strict=False)]
    assert only(read(write("xlsx", {"S": rows}))) == ("2021-01", values)


@pytest.mark.parametrize("stray", ["1900-01-01", "1899-12-31", "1970-01-01"])
@pytest.mark.parametrize("at", [0, 3])
@pytest.mark.parametrize("good_first", [False, True])
def test_a_stray_1900_beside_good_dates(stray, at, good_first, read, either_way):
    spoiled = [stray if n == at else f"2021-{n + 1:02}-01" for n in range(6)]
    dates = [["", *spoiled], ["", *(f"{name} 2021" for name in NAMES[:6])]]
    rows = [*dates[:: -1 if good_first else 1], ["a", *VALUES[:6]]]
    assert only(read(either_way(rows))) == ("2021-01", VALUES[:6])


def test_a_stray_1900_in_the_only_dates_is_left_out_with_a_warning(read, write):
    dates = [datetime.date(1900, 1, 1), *(datetime.date(2021, month, 1) for month in (2, 3, 4))]
    reading = read(write("xlsx", {"S": [["d", "a"], *zip(dates, VALUES, strict=False)]}))
    assert len(reading.table) == 3 and "row 2" in str(reading.warnings[0])
    assert str(read("d,a\n1900-12,1\n1901-01,2\n1901-02,3\n").table.index[0]) == "1900-12"


@pytest.mark.parametrize("first", ["Jan 2021 (new basis)", "Jna 2021", "awal"])
def test_a_first_row_that_is_dropped_brings_a_warning(first, read, either_way):
    dates = [first, *(f"{name} 2021" for name in NAMES[1:4])]
    reading = read(either_way([["Month", *dates], ["a", *VALUES[:4]], ["b", *VALUES[4:8]]]))
    assert list(reading.table) == ["a", "b"] and first in str(reading.warnings[0])


def test_only_some_years_have_a_thousands_mark(read):
    content = "Tahun;Bulan;a\n2020;Nov;50\n2020;Des;70\n2.021;Jan;60\n2.021;Feb;90\n"
    assert only(read(content)) == ("2020-11", [50, 70, 60, 90])


def test_a_stray_1900_beside_good_years(read, either_way):
    rows = [["", "1900-01-01", "2019-01-01", "2020-01-01", "2021-01-01"], ["", *range(2018, 2022)]]
    assert only(read(either_way([*rows, ["a", *VALUES[:4]]]))) == ("2018", VALUES[:4])
