"""A study as a workbook, with every table in full and unrounded."""

import pandas as pd

from forecasting.i18n import _
from forecasting.reports.xlsx.sheets import Workbook
from forecasting.studies.analysis import Analysis
from forecasting.studies.cells import flattened


def study_workbook(analysis: Analysis) -> bytes:
    """Return a list of contents, and then a sheet for each table under the document's number."""
    tables = sorted(analysis.tables.values(), key=lambda each: not each.table.printed_rows)
    sheets = [f"{_('Table')} {each.number}" for each in tables]
    contents = {
        _("Sheet"): sheets,
        _("Section"): [each.section for each in tables],
        _("Title"): [each.table.caption for each in tables],
        _("Note"): [each.table.note for each in tables],
        _("Name in Python"): [each.table.key for each in tables],
    }
    book = Workbook()
    book.add(_("Contents"), pd.DataFrame(contents))
    for sheet, each in zip(sheets, tables, strict=True):
        book.add(sheet, flattened(each.table.frame))
    return book.content()
