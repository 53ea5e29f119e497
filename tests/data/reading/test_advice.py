"""An override is suggested only where following the advice gives the right table."""

import pytest

from forecasting.core.errors import InputError
from forecasting.data.reading import AmbiguousError

NAMES = ["Jan", "Feb", "Mar", "Apr"]


def lines(*rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def months(year, base):
    return [(f"{name} {year}", base + n) for n, name in enumerate(NAMES)]


UNSAFE = {
    "two series end to end": (
        lines(("d", "a"), *months(2021, 50), *months(2021, 900)),
        "different series",
    ),
    "two runs of dates across": (
        lines(*zip(("d", "a"), *months(2021, 50), *months(2021, 900), strict=True)),
        "different series",
    ),
    "one month without labels": ("d,a\n2024-03,5\n2024-03,6\n2024-03,7\n", "only one period"),
    "a mistyped month": (
        "d,a\n2021-01,5\n2021-02,6\n2021-02,7\n2021-04,8\n2021-05,9\n",
        "mistyped",
    ),
    "a mistyped year": (
        lines(("d", "a"), *months(2020, 5), *months(2020, 50), *months(2022, 90)),
        "year is mistyped",
    ),
    "countries without a date": (
        "Visitors in March 2024\nCountry,n\nChad,5\nFiji,6\nPeru,7\n",
        "only one period",
    ),
    "countries across without a date": ("Chad,Fiji,Peru,Togo\n5,6,7,8\n", "only one period"),
    "provinces in turn, with unknown dates": (
        lines(("m", "p", "n"), *((m, p, 5) for m in ("Xa", "Yo") for p in ("Coast", "Hills"))),
        "If those are dates",
    ),
    "series end to end, without years": (
        lines(("p", "m", "n"), *((p, m, 5) for p in ("Coast", "Hills") for m in NAMES)),
        "Add the year",
    ),
    "blocks without years": (
        lines(
            ("Coast",),
            *zip(NAMES, "5678", strict=True),
            (),
            ("Hills",),
            *zip(NAMES, "1357", strict=True),
        ),
        "Add the year",
    ),
}


@pytest.mark.parametrize("case", UNSAFE)
def test_no_override_is_suggested_that_would_mix_series(case, read):
    content, cause = UNSAFE[case]
    with pytest.raises(InputError, match=cause) as refused:
        read(content)
    assert not isinstance(refused.value, AmbiguousError)
    assert "duplicates" not in str(refused.value) and "start" not in str(refused.value)


def test_a_revision_is_never_added_up(read):
    old, new = lines(("d", "a"), *months(2021, 1000)), lines(("d", "a"), *months(2021, 1002))
    with pytest.raises(AmbiguousError, match=r"first or last\.$"):
        read({"old.csv": old, "new.csv": new})


@pytest.mark.parametrize(
    "dates",
    [
        [f"2021-01-0{day} {hour}:00" for day in (1, 2, 3) for hour in (10, 14)],
        ["2021-01-01", "2021-01-02", "2021-01-02", *["2021-01-03"] * 3],
    ],
)
def test_records_may_be_added_up(dates, read):
    content = lines(("d", "sold"), *zip(dates, range(10, 70, 10), strict=True))
    with pytest.raises(AmbiguousError, match=r"duplicates to sum\.$"):
        read(content)
    assert read(content, duplicates="sum").table["sold"].sum() == 210


@pytest.mark.parametrize(
    ("content", "values"),
    [
        ("t,a\nDay 1,5\nDay 2,9\nDay 3,7\n", [5, 9, 7]),
        ("a,remark\n5,\n9,flood\n7,strike\n", [5, 9, 7]),
        ("m,a\nFeb,6\nJan,7\nDec,9\nNov,5\n", [5, 9, 7, 6]),
        (
            lines(
                ("m", "p", "n"),
                *((m, p, n) for m, n in (("Nov", 5), ("Dec", 9), ("Jan", 7)) for p in "AB"),
            ),
            [5, 9, 7],
        ),
    ],
)
def test_start_is_suggested_where_it_is_right(content, values, read):
    with pytest.raises(AmbiguousError, match="start"):
        read(content)
    reading = read(content, start="2020-11")
    assert str(reading.table.index[0]) == "2020-11" and not reading.warnings
    assert reading.table.iloc[:, 0].tolist() == values


def test_start_against_the_labels_is_obeyed_with_a_warning(read):
    reading = read("m,a\nXa,5\nYo,9\nZu,7\n", start="2020-11")
    assert len(reading.table) == 3 and "“Xa”" in str(reading.warnings[0])


@pytest.mark.parametrize("heading", ["Country", "Herkunft"])
def test_one_month_of_many_countries(heading, read, either_way, contents):
    def month(date, base):
        return either_way([[heading, "Chad", "Fiji"], ["Month", date, date], ["n", base, base + 1]])

    assert "only one month" in str(read(month("2024-03", 5)).warnings[0])
    both = read({"a.csv": month("2024-03", 5), "b.csv": month("2024-04", 8)})
    assert list(contents(both.table)[1].values()) == [[5, 8], [6, 9]] and not both.warnings


@pytest.mark.parametrize(
    "content",
    [
        lines(
            ("Gate", *NAMES),
            *((gate, *range(n, n + 4)) for n in (50, 70) for gate in ("Air", "Sea")),
        ),
        "d,a\n2019,12k\n2020,14k\n",
        "d,a\n2019-01,1,234\n2019-02,987\n",
        "d,a\n2019-01-30,1\n2019-02-30,2\n2019-03-30,3\n",
    ],
    ids=["years stacked without a year", "no separator helps", "split numbers", "no order helps"],
)
def test_advice_that_gives_no_whole_table_is_withheld(content, read):
    with pytest.raises(InputError) as refused:
        read(content)
    assert not isinstance(refused.value, AmbiguousError)
    assert "set " not in str(refused.value).lower()
