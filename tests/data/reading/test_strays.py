"""One cell far from the table is left out, or gets a clear refusal. It never fills the memory."""

import io
import re
import subprocess
import sys
import zipfile

import pytest

import forecasting as fc
from tests.support.paths import ROOT

ROWS = [["Month", "a"], *([f"2019-{month:02}", month * 1.5] for month in range(1, 13))]
CORNER = (1_048_575, 16_383)


def xlsx(cells, hidden):
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Data")
        for number, row in enumerate(ROWS):
            sheet.write_row(number, 0, row)
        if hidden:
            sheet = book.add_worksheet("Old")
            sheet.write(0, 0, "notes")
            sheet.hide()
        for (row, column), value in cells.items():
            sheet.write(row, column, value)
    return file.getvalue()


def rewritten(content, change):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return file.getvalue()


def is_whole(reading):
    return reading.table["a"].tolist() == [row[1] for row in ROWS[1:]] and reading.table.size == 12


@pytest.mark.parametrize("value", [1, "x", " ", "=1+1"])
@pytest.mark.parametrize(
    ("place", "name"), [(CORNER, "XFD1048576"), ((4, 16_383), "XFD5"), ((400_000, 25), "Z400001")]
)
def test_a_stray_cell_is_left_out_and_named(place, name, value, read):
    reading = read(xlsx({place: value}, hidden=False))
    assert is_whole(reading) and not reading.warnings
    assert any(f"{name} of “Data”" in str(note) for note in reading.notes)
    assert is_whole(read(xlsx({place: value}, hidden=True)))


def test_a_sheet_that_is_too_large_blocks_only_itself(read):
    far = {(CORNER[0] - n, CORNER[1]): n for n in range(50)}
    assert is_whole(read(xlsx(far, hidden=True)))
    for content, options in ((xlsx(far, True), {"sheet": "Old"}), (xlsx(far, False), {})):
        with pytest.raises(fc.InputError, match=r"sheet “(Old|Data)”.*stray cells"):
            read(content, **options)


@pytest.mark.parametrize(
    "respell",
    [
        lambda xml: xml.replace(b'r="XFD1048576"', b"t='n' r='XFD1048576'"),
        lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    ],
    ids=["other quotes", "a prefix"],
)
def test_other_writers_spelling_of_a_stray_cell(respell, read):
    content = xlsx({CORNER: 1}, hidden=False)
    assert is_whole(read(rewritten(content, lambda n, x: respell(x) if "sheet1" in n else x)))


def test_cells_without_addresses_are_parsed_apart(read):
    def bare(name, xml):
        return re.sub(rb'<c r="\w+"', b"<c", xml)

    assert is_whole(read(rewritten(xlsx({}, hidden=False), bare)))


def ods_with(write, row, column, rows=1, columns=1):
    """The table, and a block of `rows` by `columns` cells that starts at `row` and `column`."""
    block = (
        f'<table:table-row table:number-rows-repeated="{row - len(ROWS)}"><table:table-cell/>'
        f'</table:table-row><table:table-row table:number-rows-repeated="{rows}">'
        f'<table:table-cell table:number-columns-repeated="{column}"/>'
        f'<table:table-cell table:number-columns-repeated="{columns}" office:value-type="string">'
        "<text:p>x</text:p></table:table-cell></table:table-row></table:table>"
    ).encode()
    return rewritten(write("ods", {"Data": ROWS}), lambda _, x: x.replace(b"</table:table>", block))


def xls_with(row, column):
    import xlwt

    file, book = io.BytesIO(), xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for number, cells in enumerate(ROWS):
        for position, cell in enumerate(cells):
            sheet.write(number, position, cell)
    sheet.write(row, column, "x")
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(("place", "name"), [((5000, 1), "B5001"), ((14, 100), "CW15")])
def test_a_stray_cell_in_an_xls_or_ods_file_of_fair_size_is_left_out(place, name, read, write):
    for content in (xls_with(*place), ods_with(write, *place)):
        reading = read(content)
        assert is_whole(reading) and not reading.warnings
        assert any(f"{name} of “Data”" in str(note) for note in reading.notes)


def test_an_xls_file_that_is_too_large_is_refused_with_its_sheet(read):
    with pytest.raises(fc.InputError, match=r"sheet “Data”.*new workbook"):
        read(xls_with(65_535, 255))


@pytest.mark.parametrize("block", [CORNER, (1_000_000, 90), (20, 1, 10_000, 10_000)])
def test_an_ods_file_that_is_too_large_is_refused_unparsed(block, read, write, monkeypatch):
    monkeypatch.delattr(subprocess, "run")
    with pytest.raises(fc.InputError, match=r"sheet “Data”.*new workbook"):
        read(ods_with(write, *block))


def test_empty_cells_to_the_end_of_an_ods_sheet_do_not_count(read, write):
    empty = (
        b'<table:table-row table:number-rows-repeated="1048563">'
        b'<table:table-cell table:number-columns-repeated="16384"/></table:table-row></table:table>'
    )
    content = write("ods", {"Data": ROWS})
    assert is_whole(read(rewritten(content, lambda _, x: x.replace(b"</table:table>", empty))))


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory in Linux's units")
@pytest.mark.parametrize(
    ("kind", "outcome"), [("xlsx", "XFD1048576"), ("ods", "limit of"), ("xls", "limit of")]
)
def test_the_far_corner_of_each_format_takes_little_of_our_memory(kind, outcome, write, tmp_path):
    makers = {
        "xlsx": lambda: xlsx({CORNER: 1}, False),
        "ods": lambda: ods_with(write, *CORNER),
        "xls": lambda: xls_with(65_535, 255),
    }
    (path := tmp_path / f"book.{kind}").write_bytes(makers[kind]())
    script = (
        "import sys; from forecasting.data.reading import *\n"
        "try: print(*read_sources([Source.of(sys.argv[1])]).notes)\n"
        "except ValueError as refusal: print(refusal)\n"
        "print([line for line in open('/proc/self/status') if 'VmHWM' in line][0].split()[1])"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, path], cwd=ROOT, capture_output=True, text=True
    )
    said, kilobytes = done.stdout.splitlines()
    assert outcome in said
    assert int(kilobytes) < 500_000
