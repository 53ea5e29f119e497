"""Cells that hold numbers but no series, and measures that must not be mixed."""

import datetime

import pytest

import forecasting as fc

MONTHS = [f"2023-{month:02}" for month in range(1, 7)]
DATA = [["Month", "Ferry", "Rail"], *([m, 500 + n, 900 - n] for n, m in enumerate(MONTHS))]
FIRST, LAST = datetime.date(2023, 1, 1), datetime.date(2023, 6, 1)


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        (
            "Index",
            [
                ["Series", "From", "To", "Count"],
                [],
                ["Ferry", FIRST, LAST, 6],
                ["Rail", FIRST, LAST, 6],
            ],
        ),
        (
            "Übersicht",
            [
                ["Reihe", "Beginn", "Werte"],
                ["Fähre", "2023-01", 6],
                ["Bahn", "2023-02", 5],
                ["Bus", "2023-01", 6],
            ],
        ),
        (
            "Info",
            [
                ["Tabel", "Diperbarui pada", "Halaman"],
                ["Kapal", "2024-03-12", 2],
                ["Kereta", "2024-03-12", 3],
            ],
        ),
        ("Daftar Isi", [["Daftar isi 2023"], *([f"Tabel {n}", n + 1] for n in range(15))]),
    ],
)
def test_a_sheet_of_contents(name, rows, read, write):
    reading = read(write("xlsx", {name: rows, "Figures": DATA}))
    assert list(reading.table) == ["Ferry", "Rail"] and len(reading.table) == 6
    assert not reading.warnings and any(name in str(note) for note in reading.notes)


def test_sheets_that_only_look_like_contents(read, write):
    latest = [["Mode", "Month", "n"], ["Ferry", "2023-07", 7], ["Rail", "2023-07", 8]]
    index = [
        ["Month", "Prices", "Event"],
        *([m, 100 + n, "abcdef"[n] * 4] for n, m in enumerate(MONTHS)),
    ]
    table = read(write("xlsx", {"Figures": DATA, "Latest": latest, "Index": index})).table
    assert table.count().to_dict() == {"Ferry": 7, "Rail": 7, "Prices": 6}


@pytest.mark.parametrize("heading", ["No", "Nomor", "#", "", "Lfd. Nr."])
def test_row_numbers_alone_are_refused(heading, read, either_way):
    rows = [[heading, *range(1, 7)], ["Month", *MONTHS], ["Arrivals"]]
    with pytest.raises(fc.InputError, match="no values"):
        read(either_way(rows))


@pytest.mark.parametrize("heading", ["Unit Code", "qtyUnitCode", "Kode Satuan", "unit_id"])
def test_a_code_is_no_series(heading, read, either_way):
    rows = [["Month", *MONTHS], [heading, 5, 5, 5, 8, 8, 8], ["Value", 70, 90, 80, 60, 75, 85]]
    assert list(read(either_way(rows)).table) == ["Value"]


def test_series_that_only_sound_like_codes(read, either_way):
    rows = [
        ["Month", *MONTHS],
        *([name, 0, 0, 0, 1, 1, 0] for name in ("ID", "covid_flag", "HS 84")),
    ]
    assert list(read(either_way(rows)).table) == ["ID", "covid_flag", "HS 84"]


@pytest.mark.parametrize("captions", [(0, 0), (1, 1), (2, 0), (1, 2), (None, 1)])
@pytest.mark.parametrize("spacer", [[], [""]])
def test_values_beside_shares(captions, spacer, read, either_way, contents):
    def run(caption, at):
        return [caption if place == at else "" for place in range(3)]

    rows = [
        ["", *run("Nilai", captions[0]), *spacer, *run("Peran (%)", captions[1])],
        ["Negara", *MONTHS[:3], *spacer, *MONTHS[:3]],
        ["Chad", 30, 40, 50, *spacer, 75, 80, 50],
        ["Fiji", 10, 10, 50, *spacer, 25, 20, 50],
    ]
    value = "" if captions[0] is None else "Nilai · "
    assert contents(read(either_way(rows)).table)[1] == {
        f"{value}Chad": [30, 40, 50],
        f"{value}Fiji": [10, 10, 50],
        "Peran (%) · Chad": [75, 80, 50],
        "Peran (%) · Fiji": [25, 20, 50],
    }


def test_captions_in_the_middle_of_their_countries(read):
    content = ",,Tonnes,,,Share,\nMonth,Chad,Fiji,Peru,Chad,Fiji,Peru\n"
    content += "2023-01,1,2,3,4,5,6\n2023-02,1,2,3,4,5,6\n"
    assert list(read(content).table)[::3] == ["Tonnes · Chad", "Share · Chad"]


@pytest.mark.parametrize("own", ["Month", "Bulan ini", ""])
@pytest.mark.parametrize("repeated", [False, True])
def test_a_month_beside_its_year_to_date(own, repeated, read, either_way):
    dates = [date for month in MONTHS[:3] for date in (month, month if repeated else "")]
    rows = [["", *dates], ["", *[own, "Year to date"] * 3], ["Chad", 5, 5, 6, 11, 7, 18]]
    table = read(either_way(rows)).table
    assert table.to_numpy().T.tolist() == [[5, 6, 7], [5, 11, 18]]
    assert "Year to date" in table.columns[1]


@pytest.mark.parametrize(
    "so_far", ["Jan-{} 2023", "s.d. {} 2023", "{} 2023 YTD", "Kumulatif {} 2023"]
)
def test_running_sums_between_the_months_are_left_out(so_far, read, either_way, contents):
    dates = [d for m in ("Feb", "Mar", "Apr") for d in (f"{m} 2023", so_far.format(m))]
    reading = read(either_way([["", "Jan 2023", *dates], ["Chad", 5, 6, 11, 7, 18, 8, 26]]))
    assert contents(reading.table) == ("2023-01", {"Chad": [5, 6, 7, 8]}) and not reading.warnings


@pytest.mark.parametrize(
    "total", ["年計", "Insgesamt", "Итого", "รวม", "Jumla", "Whole period", ""]
)
@pytest.mark.parametrize("first", [False, True])
def test_an_ordinary_total_brings_no_warning(total, first, read, either_way):
    rows = [["Country", *MONTHS[:4]], ["Chad", 50, 60, 70, 80], ["Fiji", 5, 9, 7, 8]]
    for row, last in zip(rows, (total, 260, 29), strict=True):
        row.insert(1 if first else len(row), last)
    reading = read(either_way(rows))
    assert list(reading.table) == ["Chad", "Fiji"] and not reading.warnings


def test_a_list_of_tables_that_start_in_successive_years(read, write):
    listed = [["Table", "From", "Rows"], ["Guests", 2018, 5], ["Rooms", 2019, 4], ["Beds", 2020, 3]]
    data = [["Year", "Guests"], *([year, year % 7 + 50] for year in range(2018, 2023))]
    assert list(read(write("xlsx", {"Tables": listed, "Data": data})).table) == ["Guests"]


def test_shares_in_a_block_under_the_values(read):
    across = (
        "Partner,2021,2022\n,,Million dollars\nChad,30,40\nFiji,10,10\n,,Per cent\nChad,75,80\n"
    )
    down = "Year,Chad,Fiji\n,,Million dollars\n2021,30,10\n2022,40,10\n"
    down += ",,Per cent\n2021,75,\n2022,80,\n"
    for content in (across, down):
        names = ["Million dollars · Chad", "Million dollars · Fiji", "Per cent · Chad"]
        assert list(read(content).table) == names


@pytest.mark.parametrize(
    "content",
    [
        "Kuu;2022;2023;Kokku\nNov;1;2;3\nDec;4;5;9\n",
        "Anno;Ott;Nov;Dic;Media\n2022;1;2;6;3\n2023;4;5;9;6\n",
    ],
)
def test_totals_of_years_and_means_bring_no_warning(content, read):
    assert not [line for line in map(str, read(content).warnings) if line.startswith("Left out")]
