"""Several sheets or files joined into one table. All figures are made up."""

import datetime

import pytest

from forecasting.data.reading import AmbiguousError

BULAN = "Januari Februari Maret April Mei Juni Juli Agustus September Oktober November Desember"
BULAN = BULAN.split()
_ = None


def test_a_sheet_per_year_with_a_cover(read, write, contents):
    sheets = {"Cover": [["Released", datetime.date(2020, 5, 1)], ["Tables", 2]]}
    for year, name in ((2018, "Kab. Badung"), (2019, "KAB. BADUNG ")):
        sheets[str(year)] = [["Wilayah", *BULAN, "Tahunan"], [name, *range(year, year + 12), "-"]]
    reading = read(write("xlsx", sheets))
    assert contents(reading.table) == (
        "2018-01",
        {"Kab. Badung": [*range(2018, 2030), *range(2019, 2031)]},
    )
    assert any("Cover" in str(note) for note in reading.notes)


def test_blocks_of_letter_spaced_months_with_totals(read, write, contents):
    names = ["Januari / January", "Pebruari / February", "M a r e t  /  M a r c h"]
    rows = [["Wisatawan, 1982-1983"], []]
    for year in (1982, 1983):
        rows += [["Bulan / Month", year], *([name, year - 1980] for name in names)]
        rows += [["Jumlah / Total :", 2000], ["Pertumbuhan / Growth (%)", -4.5], []]
    table = read(write("xls", {"Sheet1": rows})).table
    assert contents(table) == ("1982-01", {"Wisatawan": [2, 2, 2, *[_] * 9, 3, 3, 3]})


def test_abs_workbook(read, write, contents):
    months = [datetime.date(2019, month, 1) for month in (1, 2, 3)]
    index = [["Description", "Series ID", "Series Start", "Series End", "No. Obs."]]
    index += [["Japan", "A1X", months[0], months[2], 3], ["China", "A2X", months[1], months[2], 2]]
    data = [["", "Japan ;", "China ;"], ["Unit", "Number", "Number"], ["Collection Month", 1, 1]]
    data += [["Series Start", *months[:2]], ["Series End", months[2], months[2]], ["No. Obs", 3, 2]]
    data += [["Series ID", "A1X", "A2X"], [months[0], 1], [months[1], 2, 5], [months[2], 3, 6]]
    table = read(write("xlsx", {"Index": index, "Data1": data})).table
    assert contents(table) == ("2019-01", {"Japan ;": [1, 2, 3], "China ;": [_, 5, 6]})


def test_eurostat_workbook_with_flag_columns(read, write, contents):
    def sheet(measure, base):
        return [
            ["Data extracted on 01/03/2024 10:00:00 from [ESTAT]"],
            ["Last updated:", "12/02/2024 23:00"],
            [],
            ["Time frequency", "", "Monthly"],
            ["Measure", "", measure],
            [],
            ["TIME", "2019-01", "", "2019-02", "", "2019-03", ""],
            ["GEO (Labels)"],
            ["Belgium", base + 1, "", base + 2, "p", ":", "c"],
            ["Spain", base + 4, "e", base + 5, "", base + 6],
            [],
            ["Special value"],
            [":", "not available"],
        ]

    table = read(
        write("xlsx", {"Sheet 1": sheet("Foreign", 0), "Sheet 2": sheet("Home", 10)})
    ).table
    assert list(contents(table)[1].values()) == [
        [1, 2, _],
        [4, 5, 6],
        [11, 12, _],
        [14, 15, 16],
    ]
    assert list(table)[::3] == ["Foreign · Belgium", "Home · Spain"]


def test_months_that_excel_half_converted(read, write, contents):
    rows = [
        ["Bulan", "a"],
        [datetime.date(2019, 4, 1), 1],
        ["Mei-19", 2],
        [datetime.date(2019, 6, 1), 3],
    ]
    assert contents(read(write("xlsx", {"S": rows})).table) == ("2019-04", {"a": [1, 2, 3]})


def test_a_file_per_year_is_dated_by_its_name(read, contents):
    files = {
        "wisman_2019.csv": "Bulan,a\nJan,3\nFeb,4\n",
        "wisman_2018.csv": "Bulan,a\nNov,1\nDes,2\n",
    }
    assert contents(read(files).table) == ("2018-11", {"a": [1, 2, 3, 4]})


def test_a_file_per_month(read, contents):
    files = {
        f"{name} 2019.csv": f"Negara,Jumlah\nJepang,{n}\nCina,{n + 5}\n"
        for n, name in enumerate(BULAN[:3])
    }
    assert contents(read(files).table) == ("2019-01", {"Jepang": [0, 1, 2], "Cina": [5, 6, 7]})


def test_a_file_per_subject(read, contents):
    files = {"japan.csv": "d,value\n2019,1\n2020,2\n", "china.csv": "d,value\n2019,5\n2020,6\n"}
    assert contents(read(files).table) == ("2019", {"japan": [1, 2], "china": [5, 6]})


def test_a_sheet_per_subject_and_year(read, write, contents):
    sheets = {
        f"{name} {year}": [["Month", "n"], *([m, base + n] for n, m in enumerate(months))]
        for name, base in (("Japan", 1), ("China", 5))
        for year, months in ((2018, ["Nov", "Dec"]), (2019, ["Jan", "Feb"]))
    }
    assert contents(read(write("xlsx", sheets)).table) == (
        "2018-11",
        {"Japan": [1, 2, 1, 2], "China": [5, 6, 5, 6]},
    )


def test_a_revised_release_is_a_question(read, contents):
    files = {
        "old.csv": "d,a\n2018,1\n2019,2\n2020,3\n",
        "new.csv": "d,a\n2018,1\n2019,2\n2020,4\n2021,5\n",
    }
    with pytest.raises(AmbiguousError, match="2020 has two values"):
        read(files)
    assert contents(read(files, duplicates="last").table) == ("2018", {"a": [1, 2, 4, 5]})
