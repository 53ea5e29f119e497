"""Unicode and the common code pages are recognised. A guessed code page is pointed out."""

import pytest

UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
WESTERN = ["Türkiye", "Côte d’Ivoire", "März", "España", "Ekspor (€)", "Luas m²", "São Tomé"]


def wide(name):
    return f"Date;{name}\n" + "".join(f"2019-{month:02};{month * 7}\n" for month in range(1, 13))


def long(name):
    rows = (f"{year};{each};{year % 7}\n" for year in range(1990, 2020) for each in ("Fiji", name))
    return "Year;Country;Value\n" + "".join(rows)


@pytest.mark.parametrize("encoding", [*UNICODE, "cp1252"])
@pytest.mark.parametrize("layout", [wide, long])
def test_western_names_are_read_as_written(read, layout, encoding):
    for name in WESTERN:
        assert name in read(layout(name).encode(encoding)).table


@pytest.mark.parametrize("encoding", [*UNICODE, "cp1252"])
@pytest.mark.parametrize("mark", ["–", "…"])
def test_a_table_that_is_mostly_marks_for_no_value_is_read(read, mark, encoding):
    rows = "".join(f"{year};{year % 7}{f';{mark}' * 9}\n" for year in range(1990, 2020))
    table = read(f"Year;Türkiye;{';'.join('abcdefghi')}\n{rows}".encode(encoding)).table
    assert table["Türkiye"].tolist() == [year % 7 for year in range(1990, 2020)]


@pytest.mark.parametrize("name", ["Въезд", "來臺旅客", "a − b"])
def test_valid_utf8_is_never_taken_for_a_code_page(read, name):
    assert list(read(wide(name)).table) == [name]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Число туристов", "cp1251"), ("訪日外客数", "cp932"), ("입국자 수", "cp949")],
)
def test_another_script_is_recognised_and_pointed_out(read, name, encoding):
    reading = read(wide(name).encode(encoding))
    assert list(reading.table) == [name]
    assert any(encoding in str(note) for note in reading.notes)
