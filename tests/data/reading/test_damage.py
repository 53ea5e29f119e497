"""Whatever the bytes, the outcome is a regular table or an `InputError`."""

import contextlib
import io
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import forecasting as fc
from forecasting.data.reading import Source, limits, raw_sheets

ROWS = [["Month", "a", "b"], *([f"2019-{m:02}", m * 1.5, f"{m},000.5"] for m in range(1, 13))]
CELLS = [
    *("", "", "-", "x", "Total", "Year", "Month", "No", "Jan", "Feb", "Dec", "Q1", "II", "day"),
    *("2018", "2019", "2020", "2019-01", "2019-02", "2018/19", "01/02/2019", "31/12/19", "2019W53"),
    *("2019-01-01", "2019-01-02", "0000-00-00", "Jan-19", "201901", "43466", "Growth", "country"),
    *("1", "2", "3", "12", "0", "1.234", "1,5", "1e308", "(2)", "٣", "²", "inf", "2019.25"),
]
OPTIONS = [
    {},
    {},
    {"start": "2019-01"},
    {"duplicates": "sum"},
    {"frequency": "weekly"},
    {"layout": "across"},
]


def read_or_refuse(read, content, **options):
    with contextlib.suppress(fc.InputError):
        table = read(content, **options).table
        assert (np.diff(table.index.asi8) == 1).all()
        assert table.columns.is_unique and table.notna().any().all() and table.size
        assert not np.isinf(table.to_numpy()).any()


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", ","])
def test_damaged_files(kind, read, write):
    whole, rng = write(kind, {"S": ROWS}), random.Random(1)
    for _ in range(25):
        content = bytearray(whole)
        for _ in range(rng.choice([1, 3, 20])):
            content[rng.randrange(len(content))] = rng.randrange(256)
        read_or_refuse(read, bytes(content))
        read_or_refuse(read, whole[: rng.randrange(len(whole))])


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_workbook_cut_short_is_refused(kind, read, write):
    whole = write(kind, {"S": ROWS})
    for share in (0.1, 0.5, 0.9):
        with pytest.raises(fc.InputError, match="damaged"):
            read(whole[: int(share * len(whole))])


@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(max_examples=300)
@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=6), max_size=9), st.sampled_from(OPTIONS))
def test_any_jumble_of_cells(read, rows, options):
    read_or_refuse(read, "\n".join(map(";".join, rows)), **options)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(99)), "neither text nor"),
        (b'd,a\n2019,1\n2020,"2', "cut off"),
        ("d,a\n2019,1".encode("utf-16")[:-1], "neither text nor"),
        (b"<html><table><tr><td>2019</td><td>1", "whole table"),
        (b"date,arrivals\n", "No numbers"),
    ],
)
def test_what_is_no_table_is_refused(content, cause, read):
    with pytest.raises(fc.InputError, match=cause):
        read(content)


def test_limits(read, write, monkeypatch):
    with pytest.raises(fc.InputError, match="50 MB"):
        read(b"1" * (limits.MAX_BYTES + 1))
    with pytest.raises(fc.InputError, match="20,000"):
        read("name,2019,2020\n" + "".join(f"s{n},1,2\n" for n in range(20_001)))
    with pytest.raises(fc.InputError, match=r"100,000.*mistyped year"):
        read("d,a\n1719-01-01,1\n2019-01-02,1\n2019-01-03,1\n2019-01-04,1\n")
    monkeypatch.setattr(limits, "MAX_UNPACKED", 1000)
    with pytest.raises(fc.InputError, match="unpacks"):
        read(write("xlsx", {"S": ROWS}))


def test_raw_cells_are_there_even_when_reading_is_refused():
    (sheet,) = raw_sheets([Source("a.csv", b"d;a\n2019;1.234\n"), Source("b.xlsx", b"PK\x03\x04")])
    assert sheet.cells.loc[2, "B"] == "1.234"


def test_read_table_takes_paths_lists_and_open_files(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("d,a\n2019,1\n2020,2\n")
    table = fc.read_table(
        [path, io.StringIO("d,b\n2020,3\n2021,4")], io.BytesIO(b"d,a\n2021,5\n2022,6")
    )
    assert table.fillna(0).to_dict("list") == {"a": [1, 2, 5, 6], "b": [0, 3, 4, 0]}
    for wrong in ([], [tmp_path], [tmp_path / "none.csv"], [3]):
        with pytest.raises(fc.InputError):
            fc.read_table(*wrong)
    with pytest.raises(fc.InputError, match="no setting 'shet'"):
        fc.read_table(path, shet="a")
