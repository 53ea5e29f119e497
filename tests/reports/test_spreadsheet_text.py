import csv
import datetime
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from forecasting.core.messages import msg
from forecasting.reports.csv import csv_bytes
from forecasting.reports.xlsx.sheets import xlsx_bytes

NAMES = ["=1+1", "+1", "-x", "@SUM(A1)", " =1", "\t=1"]


def rows_of(table):
    return list(csv.reader(io.StringIO(csv_bytes(table).decode("utf-8-sig"), newline="")))


def cells_of(table):
    book = openpyxl.load_workbook(io.BytesIO(xlsx_bytes({"Table": table})))
    return list(book["Table"].iter_rows())


@pytest.mark.parametrize("name", NAMES)
def test_csv_text_is_never_a_formula_and_numbers_stay_numbers(name):
    table = pd.DataFrame({name: [-1.5], "note": [name]}, index=pd.Index([name], name=name))
    safe = "'" + name
    header, row = rows_of(table)
    assert [cell.replace("\t'", "\t") for cell in header] == [safe, safe, "note"]
    assert [cell.replace("\t'", "\t") for cell in row] == [safe, "-1.5", safe]


def test_csv_guards_a_cell_that_a_semicolon_would_start():
    assert rows_of(pd.DataFrame({"a;=1+1": [1]})) == [["a;'=1+1"], ["1"]]


def test_csv_keeps_ordinary_text_dates_gaps_and_mixed_columns():
    index = pd.period_range("2019-01", periods=2, freq="M", name="date")
    table = pd.DataFrame({"<script>": [1.0, np.nan], "**x**": [-2, "é"]}, index=index)
    assert rows_of(table) == [
        ["date", "<script>", "**x**"],
        ["2019-01", "1.0", "-2"],
        ["2019-02", "", "é"],
    ]


@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_csv_guards_text_of_any_type(dtype):
    table = pd.DataFrame({"y": pd.array(["=b", "c"], dtype)}, pd.Index(["=a", "=a"], dtype=dtype))
    assert rows_of(table)[1:] == [["'=a", "'=b"], ["'=a", "c"]]


def test_csv_guards_a_message_that_starts_with_a_users_text():
    failure = msg("{series} has no values.", series="=1+1")
    assert rows_of(pd.DataFrame({"failure": [failure]}))[1] == ["'=1+1 has no values."]


def test_csv_guards_every_level_of_an_index():
    index = pd.MultiIndex.from_tuples([("=a", -1)], names=["series", "step"])
    assert rows_of(pd.DataFrame({"y": [2]}, index=index))[1] == ["'=a", "-1", "2"]


@pytest.mark.parametrize("name", [*NAMES, "{=1+1}", "https://example.org", "<r>a & b</r>"])
def test_sheet_text_stays_text(name):
    for (cell,) in cells_of(pd.DataFrame({name: [name]})):
        assert (cell.value, cell.data_type, cell.hyperlink) == (name, "s", None)


def test_sheet_has_real_dates_and_numbers_and_blank_gaps():
    index = pd.period_range("1899-12", periods=2, freq="M", name="date")
    rows = cells_of(pd.DataFrame({"y": [np.nan, -1234.5]}, index=index))
    assert [[cell.value for cell in row] for row in rows[1:]] == [
        ["1899-12", None],  # before Excel's calendar starts
        [datetime.datetime(1900, 1, 1), -1234.5],
    ]
