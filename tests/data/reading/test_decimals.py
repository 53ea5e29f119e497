"""Numbers such as 455.930, whose separator may part thousands or decimals."""

import pytest

from forecasting.core.errors import InputError
from forecasting.data.reading import AmbiguousError

WRITTEN, COUNTS = ["455.930", "437.537", "449.637"], [455_930, 437_537, 449_637]
FRACTIONS = [455.93, 437.537, 449.637]
KINDS = [",", ";", "\t", "xlsx", "xls"]


@pytest.fixture
def file(write):
    """A file with a column of months, and one for each heading."""

    def content(kind, columns, title=""):
        cells = zip(*columns.values(), strict=True)
        rows = [["month", *columns], *([f"2019-{n:02}", *row] for n, row in enumerate(cells, 1))]
        return write(kind, {"Sheet1": [[title], *rows] if title else rows})

    return content


def values(reading):
    return reading.table.to_numpy().T.tolist()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("separator", ".,")
@pytest.mark.parametrize(
    ("heading", "title"),
    [
        ("arrivals", ""),
        ("tourist_arrivals", ""),
        ("Jumlah wisman", ""),
        ("Bali (orang)", ""),
        ("Australia", "Foreign visitors by nationality"),
    ],
)
def test_a_count_of_people_is_whole(file, read, kind, separator, heading, title):
    cells = [cell.replace(".", separator) for cell in WRITTEN]
    reading = read(file(kind, {heading: cells}, title))
    assert values(reading) == [COUNTS]
    assert "was read as 455930" in str(reading.warnings[0])


@pytest.mark.parametrize(
    ("heading", "title"),
    [
        ("CPIAUCSL", ""),
        ("Arrivals (thousand)", ""),
        ("arrivals_thousands", ""),
        ("arrivals_k", ""),
        ("Arrivals", "Tourism in Bali, in thousands"),
        ("Arrivals", "Unit: thousand persons"),
        ("Tourist spending", ""),
        ("Arrivals, 2015=100", ""),
        ("Oil price", "Visitor arrivals and their drivers"),
    ],
)
def test_three_decimals_stay_where_they_can_be_fractions(file, read, heading, title):
    assert values(read(file(",", {heading: WRITTEN}, title))) == [FRACTIONS]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("heading", ["Inflasi", "Growth of arrivals", "BI rate (%)"])
@pytest.mark.parametrize("rates", [["2.925", "3.150", "3"], ["2.925", "0.123", "1.500"]])
def test_a_rate_stays_as_it_is(file, read, kind, heading, rates):
    assert values(read(file(kind, {heading: rates}))) == [list(map(float, rates))]


def test_counts_and_rates_are_read_apart_in_columns_and_in_a_long_table(file, read):
    rates = ["2.925", "3.150", "2.750"]
    wide = file(",", {"arrivals": WRITTEN, "inflation": rates})
    long = "month,indicator,value\n" + "".join(
        f"2019-0{n},arrivals,{count}\n2019-0{n},inflation,{rate}\n"
        for n, (count, rate) in enumerate(zip(WRITTEN, rates, strict=True), 1)
    )
    assert values(read(wide)) == values(read(long)) == [COUNTS, [2.925, 3.15, 2.75]]


def test_counts_by_year_are_whole_even_in_a_year_without_a_final_zero(read):
    text = "Visitor arrivals\nMonth,2018,2019\nNov,406.725,497.925\nDec,498.819,552.400\n"
    assert read(text).table.iloc[:, 0].dropna().tolist() == [406_725, 498_819, 497_925, 552_400]


def test_counts_that_contradict_their_file_are_a_question_whose_answer_spares_rates(file, read):
    content = file(",", {"arrivals": WRITTEN, "growth": ["0.123", "2.925", "1.5"]})
    with pytest.raises(AmbiguousError, match=r"455\.930” in cell B2"):
        read(content)
    assert values(read(content, decimal="comma")) == [COUNTS, [0.123, 2.925, 1.5]]
    assert values(read(content, decimal="point")) == [FRACTIONS, [0.123, 2.925, 1.5]]


def test_a_file_that_is_only_named_after_a_count_is_a_question(file, read):
    with pytest.raises(AmbiguousError, match="decimal mark"):
        read({"bali_arrivals.csv": file(",", {"value": WRITTEN})})


@pytest.mark.parametrize("kind", [",", "xlsx"])
def test_counts_that_a_spreadsheet_made_fractions_can_be_restored(file, read, kind):
    content = file(kind, {"arrivals": FRACTIONS})
    assert values(read(content)) == [FRACTIONS]
    assert "no whole number of people" in str(read(content).warnings[0])
    assert values(read(content, decimal="comma")) == [COUNTS]
    mixed = file(kind, {"arrivals": [*FRACTIONS, 327, 36, 1.293]})
    with pytest.raises(AmbiguousError, match="no whole number of people"):
        read(mixed)
    assert values(read(mixed, decimal="comma")) == [[*COUNTS, 327, 36, 1293]]


def test_a_text_file_with_fractions_among_its_millions_is_refused(file, read):
    with pytest.raises(InputError, match=r"B2 holds 987\.65 among millions"):
        read(file(",", {"a": ["987.65", "1.012.345", "998.123"]}), decimal="comma")
