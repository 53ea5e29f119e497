"""Each override of the reader, as a keyword of `read_table` and as a flag."""

import numpy as np
import pandas as pd
import pytest

import forecasting as fc

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

MONTHS = ["2019-01", "2019-02", "2019-03"]
PLAIN = "date,y\n2019-01,1\n2019-02,2\n2019-03,3\n"
UNDATED = "y\n10.5\n30.5\n20.5\n"
EITHER_MARK = "date;y\n2019-01;1.234\n2019-02;2.345\n2019-03;3.456\n"
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
FREQUENCIES = {
    "yearly": ("2019", "Y"),
    "quarterly": ("2019Q1", "Q"),
    "monthly": ("2019-01", "M"),
    "weekly": ("2019-01-06", "W-SUN"),
    "daily": ("2019-01-06", "D"),
}


def dated(*dates):
    return "date,y\n" + "".join(f"{date},{value}\n" for value, date in enumerate(dates, 1))


def regular(frequency):
    first, code = FREQUENCIES[frequency]
    periods = pd.period_range(first, periods=3, freq=code)
    days = periods.end_time.strftime("%Y-%m-%d")
    return {"frequency": frequency}, dated(*days), list(map(str, periods)), [1, 2, 3]


# The overrides, a file, and the periods and values that they give.
CASES = [
    ({"skip_rows": 2}, "date,x\n2018-12,9\n" + PLAIN, MONTHS, [1, 2, 3]),
    ({"layout": "down"}, PLAIN, MONTHS, [1, 2, 3]),
    ({"layout": "across"}, "date,2019-01,2019-02,2019-03\ny,1,2,3\n", MONTHS, [1, 2, 3]),
    *map(regular, FREQUENCIES),
    ({"start": "2019-01"}, UNDATED, MONTHS, [10.5, 30.5, 20.5]),
    ({"start": "2019Q1"}, UNDATED, ["2019Q1", "2019Q2", "2019Q3"], [10.5, 30.5, 20.5]),
    ({"start": "2019"}, UNDATED, ["2019", "2020", "2021"], [10.5, 30.5, 20.5]),
    ({"date_order": "dmy"}, dated("01/01/2019", "01/02/2019", "01/03/2019"), MONTHS, [1, 2, 3]),
    ({"date_order": "mdy"}, dated("01/01/2019", "02/01/2019", "03/01/2019"), MONTHS, [1, 2, 3]),
    ({"date_order": "ymd"}, dated("19/01/01", "19/02/01", "19/03/01"), MONTHS, [1, 2, 3]),
    ({"date_order": "ydm"}, dated("2019-01-01", "2019-01-02", "2019-01-03"), MONTHS, [1, 2, 3]),
    ({"decimal": "point"}, EITHER_MARK, MONTHS, [1.234, 2.345, 3.456]),
    ({"decimal": "comma"}, EITHER_MARK, MONTHS, [1234, 2345, 3456]),
    ({"duplicates": "first"}, PLAIN + "2019-03,4\n", MONTHS, [1, 2, 3]),
    ({"duplicates": "last"}, PLAIN + "2019-03,4\n", MONTHS, [1, 2, 4]),
    ({"duplicates": "sum"}, PLAIN + "2019-03,4\n", MONTHS, [1, 2, 7]),
    *(
        ({"separator": name}, PLAIN.replace(",", mark), MONTHS, [1, 2, 3])
        for name, mark in SEPARATORS.items()
    ),
]


@pytest.fixture(params=["keyword", "flag"])
def read(request, eigencast):
    def by_flag(path, **overrides):
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in overrides.items()]
        return eigencast("read", path, *flags).table

    return fc.read_table if request.param == "keyword" else by_flag


@pytest.mark.parametrize(
    ("overrides", "content", "periods", "values"), CASES, ids=[str(case[0]) for case in CASES]
)
def test_an_override_gives_its_reading(read, tmp_path, overrides, content, periods, values):
    (path := tmp_path / "table.csv").write_text(content)
    table = read(path, **overrides)
    assert list(map(str, table.index)) == periods
    assert list(table.columns) == ["y"]
    np.testing.assert_array_equal(table["y"], values)


@pytest.mark.parametrize(
    ("encoding", "name"), [("utf-8", "Café"), ("cp1252", "Café"), ("cp1251", "Въезд")]
)
def test_encoding(read, tmp_path, encoding, name):
    (path := tmp_path / "table.csv").write_text(PLAIN.replace("y", name), encoding=encoding)
    assert list(read(path, encoding=encoding).columns) == [name]


def test_sheet(read, tmp_path):
    with pd.ExcelWriter(path := tmp_path / "book.xlsx", engine="xlsxwriter") as book:
        for sheet, values in (("Air", [1, 2, 3]), ("Sea", [4, 5, 6])):
            pd.DataFrame({"date": MONTHS, "y": values}).to_excel(
                book, sheet_name=sheet, index=False
            )
        book.sheets["Sea"].hide()
    np.testing.assert_array_equal(read(path, sheet="Sea"), [[4], [5], [6]])
