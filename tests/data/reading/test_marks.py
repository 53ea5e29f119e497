"""Marked cells are read as the user says, in this month's file and in next month's."""

import io
import random

import pytest

import forecasting as fc
from forecasting.data.reading import AmbiguousError
from forecasting.data.reading.options import MARKS

_ = None


def text(*rows):
    return "".join(";".join(map(str, row)) + "\n" for row in rows)


DOWN = text(
    ["Printed 2031"],
    ["When", "Chad", "Plan", "Fiji"],
    ["Figures for January 2024", 5, 50, 1],
    ["Figures for February 2024", 6, 50, 2],
    ["Figures for March 2024", 7, 50, 3],
    ["Total", 18, 150, 6],
)
TWO = {"Chad": [5, 6, 7], "Fiji": [1, 2, 3]}
CASES = {
    "dates among words": (DOWN, "A3:A5", "B2,D2", "B3:B5,D3:D5", "2024-01", TWO),
    "the values follow from the names": (DOWN, "A3:A5", "B2,D2", None, "2024-01", TWO),
    "dates alone": (DOWN, "A3:A5", None, None, "2024-01", TWO | {"Plan": [50] * 3}),
    "one cell of each": (DOWN, "A3", "B2", "B3", "2024-01", {"Chad": [5, 6, 7]}),
    "whole columns": (DOWN, "A1:A99", "B2", "B1:B99", "2024-01", {"Chad": [5, 6, 7]}),
    "across, with the year in a title": (
        text(["Report 12 of 2024"], ["", 1, 2, 3], ["Chad", 5, 6, 7], ["Fiji", 1, 2, 3]),
        *("B2:D2,A1", "A3:A4", "B3:D4", "2024-01", TWO),
    ),
    "across, from its first column": (
        text(["", "2024-01", "2024-02", "2024-03"], ["Chad", 5, 6, 7], ["Fiji", 1, 2, 3]),
        *("B1", "A2:A3", "B2:B3", "2024-01", TWO),
    ),
    "years over months, written once": (
        text(["", 2023, "", 2024], ["", "Nov", "Dec", "Jan"], ["Chad", 5, 6, 7], ["Fiji", 1, 2, 3]),
        *("B1:D2", "A3:A4", "B3:D4", "2023-11", TWO),
    ),
    "year and month in columns": (
        text(["y", "m", "Chad"], [2023, 11, 5], ["", 12, 6], [2024, 1, 7]),
        *("A2:B3", "C1", "C2:C3", "2023-11", {"Chad": [5, 6, 7]}),
    ),
    "months by years, with a new year": (
        text(["Visits"], ["", 2023, 2024, "Total"], ["Jan", 5, 7, 12], ["Dec", 6, "", 6]),
        *("A3:A4,B2", "A1", "B3:B4", "2023-01", {"Visits": [5, *[_] * 10, 6, 7]}),
    ),
    "a title over one of the years, and the corner": (
        text(["", "Visits"], ["Month", 2023, 2024], ["Nov", 5, 7], ["Dec", 6, 8]),
        *("A3:A4,B2:C2", "B1,A2", "B3:C4", "2023-11", {"Visits": [5, 6, *[_] * 10, 7, 8]}),
    ),
    "days by months": (
        text(
            ["Sales"],
            ["Day", "Jan 2024", "Feb 2024"],
            *([d, d, d + 31 if d < 30 else ""] for d in range(1, 32)),
        ),
        *("A3:A33,B2:C2", "A1", "B3:C33", "2024-01-01", {"Sales": list(range(1, 61))}),
    ),
    "a long table with codes for names": (
        text(["d", "code", "n"], *([f"2024-0{m}", c, m + c] for m in (1, 2, 3) for c in (10, 20))),
        *("A2:A3", "B2:B3", "C2:C3", "2024-01", {"10": [11, 12, 13], "20": [21, 22, 23]}),
    ),
    "stacked blocks": (
        text(
            ["", "Chad"],
            [2021, 5],
            [2022, 6],
            [2023, 7],
            ["", "Fiji"],
            [2021, 1],
            [2022, 2],
            [2023, 3],
        ),
        *("A2:A4,A6:A7", "B1,B5", "B2:B4,B6:B7", "2021", TWO),
    ),
    "blocks side by side": (
        text(["", "Chad", "", "Fiji"], [2021, 5, 2023, 3], [2022, 6, 2022, 2], [2023, 7, 2021, 1]),
        *("A2:A4,C2:C4", "B1,D1", "B2:B4,D2:D4", "2021", TWO),
    ),
    "a year on a row of its own": (
        text(["", "Chad"], [2023], ["Nov", 5], ["Dec", 6], [2024], ["Jan", 7]),
        *("A2:A6", "B1", "B2:B6", "2023-11", {"Chad": [5, 6, 7]}),
    ),
    "a table under another": (
        text(
            ["d", "x"], [2021, 9], [2022, 9], [], ["d", "Chad"], [2021, 5], [2022, 6], [], [2023, 0]
        ),
        *("A6", "B5", "B6", "2021", {"Chad": [5, 6]}),
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_marked_cells(case, read, contents):
    content, dates, names, values, *expected = CASES[case]
    reading = read(content, dates=dates, names=names, values=values)
    assert contents(reading.table) == tuple(expected)
    assert reading.is_whole


def test_read_table_takes_marks():
    table = fc.read_table(io.StringIO(DOWN), dates="a3:$A$5", names="B2", values="B3:B5")
    assert table["Chad"].tolist() == [5, 6, 7]


def test_marks_apply_to_every_sheet_unless_one_is_named(read, write, contents):
    sheets = {str(y): [["", "Jan", "Feb"], ["Chad", y - 2010, y - 2000]] for y in (2023, 2024)}
    content, marks = (
        write("xlsx", {"Cover": [["Tables"]], **sheets}),
        {"dates": "B1:C1", "names": "A2"},
    )
    assert read(content, **marks).table["Chad"].dropna().tolist() == [13, 23, 14, 24]
    assert read(content, sheet="2024", **marks).table["Chad"].dropna().tolist() == [14, 24]


def test_a_marked_value_without_a_date_is_pointed_out(read):
    reading = read(DOWN.replace("March 2024", "later"), dates="A3:A5", values="B3:B5")
    assert "row 5" in str(reading.warnings[0]) and reading.table["Chad"].count() == 2


def test_values_without_dates_are_counted_from_the_start(read, contents):
    with pytest.raises(AmbiguousError, match="start"):
        read(DOWN, values="B3:B5")
    assert contents(read(DOWN, values="B3:B5", start="2020Q4").table) == (
        "2020Q4",
        {"Chad": [5, 6, 7]},
    )


@pytest.mark.parametrize(
    ("marks", "cause"),
    [
        ({"dates": "A3-A5"}, "not a range"),
        ({"dates": "A3:A5", "values": "X90:Y99"}, "No numbers are marked"),
        ({"dates": "B2:D2", "values": "B3:D5"}, "No date was found"),
        ({"names": "B2"}, "No numbers are marked"),
    ],
)
def test_marks_that_give_no_table_are_refused(marks, cause, read):
    with pytest.raises(fc.InputError, match=cause):
        read(DOWN, **marks)


def test_any_marks_give_a_table_or_a_clear_refusal(read, seeds=range(300)):
    contents = [case[0] for case in CASES.values()]
    for seed in seeds:
        rng = random.Random(seed)

        def cells(rng=rng):
            corners = (f"{rng.choice('AABBCDE')}{rng.randint(1, 7)}" for _ in range(2))
            return ":".join(corners)

        marks = {kind: ",".join(cells() for _ in range(rng.choice([0, 1, 1, 2]))) for kind in MARKS}
        try:
            table = read(rng.choice(contents), start=rng.choice([None, "2020-01"]), **marks).table
        except fc.InputError:
            continue
        assert table.count().all() and table.columns.is_unique, seed
