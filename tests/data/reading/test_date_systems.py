"""Plain day numbers count from the day that their workbook names."""

import datetime
import io

import pytest

MONTHS = [datetime.date(2019, month, 1) for month in range(1, 13)]
ZEROS = {1900: datetime.date(1899, 12, 30), 1904: datetime.date(1904, 1, 1)}


def rows(system):
    numbers = [(month - ZEROS[system]).days for month in MONTHS]
    return [["Date", "Arrivals"], *([day, 500 + n * n] for n, day in enumerate(numbers))]


def xlsx(system):
    import xlsxwriter

    with xlsxwriter.Workbook(file := io.BytesIO(), {"date_1904": system == 1904}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows(system)):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def xls(system):
    import xlwt

    book = xlwt.Workbook()
    book.dates_1904, sheet = system == 1904, book.add_sheet("Data")
    for number, row in enumerate(rows(system)):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    book.save(file := io.BytesIO())
    return file.getvalue()


def ods(system):
    import pandas as pd
    from odf.table import CalculationSettings, NullDate

    with pd.ExcelWriter(file := io.BytesIO(), engine="odf") as writer:
        writer.book.spreadsheet.addElement(settings := CalculationSettings())
        settings.addElement(null_date := NullDate())
        null_date.setAttrNS(null_date.qname[0], "date-value", ZEROS[system].isoformat())
        pd.DataFrame(rows(system)).to_excel(writer, header=False, index=False)
    return file.getvalue()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("system", ZEROS)
@pytest.mark.parametrize("workbook", [xlsx, xls, ods])
def test_day_numbers_give_the_same_months_in_either_system(read, contents, workbook, system):
    table = read({"data": workbook(system)}).table
    assert contents(table) == ("2019-01", {"Arrivals": [500 + n * n for n in range(12)]})
