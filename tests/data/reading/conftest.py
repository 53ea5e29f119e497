import csv
import io

import pytest

from forecasting.data.reading import ReadOptions, Source, read_sources


def _xlsx(sheets):
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_date_format": "mmm-yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()


def _xls(sheets):
    import xlwt

    file, book = io.BytesIO(), xlwt.Workbook()
    as_date = xlwt.easyxf(num_format_str="YYYY-MM-DD")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(number, column, cell, *([as_date] if hasattr(cell, "year") else []))
    book.save(file)
    return file.getvalue()


def _ods(sheets):
    import pandas as pd

    file = io.BytesIO()
    with pd.ExcelWriter(file, engine="odf") as book:
        for name, rows in sheets.items():
            width = max(map(len, rows))
            cells = pd.DataFrame([row + [""] * (width - len(row)) for row in rows], dtype=object)
            cells.to_excel(book, sheet_name=name, header=False, index=False)
    return file.getvalue()


@pytest.fixture(scope="session")
def write():
    """``write("xlsx", {"Sheet1": rows})`` gives a file's bytes. A separator as kind gives text."""

    def content(kind, sheets, encoding="utf-8", newline="\n"):
        if len(kind) > 1:
            return {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[kind](sheets)
        text = io.StringIO()
        csv.writer(text, delimiter=kind, lineterminator=newline).writerows(*sheets.values())
        return text.getvalue().encode(encoding)

    return content


@pytest.fixture(scope="session")
def read():
    """The reading of some text or bytes, or of a dictionary of them by file name."""

    def reading(files, **options):
        files = files if isinstance(files, dict) else {"data.csv": files}
        sources = [Source(n, c.encode() if isinstance(c, str) else c) for n, c in files.items()]
        return read_sources(sources, ReadOptions.build(**options))

    return reading


@pytest.fixture(scope="session", params=["down", "across"])
def either_way(request):
    """Rows of cells, written with the dates across, as text that has them one way or the other."""

    def text(rows):
        width = max(map(len, rows))
        rows = [[*row, *[""] * (width - len(row))] for row in rows]
        lines = rows if request.param == "across" else zip(*rows, strict=True)
        return "".join(";".join(map(str, line)) + "\n" for line in lines)

    return text


@pytest.fixture(scope="session")
def contents():
    """A table as ``("2019-01", {"a": [1, None, 3]})``: its first period, and every series."""

    def plain(table):
        series = {name: [None if v != v else v for v in table[name]] for name in table}
        return str(table.index[0]), series

    return plain
