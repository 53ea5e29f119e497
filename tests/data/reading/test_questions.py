"""What the reader asks, refuses and reports, rather than misread."""

import pytest

from forecasting.core.errors import InputError
from forecasting.data.reading import AmbiguousError

_ = None


QUESTIONS = [
    ("d;a\n2019;1.234\n2020;2.345\n", {"decimal": "comma"}, "2019", [1234, 2345]),
    ("d\ta\n2019\t1,234\n2020\t2,345\n", {"decimal": "comma"}, "2019", [1.234, 2.345]),
    ("Tahun,Wisman\n2019,123.456\n2020,234.567\n", {"decimal": "comma"}, "2019", [123456, 234567]),
    (
        "d,a\n01/01/2019,1\n01/02/2019,2\n01/03/2019,3\n",
        {"date_order": "dmy"},
        "2019-01",
        [1, 2, 3],
    ),
    (
        "d,a\n2018-01-11,1\n2018-01-12,2\n2019-01-01,3\n",
        {"date_order": "ydm"},
        "2018-11",
        [1, 2, 3],
    ),
    ("d,a\n2019,1\n2020,2\n2020,3\n2021,4\n", {"duplicates": "first"}, "2019", [1, 2, 4]),
    ("d,a\n2019,1\n2020,2\n2020,3\n2021,4\n", {"duplicates": "sum"}, "2019", [1, 5, 4]),
    ("d,a,b\n2019,1,x\n2020,2,x\n2020,3,y\n2021,4,x\n", {"duplicates": "last"}, "2019", [1, 3, 4]),
    ("a\n5\n\n7\n", {"start": "2019Q4"}, "2019Q4", [5, _, 7]),
    ("a\n38,6\n35,7\n34\n", {"start": "2019-01"}, "2019-01", [38.6, 35.7, 34]),
    ("5,9,7,4\n", {"start": "2019", "frequency": "monthly"}, "2019-01", [5, 9, 7, 4]),
    ("m,a\nNov,1\nDec,2\nJan,3\n", {"start": "2018-11"}, "2018-11", [1, 2, 3]),
    (
        "d,a\n2019-01-05,1\n2019-01-20,2\n2019-02-11,3\n",
        {"frequency": "monthly", "duplicates": "sum"},
        "2019-01",
        [3, 3],
    ),
]


@pytest.mark.parametrize(("text", "answer", "first", "values"), QUESTIONS)
def test_an_ambiguous_file_names_the_option_that_settles_it(
    text, answer, first, values, read, contents
):
    with pytest.raises(AmbiguousError, match=next(iter(answer))) as asked:
        read(text)
    assert asked.value.option == next(iter(answer))
    start, series = contents(read(text, **answer).table)
    assert (start, *series.values()) == (first, values)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("d,a\n2019-01,1,234\n2019-02,987\n", "more cells than the heading"),
        ("d,a\n2019-01-30,1\n2019-02-30,2\n2019-03-30,3\n", "2019-02-30.* not a real date"),
        ("m,2018\nNov,1\nDec,2\nJan,3\nFeb,4\n", "run past December"),
        ("m,2018,2018\nJan,1,3\nFeb,2,4\n", "two values"),
        ("d,a\n2019-H1,1\n2019-H2,2\n2020-H1,3\n", "Half-yearly"),
        ("d,a\n" + "".join(f"{day}-Jan,{day}\n" for day in range(1, 20)), "days without a year"),
        ("d,a\n2019,12k\n2020,14k\n", "[Nn]o numbers"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(text, cause, read):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_spreadsheet_that_took_thousands_for_decimals_is_refused(read, write):
    with pytest.raises(InputError, match="B2"):
        read(write("xlsx", {"S": [["d", "a"], [2019, 987.654], [2020, "1.012.345"]]}))


def test_what_is_left_out_is_reported_as_a_warning(read, contents):
    reading = read("d,a\nJan 2019,1\nFbe 2019,2\nMar 2019,3\nApr 2019,4O\nMay 2019,5\n")
    assert contents(reading.table) == ("2019-01", {"a": [1, _, 3, _, 5]})
    warnings = " ".join(map(str, reading.warnings))
    assert all(part in warnings for part in ("row 3", "Fbe 2019", "“4O” in B5"))


def test_overrides_choose_among_sheets_rows_and_frequencies(read, write, contents):
    rows = [["d", "a"], [2018, 9], [2019, 8], *([f"2019-0{m}", m] for m in (1, 2, 3))]
    content = write("xlsx", {"One": rows, "Two": [["d", "b"], ["2019-01", 7], ["2019-02", 6]]})
    assert list(read(content).table) == ["a", "b"]
    assert list(read(content, sheet="two").table) == ["b"]
    assert contents(read(content, frequency="yearly").table) == ("2018", {"a": [9, 8]})
    assert read(content, sheet="One", skip_rows=4).table.iloc[:, 0].tolist() == [2, 3]
    with pytest.raises(InputError, match="It has “One”, “Two”"):
        read(content, sheet="Three")
