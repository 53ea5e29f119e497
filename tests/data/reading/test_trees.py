"""Headings as a tree, and names as a person would give them. All figures are made up."""

import io
import json
import pickle

import pytest

import forecasting as fc
from forecasting.data.reading import About

YEARS = [2021, 2022, 2023]


def table(*rows, corner=("",)):
    """Labels to rows with years across. A label that ends in a colon has no values."""
    result = [[*corner, *YEARS]]
    for number, row in enumerate(rows, 1):
        labels = [row] if isinstance(row, str) else list(row)
        is_heading = any(str(label).endswith(":") for label in labels)
        values = [] if is_heading else [100 * number + n for n in (7, 3, 9)]
        result.append([*(str(label).removesuffix(":") for label in labels), *values])
    return result


def paths(reading):
    return ["/".join(reading.about.path_of(name)) for name in reading.table]


TWO = ("", "")
TREES = {
    "indented by spaces": (
        table("World", "  Asia", "    Japan", "    Korea", "  Europe", "    Spain"),
        "World|Asia|Japan|Korea|Europe|Spain",
        "World//|World/Asia/|World/Asia/Japan|World/Asia/Korea|World/Europe/|World/Europe/Spain",
    ),
    "indented by wide spaces": (
        table("アジア", "\u3000韓国", "欧州", "\u3000英国"),
        "アジア|韓国|欧州|英国",
        "アジア/|アジア/韓国|欧州/|欧州/英国",
    ),
    "dashes": (
        table("Migas", "- Minyak", "- Gas", "Nonmigas", "- Kopi"),
        "Migas|Minyak|Gas|Nonmigas|Kopi",
        "Migas/|Migas/Minyak|Migas/Gas|Nonmigas/|Nonmigas/Kopi",
    ),
    "dots": (
        table("Norden", "..Norge", "..Island"),
        "Norden|Norge|Island",
        "Norden/|Norden/Norge|Norden/Island",
    ),
    "a name twice, under indents": (
        table("Asia", "  Japan", "  Other", "Europe", "  Other"),
        "Asia|Asia · Japan|Asia · Other|Europe|Europe · Other",
        "Asia/|Asia/Japan|Asia/Other|Europe/|Europe/Other",
    ),
    "lists within the labels": (
        table("A. Udara", "1. Juanda", "2. A. Yani", "B. Laut", "1. Batam", "Jumlah"),
        "Udara|Juanda|A. Yani|Laut|Batam|Jumlah",
        "Udara/|Udara/Juanda|Udara/A. Yani|Laut/|Laut/Batam|Jumlah/",
    ),
    "decimal lists": (
        table("1. Goods", "1.1 Oil", "1.2 Gas", "2. Services", "2.1 Travel"),
        "Goods|Oil|Gas|Services|Travel",
        "Goods/|Goods/Oil|Goods/Gas|Services/|Services/Travel",
    ),
    "only the headings are numbered": (
        table("1. Asia", "Japan", "2. Europe", "Spain", "Total"),
        "Asia|Japan|Europe|Spain|Total",
        "Asia/|Asia/Japan|Europe/|Europe/Spain|Total/",
    ),
    "lists in a column of their own": (
        table(
            ("I.", "Goods"),
            ("a.", "Oil"),
            ("b.", "Gas"),
            ("II.", "Services"),
            ("a.", "Travel"),
            corner=TWO,
        ),
        "Goods|Oil|Gas|Services|Travel",
        "Goods/|Goods/Oil|Goods/Gas|Services/|Services/Travel",
    ),
    "sections that the names do not need": (
        table("ASIA:", "Japan", "Korea", "EUROPE:", "Spain", "Total"),
        "Japan|Korea|Spain|Total",
        "ASIA/Japan|ASIA/Korea|EUROPE/Spain|Total/",
    ),
    "sections within sections": (
        table("Exports:", "Air:", "Fish", "Sea:", "Fish", "Imports:", "Air:", "Fish"),
        "Exports · Air · Fish|Exports · Sea · Fish|Imports · Air · Fish",
        "Exports/Air/Fish|Exports/Sea/Fish|Imports/Air/Fish",
    ),
    "a section set off by a blank row": (
        table(
            ("Exports:", ""),
            (":", ""),
            ("", "Fish"),
            ("", "Tea"),
            ("Imports:", ""),
            (":", ""),
            ("", "Fish"),
            corner=TWO,
        ),
        "Exports · Fish|Exports · Tea|Imports · Fish",
        "Exports/Fish|Exports/Tea|Imports/Fish",
    ),
    "row numbers before sections": (
        table((1, "Guests:"), (2, "Coast"), (3, "Nights:"), (4, "Coast"), corner=("No", "")),
        "Guests · Coast|Nights · Coast",
        "Guests/Coast|Nights/Coast",
    ),
    "row numbers before a label written once": (
        table(
            (1, "Asia", "Japan"),
            (2, "", "Other"),
            (3, "Europe", "Spain"),
            (4, "", "Other"),
            corner=("No", "Region", "Country"),
        ),
        "Asia · Japan|Asia · Other|Europe · Spain|Europe · Other",
        "Asia/Japan|Asia/Other|Europe/Spain|Europe/Other",
    ),
    "a series without data heads nothing": (
        table("Chad", "Fiji:", "Peru"),
        "Chad|Peru",
        "Chad|Peru",
    ),
    "one stray space is no indent": (
        table("Chad", " Fiji", "Peru"),
        "Chad|Fiji|Peru",
        "Chad|Fiji|Peru",
    ),
    "an outer column that the names do not need": (
        table(("Asia", "Japan"), ("", "Korea"), ("Europe", "Spain"), ("Total", ""), corner=TWO),
        "Japan|Korea|Spain|Total",
        "Asia/Japan|Asia/Korea|Europe/Spain|Total/",
    ),
    "written in full, a blank is a blank": (
        table(("Asia", "Japan"), ("Asia", "Korea"), ("", "Stateless"), corner=TWO),
        "Japan|Korea|Stateless",
        "Asia/Japan|Asia/Korea|/Stateless",
    ),
    "a blank inner label of three": (
        table(
            ("Chad", "Air", "Tea"),
            ("", "", "Rice"),
            ("Peru", "", "Tea"),
            ("", "Sea", "Tea"),
            ("", "Air", "Tea"),
            corner=("", "", ""),
        ),
        "Chad · Air · Tea|Chad · Air · Rice|Peru · Tea|Peru · Sea · Tea|Peru · Air · Tea",
        "Chad/Air/Tea|Chad/Air/Rice|Peru//Tea|Peru/Sea/Tea|Peru/Air/Tea",
    ),
    "codes and translations are no levels": (
        table(
            ("JPN", "Jepang", "Japan"),
            ("ESP", "Spanyol", "Spain"),
            corner=("Kode", "Negara", "Country"),
        ),
        "Jepang|Spanyol",
        "Jepang|Spanyol",
    ),
    "a code only where descriptions repeat": (
        table(("X1", "Tea"), ("X2", "Rice"), ("X3", "Rice"), corner=("Code", "Item")),
        "X1 · Tea|X2 · Rice|X3 · Rice",
        "X1/Tea|X2/Rice|X3/Rice",
    ),
    "numbers that are the names": (
        table(("Stars", 1), ("", 2), ("", 3), ("Hostels", 1), corner=("Kind", "Class code")),
        "Stars · 1|Stars · 2|Stars · 3|Hostels · 1",
        "Stars/1|Stars/2|Stars/3|Hostels/1",
    ),
}


@pytest.mark.parametrize("case", TREES)
def test_trees(case, read, either_way):
    rows, names, tree = TREES[case]
    reading = read(either_way(rows))
    assert list(reading.table) == names.split("|")
    assert paths(reading) == tree.split("|")
    assert not reading.warnings


def test_an_indent_that_is_only_a_style(read):
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(table("Asia", "Japan", "Korea", "Europe", "Spain")):
            style = book.add_format({"indent": int(row[0] in ("Japan", "Korea", "Spain"))})
            sheet.write_row(number, 0, row, style)
    assert paths(read(file.getvalue()))[:4] == ["Asia/", "Asia/Japan", "Asia/Korea", "Europe/"]


@pytest.mark.parametrize(
    "mark", [" 2)", "2)", "*", " **)", "¹", " ²⁾", " (1)", " [a]", " 1/", " a)", "†", " 1) 2)"]
)
def test_a_footnote_mark_is_no_part_of_a_name(mark, read, either_way):
    assert list(read(either_way(table(f"Fish{mark}", "Tea"))).table) == ["Fish", "Tea"]


@pytest.mark.parametrize(
    "labels",
    [
        ["Hotel 4*", "Hotel 5*", "*Other*"],
        ["Hotel (3)", "Hotel (4)"],
        ["Area in m²", "Ngurah Rai (U)", "Exports (HS 27)", "Guests (m)"],
        ["A. Yani", "Juanda", "S. Korea", "U.S. Virgin Islands"],
        ["1. quintile", "2. quintile"],
        ["1.5 ton trucks", "2.5 ton trucks", "3 star", "[09] Kopi"],
    ],
)
def test_what_only_looks_like_a_mark_stays(labels, read, either_way):
    assert list(read(either_way(table(*labels))).table) == labels


def year(number, *rows):
    body = [[*row, number, number + 1] for row in rows]
    return [[*[""] * len(rows[0]), f"Nov {number}", f"Dec {number}"], *body]


@pytest.mark.parametrize("later", ["Fish 2)", "FISH*", "Fish2", "3. Fish", "  Fish"])
def test_a_series_keeps_its_identity_when_it_gains_a_mark(later, read, write):
    sheets = {"a": year(2021, ["Fish"], ["Tea"]), "b": year(2022, [later], ["Tea"])}
    assert read(write("xlsx", sheets)).table.count().to_dict() == {"Fish": 4, "Tea": 4}


def test_a_series_keeps_its_identity_under_a_new_heading(read, write):
    before = [["Asia", "Japan"], ["", "Other"], ["Europe", "Turkey"], ["", "Other"]]
    after = [["Asia", "Japan"], ["", "Turkey"], ["", "Other"], ["Europe", "Other"]]
    reading = read(write("xlsx", {"new": year(2022, *after), "old": year(2021, *before)}))
    assert list(reading.table) == [
        "Asia · Japan",
        "Asia · Turkey",
        "Asia · Other",
        "Europe · Other",
    ]
    assert (reading.table.count() == 4).all()
    assert reading.about.paths["Asia · Turkey"] == ("Asia", "Turkey")
    assert any("Turkey" in str(note) for note in reading.notes)


def test_a_port_under_another_country_is_another_series(read, write):
    usual = [["Chad", "Alfa"], ["Fiji", "Alfa"], ["Peru", "Alfa"]]
    sheets = {"a": year(2021, *usual, ["Peru", "Beta"]), "b": year(2022, *usual, ["Togo", "Beta"])}
    for rows in sheets.values():
        rows[0][:2] = "Country", "Port"
    reading = read(write("xlsx", sheets))
    assert paths(reading) == ["Chad/Alfa", "Fiji/Alfa", "Peru/Alfa", "Peru/Beta", "Togo/Beta"]
    assert reading.table.count().tolist() == [4, 4, 4, 2, 2]


def test_a_long_table_keeps_its_regions_and_follows_a_move(read, contents):
    rows = [("Asia", "Japan", n) for n in YEARS] + [("Europe", "Spain", n) for n in YEARS]
    rows += [("Europe", "Turkey", 2021), ("Europe", "Turkey", 2022), ("Asia", "Turkey 1)", 2023)]
    reading = read(
        "Region,Country,Year,n\n" + "".join(f"{a},{b},{n},{n % 7}\n" for a, b, n in rows)
    )
    assert paths(reading) == ["Asia/Japan", "Europe/Spain", "Asia/Turkey"]
    assert reading.about.levels == ("Region", "Country") and reading.table.notna().all().all()


def test_countries_that_never_share_a_month_stay_apart(read):
    content = (
        ",Negara,Chad,Fiji,Peru,\n,Pelabuhan,Alfa,Alfa,Alfa,Beta\n"
        ",Bulan,Jan 2024,Feb 2024,Mar 2024,Mar 2024\nKopi,,5,6,7,8\n"
    )
    assert paths(read(content)) == [
        "Chad/Alfa/Kopi",
        "Fiji/Alfa/Kopi",
        "Peru/Alfa/Kopi",
        "Peru/Beta/Kopi",
    ]


def test_sheets_of_different_subjects_are_the_outermost_level(read, write):
    sheets = {"Air": table("Chad", "Fiji"), "Sea": table("Fiji", "Chad")}
    assert paths(read(write("xlsx", sheets))) == ["Air/Chad", "Air/Fiji", "Sea/Fiji", "Sea/Chad"]


@pytest.mark.parametrize(
    ("sheet", "top", "name"),
    [
        ("Worksheet", [], "visitors"),
        ("Hoja1", [["Downloaded from the statistics portal"]], "visitors"),
        ("Sheet", [["Generated on 12/03/2024 10:15"], ["Hotel guests 1)"]], "Hotel guests"),
        ("Tabelle1", [["https://example.org/table?id=7"], ["(in thousands)"]], "visitors"),
        ("Guests", [["", "Exported at 2024-03-12 by the portal"]], "Guests"),
    ],
)
def test_banners_and_default_sheet_names_are_no_names(sheet, top, name, read, write):
    rows = [*top, ["Month", 2021, 2022], ["Nov", 5, 7], ["Dec", 6, 8]]
    assert list(read({"visitors.xlsx": write("xlsx", {sheet: rows})}).table) == [name]


@pytest.mark.parametrize(
    ("above", "below", "stated"),
    [
        ([], [], ("", "", "")),
        (
            [["Exports by country, 2021-2023 (million USD)"]],
            [["Source: Customs."]],
            ("Exports by country", "million USD", "Customs"),
        ),
        (
            [["BADAN PUSAT STATISTIK"], ["Tabel 3.1 Wisatawan Asing"], ["(dalam ribu orang)"]],
            [[], ["Sumber", ": BPS"]],
            ("Wisatawan Asing", "ribu orang", "BPS"),
        ),
        (
            [["Dataset:", "Nights spent"], ["Unit of measure", "", "Number"]],
            [],
            ("Nights spent", "Number", ""),
        ),
        (
            [["Ankünfte nach Land", "", "", "Quelle: Statistikamt"], ["Einheit: Personen"]],
            [],
            ("Ankünfte nach Land", "Personen", "Statistikamt"),
        ),
        (
            [["Downloaded on 3 May 2024"], ["Note: provisional figures"]],
            [["(Source: Port office)"]],
            ("", "", "Port office"),
        ),
    ],
)
def test_the_title_unit_and_source(above, below, stated, read, write):
    across = table("Chad", "Fiji", corner=("Country",))
    for body in (across, [list(row) for row in zip(*across, strict=True)]):
        body[0][0] = "Country" if body is across else "Year"
        about = read(write("xlsx", {"S": [*above, *body, *below]})).about
        assert (about.title, about.unit, about.source) == stated


def test_series_of_different_units(read):
    content = "Trade (million USD)\nYear;Exports;Weight (kg);Share;Margin\n"
    content += "2021;5;6;7;8 %\n2022;6;7;8;9 %\n"
    reading = read(content)
    assert list(map(reading.about.unit_of, reading.table)) == ["million USD", "kg", "", "%"]


def test_columns_called_source_and_unit(read):
    content = "Year,Source,Unit,n\n2021,Port office,tonnes,5\n2022,Port office,tonnes,6\n"
    assert read(content).about == About(unit="tonnes", source="Port office")
    assert (
        read("Source,Year,n\nSea,2021,5\nAir,2021,6\nSea,2022,7\nAir,2022,8\n").about.source == ""
    )


def test_attrs_are_plain_and_cost_nothing_to_copy(read, either_way):
    content = either_way(
        table(("Asia", "Japan"), ("", "Korea"), ("Europe", "Spain"), corner=("Region", "Country"))
    )
    attrs = fc.read_table(io.StringIO(content)).iloc[1:].attrs
    assert attrs == json.loads(json.dumps(attrs)) == pickle.loads(pickle.dumps(attrs))
    assert isinstance(attrs["paths"], str) and json.loads(attrs["paths"])["Korea"] == [
        "Asia",
        "Korea",
    ]
    assert About.of_attrs(attrs) == read(content).about
    assert fc.read_table(io.StringIO("d,a,b\n2019,1,2\n2020,3,4\n")).attrs == {}


def test_a_row_of_units_is_no_row_of_names(read):
    reading = read("Month,Guests,Takings\n,persons,(USD)\n2024-01,50,70\n2024-02,60,80\n")
    assert reading.about.units == {"Guests": "persons", "Takings": "USD"}


def test_a_name_under_the_corner_is_no_section(read):
    content = ",Negara,Chad,,Fiji\n,Bulan,Jan 2024,Feb 2024,Jan 2024\n"
    content += "Kode HS\nKopi,,5,6,7\nTotals,,5,6,7\n"
    reading = read(content)
    assert reading.about.levels == ("Negara", "Kode HS") and paths(reading)[1] == "Chad/Totals"


@pytest.mark.parametrize(
    ("line", "unit"),
    [("単位:人数(人)、伸率(%)", "人"), ("Unit: persons, %", "persons"), ("Unit: %", "%")],
)
def test_of_several_units_the_first_is_that_of_the_values(line, unit, read):
    assert read(f"{line}\nYear;a\n2021;5\n2022;6\n").about.unit == unit


def test_labels_after_the_values(read):
    assert list(read("2021,2022,Country\n50,60,Chad\n70,80,Fiji\n").table) == ["Chad", "Fiji"]


def test_a_spoiled_row_number_is_still_no_name(read, either_way):
    rows = table(("#REF!", "Tea"), (2, "Rice"), (3, "Fish"), (4, "Salt"), corner=("", "Item"))
    assert list(read(either_way(rows)).table) == ["Tea", "Rice", "Fish", "Salt"]


@pytest.mark.parametrize("other", ["CÔTE", "Côte.", "Co\u0302te"])
def test_one_label_in_two_spellings(other, read):
    content = f"Year,p,n\n2021,Côte,5\n2021,Hills,6\n2022,{other},7\n2022,Hills,8\n"
    assert read(content).table.to_dict("list") == {"Côte": [5, 7], "Hills": [6, 8]}


def test_columns_that_are_padded_to_line_up_are_no_tree(read):
    reading = read(
        "Year, Guests,  Bed,   Inn\n2021,     50,   70,    90\n2022,     60,   80,    95\n"
    )
    assert list(reading.table) == ["Guests", "Bed", "Inn"] and not reading.about.levels
